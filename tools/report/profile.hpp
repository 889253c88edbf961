#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "report/chart.hpp"

namespace normpack::report {

// A vector's entries as bars, largest first.
struct Profile {
  // Of the ranks, once they are too many to draw them all.
  enum class Scale : std::uint8_t { linear, logarithmic };

  // There is at least one entry. The chart's height is the largest times `headroom`.
  Profile(std::vector<double> sorted, double headroom, Scale ranks_scale);

  [[nodiscard]] bool is_sampled() const { return ranks.size() < entries.size(); }
  // A rank's column reaches half a rank to each side.
  [[nodiscard]] double end() const { return static_cast<double>(entries.size()) + 0.5; }
  [[nodiscard]] Axis axis() const {
    return {.from = 0.5,
            .to = end(),
            .is_logarithmic = is_sampled() && scale == Scale::logarithmic,
            .is_integer = true};
  }

  // With every bar in grey.
  [[nodiscard]] Chart chart(bool of_shares) const;
  // Of the first `count` entries.
  void add_bars(Chart& chart, std::size_t count, std::string_view style) const;

  std::vector<double> entries;
  std::vector<std::size_t> ranks;  // those that are drawn, from 1 to the last
  double height;
  Scale scale;
};

}  // namespace normpack::report
