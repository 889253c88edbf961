#include "points.hpp"

#include <algorithm>
#include <cmath>
#include <nanoflann.hpp>
#include <numeric>

namespace normpack::rewards {
namespace {

// The names are nanoflann's.
struct Cloud {
  const Points* points;
  const std::function<void()>* pulse;
  mutable std::size_t reads = 0;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points->count(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t point, std::size_t axis) const {
    // Building the tree and searching it both read coordinates all the time.
    if (++reads % (1U << 16U) == 0) (*pulse)();
    return points->coordinates[(point * points->dimensions) + axis];
  }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Adaptor<double, Cloud>, Cloud>;

}  // namespace

void keep_directions(Points& points) {
  for (std::size_t start = 0; start < points.coordinates.size(); start += points.dimensions) {
    const std::span<double> point = std::span(points.coordinates).subspan(start, points.dimensions);
    double largest = 0;
    for (const double along : point) largest = std::max(largest, std::abs(along));
    if (largest == 0) continue;
    for (double& along : point) along /= largest;  // tiny numbers would have squares of 0
    const double length =
        std::sqrt(std::inner_product(point.begin(), point.end(), point.begin(), 0.0));
    for (double& along : point) along /= length;
  }
}

double bell(double squared_distance, double width) {
  return std::exp(-0.5 * (squared_distance / width / width));
}

Neighbours nearest_neighbours(const Points& points, std::size_t most,
                              const std::function<void()>& pulse) {
  const std::size_t each = std::min(most, points.count());
  if (each == 0) return {};
  Neighbours found;
  found.points.reserve(each * points.count());
  found.squared_distances.reserve(each * points.count());
  const Cloud cloud{&points, &pulse};
  constexpr std::size_t leaf_size = 32;
  const Tree tree(static_cast<int>(points.dimensions), cloud, {leaf_size});
  for (std::size_t point = 0; point < points.count(); ++point) {
    found.points.resize((point + 1) * each);
    found.squared_distances.resize((point + 1) * each);
    tree.knnSearch(points[point].data(), each, &found.points[point * each],
                   &found.squared_distances[point * each]);
  }
  return found;
}

}  // namespace normpack::rewards
