#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::presolve {

// Many short lists in one array.
class Lists {
 public:
  // Calls `fill(add)` twice, which must call `add(list, member)` in the same way both times.
  template <class Fill>
  Lists(std::size_t count, const Fill& fill) : starts_(count + 2) {
    fill([&](Index list, Index /*member*/) { ++starts_[list + std::size_t{2}]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    members_.resize(starts_.back());
    fill([&](Index list, Index member) { members_[starts_[list + std::size_t{1}]++] = member; });
  }

  [[nodiscard]] std::span<const Index> operator[](Index list) const {
    return std::span(members_).subspan(starts_[list],
                                       starts_[list + std::size_t{1}] - starts_[list]);
  }
  [[nodiscard]] std::size_t total() const { return members_.size(); }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Index> members_;
};

}  // namespace normpack::presolve
