#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string_view>

#include "normpack/algorithm.hpp"

namespace normpack {

// Work is counted in elementary steps of roughly a nanosecond. Unlike time, it repeats exactly.
inline constexpr std::uint64_t unlimited_work = std::numeric_limits<std::uint64_t>::max();

// The capability of an algorithm that reports its effort to Run::add_work as it goes.
class CountsWork {
 public:
  static constexpr std::string_view capability_name = "counts_work";

  virtual ~CountsWork() = default;
};

// The algorithm, but asked to stop after `most_work`: the config's `solver.work_limit`. One that
// does not count its work is an InputError.
[[nodiscard]] std::shared_ptr<Algorithm> with_work_limit(std::shared_ptr<const Algorithm> algorithm,
                                                         std::uint64_t most_work);

}  // namespace normpack
