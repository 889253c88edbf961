#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/oracles/oracle.hpp"

namespace normpack {

struct ExtensionQuery {
  std::span<const Index> chosen;   // an independent set
  std::span<const Index> offered;  // other items, cheapest first
  // A guess that the two together hold an independent set of this many items. It may be wrong.
  std::size_t rank = 0;
  Stop stop;
};

// Extends an independent set of the problem's system by cheap items. Its factor, which has no
// epsilon, bounds what the paper calls the system's greedy parameter.
class ExtensionOracle : public Oracle {
 public:
  static constexpr std::string_view kind = "extension";

  // Returns offered items such that:
  // - they are independent together with the chosen ones;
  // - the two number at least rank / factor, or else no further offered item can be added, which
  //   must happen only if the guess is wrong;
  // - they are no more, and in sorted order no dearer, than any independent set of at least
  //   rank - |chosen| offered items.
  // Once a stop is requested, only the first need hold.
  [[nodiscard]] virtual std::vector<Index> extend(const ExtensionQuery& query) const = 0;
};

}  // namespace normpack
