#include "normpack/plugin.hpp"

#include "formats.hpp"

NORMPACK_PLUGIN(registry) {
  normpack::formats::add_pisinger(registry);
  normpack::formats::add_orlib_gap(registry);
  normpack::formats::add_orlib_mknap(registry);
  normpack::formats::add_orlib_pmed(registry);
  normpack::formats::add_dimacs(registry);
  normpack::formats::add_pabulib(registry);
}
