#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <numeric>
#include <utility>

#include "api/problems/coordinates.hpp"
#include "api/problems/option_forms.hpp"

namespace normpack::api {
namespace {

constexpr double earth_radius = 6371.0088;  // the mean, in km
constexpr std::size_t most_options = 10'000'000;

// Places on the globe are points in space, in km, so that poles and the date line are no special
// case.
using Point = std::array<double, 3>;

std::vector<Point> planar_points(const Table& table) {
  std::vector<Point> points;
  for (const auto [x, y] : coordinates_in(table, false)) points.push_back({x, y, 0});
  return points;
}

std::vector<Point> points_on_globe(const Table& table) {
  constexpr double degree = std::numbers::pi / 180;
  std::vector<Point> points;
  for (const auto [longitude, latitude] : coordinates_in(table, true)) {
    const double east = longitude * degree;
    const double north = latitude * degree;
    const double from_axis = earth_radius * std::cos(north);
    points.push_back(
        {from_axis * std::cos(east), from_axis * std::sin(east), earth_radius * std::sin(north)});
  }
  return points;
}

double planar_distance(const Point& a, const Point& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1]);
}

double great_circle_distance(const Point& a, const Point& b) {
  const Point between{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  const double chord =
      std::sqrt(std::inner_product(between.begin(), between.end(), between.begin(), 0.0));
  return 2 * earth_radius * std::asin(std::min(1.0, chord / (2 * earth_radius)));
}

// Sorts sites into cubes no narrower than the reach, so that a search sees only the cubes around.
class SiteGrid {
 public:
  SiteGrid(const std::vector<Point>& sites, double reach) {
    // Wide enough that rounding moves no site in reach by a whole cube.
    width_ = std::max(reach * (1 + 1e-6), std::numeric_limits<double>::min());
    for (const Point& site : sites) {
      for (const double along : site) width_ = std::max(width_, std::abs(along) / most_cubes);
    }
    for (Index site = 0; site < sites.size(); ++site)
      sites_.emplace_back(cube_of(sites[site]), site);
    std::ranges::sort(sites_);
  }

  // Rising. They include each site whose straight line to the point is within the reach.
  [[nodiscard]] std::vector<Index> sites_around(const Point& point) const {
    const auto [x, y, z] = cube_of(point);
    std::vector<Index> found;
    for (const std::int64_t row : {x - 1, x, x + 1}) {
      for (const std::int64_t column : {y - 1, y, y + 1}) {
        auto at = std::ranges::lower_bound(sites_, Cube{row, column, z - 1}, {}, &Entry::first);
        for (; at != sites_.end() && at->first <= Cube{row, column, z + 1}; ++at) {
          found.push_back(at->second);
        }
      }
    }
    if (!std::ranges::is_sorted(found)) std::ranges::sort(found);
    return found;
  }

 private:
  using Cube = std::array<std::int64_t, 3>;
  using Entry = std::pair<Cube, Index>;
  static constexpr double most_cubes = 1e9;  // along an axis

  [[nodiscard]] Cube cube_of(const Point& point) const {
    Cube cube{};
    std::ranges::transform(point, cube.begin(), [&](double along) {
      return static_cast<std::int64_t>(
          std::floor(std::clamp(along / width_, -2 * most_cubes, 2 * most_cubes)));
    });
    return cube;
  }

  double width_;
  std::vector<Entry> sites_;
};

// Rising. A tie goes to the earlier site.
std::vector<Index> nearest_of(std::vector<Index> candidates, const std::vector<Point>& sites,
                              const Point& place, std::size_t most) {
  if (candidates.size() <= most) return candidates;
  std::vector<std::pair<double, Index>> squares;
  squares.reserve(candidates.size());
  for (const Index site : candidates) {
    const Point between{place[0] - sites[site][0], place[1] - sites[site][1],
                        place[2] - sites[site][2]};
    squares.emplace_back(std::inner_product(between.begin(), between.end(), between.begin(), 0.0),
                         site);
  }
  std::ranges::nth_element(squares, squares.begin() + static_cast<std::ptrdiff_t>(most));
  candidates.resize(most);
  std::ranges::transform(std::span(squares).first(most), candidates.begin(),
                         &std::pair<double, Index>::second);
  std::ranges::sort(candidates);
  return candidates;
}

std::vector<double> weights_of(const Arguments& arguments, const Table& jobs) {
  if (arguments.has("weight")) return jobs.amounts(arguments.text("weight"));
  if (jobs.has_column("size")) {
    throw InputError(Table::Data::of(jobs)->header,
                     "this table has a column size, but the sizes are the distances; write "
                     "`weight: size` to multiply the two, or rename the column");
  }
  std::vector<double> ones(jobs.row_count(), 1);
  return ones;
}

}  // namespace

double longest_distance(const Arguments& arguments) {
  if (!arguments.has("radius")) return std::numeric_limits<double>::infinity();
  return arguments.number("radius") * (1 + 1e-12);
}

std::size_t most_nearest(const Arguments& arguments) {
  return arguments.has("nearest") ? static_cast<std::size_t>(arguments.integer("nearest"))
                                  : std::numeric_limits<std::size_t>::max();
}

OptionRows options_from_coordinates(const Arguments& arguments, const IdIndex& jobs,
                                    const IdIndex& machines) {
  if (!jobs.is_listed() || !machines.is_listed()) {
    arguments.reject(
        "distance", fmt::format("distances need the tables {} and {}, with coordinates", jobs.key(),
                                machines.key()));
  }
  const bool is_planar = arguments.text("distance") == "planar";
  const auto points_in = is_planar ? planar_points : points_on_globe;
  const auto distance_between = is_planar ? planar_distance : great_circle_distance;
  const std::vector<Point> places = points_in(jobs.table());
  const std::vector<Point> sites = points_in(machines.table());
  const std::vector<double> weights = weights_of(arguments, jobs.table());
  const double radius = longest_distance(arguments);

  const std::size_t nearest = most_nearest(arguments);

  const SiteGrid grid(sites, radius);  // a chord is no longer than its arc
  std::vector<Index> job_numbers;
  std::vector<Index> machine_numbers;
  std::vector<double> sizes;
  for (Index job = 0; job < places.size(); ++job) {
    if (job % 256 == 255) arguments.throw_if_stopped();
    for (const Index machine :
         nearest_of(grid.sites_around(places[job]), sites, places[job], nearest)) {
      const double distance = distance_between(places[job], sites[machine]);
      if (distance > radius) continue;
      job_numbers.push_back(job);
      machine_numbers.push_back(machine);
      sizes.push_back(distance * weights[job]);
      if (std::isfinite(sizes.back())) continue;
      throw InputError(jobs.table().location(job, ""),
                       "a size from this row is more than a number can hold; use larger units");
    }
    if (sizes.size() <= most_options) continue;
    arguments.reject("radius", fmt::format("over {} pairs are in reach, which is the most; give a "
                                           "radius, or a number of nearest ones, that leaves fewer",
                                           most_options));
  }

  io::Join columns(jobs.table(), job_numbers);
  columns.add_texts(jobs.noun(), jobs.ids(), job_numbers);
  columns.add_texts(machines.noun(), machines.ids(), machine_numbers);
  columns.add_numbers("size", sizes);
  return {std::move(job_numbers), std::move(machine_numbers), columns};
}

}  // namespace normpack::api
