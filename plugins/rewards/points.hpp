#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::rewards {

struct Points {
  std::size_t dimensions = 1;
  std::vector<double> coordinates;  // point by point

  [[nodiscard]] std::size_t count() const { return coordinates.size() / dimensions; }
  [[nodiscard]] std::span<const double> operator[](std::size_t point) const {
    return std::span(coordinates).subspan(point * dimensions, dimensions);
  }
};

// Scales each point to length 1. The origin stays where it is.
void keep_directions(Points& points);

// The similarity at a distance: 1 at 0, and about 0.61 at the width.
[[nodiscard]] double bell(double squared_distance, double width);

struct Neighbours {
  std::vector<Index> points;  // point by point, nearest first
  std::vector<double> squared_distances;
};

// The `most` nearest to each point, counting itself, exactly. Many equal points make it slow.
// It calls `pulse`, which may throw, now and again.
[[nodiscard]] Neighbours nearest_neighbours(const Points& points, std::size_t most,
                                            const std::function<void()>& pulse);

}  // namespace normpack::rewards
