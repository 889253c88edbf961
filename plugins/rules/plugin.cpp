#include "normpack/plugin.hpp"

#include "rules.hpp"

NORMPACK_PLUGIN(registry) {
  normpack::rules::add_require(registry);
  normpack::rules::add_totals(registry);
  normpack::rules::add_needs(registry);
  normpack::rules::add_placements(registry);
}
