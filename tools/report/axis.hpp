#pragma once

#include <string>
#include <vector>

namespace normpack::report {

struct Axis {
  double from = 0;
  double to = 1;
  bool is_logarithmic = false;  // needs a positive `from`
  bool is_integer = false;      // has ticks only at integers
  std::string unit = {};        // after each tick's number
  bool is_share = false;        // has ticks in percent

  // 0 at `from` and 1 at `to`. What lies far outside is drawn in, but stays outside.
  [[nodiscard]] double share(double value) const;

  struct Tick {
    double value = 0;
    std::string label;
  };
  // A few round numbers, or none if the axis is too short to tell them apart.
  [[nodiscard]] std::vector<Tick> ticks() const;
};

// A linear axis for non-negative values, with a margin around the two.
[[nodiscard]] Axis axis_around(double least, double most);

}  // namespace normpack::report
