#include "normpack/toolkit/look_alikes.hpp"

#include "host/columns/spelling.hpp"

namespace normpack {

void warn_of_look_alikes(const Arguments& arguments, const Names& names) {
  if (const auto warning = host::look_alikes_among(names.all())) arguments.warn("", *warning);
}

void warn_of_look_alikes(const Arguments& arguments, const Groups& groups) {
  std::vector<std::string> names(groups.rows().size());
  for (Index group = 0; group < names.size(); ++group) names[group] = groups.name(group);
  if (const auto warning = host::look_alikes_among(names)) arguments.warn("", *warning);
}

}  // namespace normpack
