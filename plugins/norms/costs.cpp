#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "normpack/cost.hpp"
#include "normpack/cost_lines.hpp"
#include "norms.hpp"

namespace normpack::norms {
namespace {

class Power final : public Cost, public NeverFree {
 public:
  Power(double exponent, double coefficient) : exponent_(exponent), coefficient_(coefficient) {}

  [[nodiscard]] double at(double size) const override {
    return coefficient_ * std::pow(size, exponent_);
  }
  [[nodiscard]] double slope(double size) const override {
    return coefficient_ * std::pow(size, exponent_ - 1) * exponent_;
  }

 private:
  double exponent_;
  double coefficient_;
};

struct Corner {
  double size = 0;
  double cost = 0;
  double slope = 0;  // from here to the next corner
};

class PiecewiseLinear final : public Cost, public CostLines {
 public:
  explicit PiecewiseLinear(std::vector<Corner> corners) : corners_(std::move(corners)) {}

  [[nodiscard]] double at(double size) const override {
    const Corner& corner = corner_before(size);
    return corner.cost + (corner.slope * (size - corner.size));
  }
  [[nodiscard]] double slope(double size) const override { return corner_before(size).slope; }

  [[nodiscard]] std::vector<Line> lines(double limit) const override {
    std::vector<Line> all;
    all.reserve(corners_.size());
    for (const auto& [size, cost, slope] : corners_) {
      if (all.empty() || slope / limit != all.back().slope)
        all.push_back({slope / limit, cost - (slope * size)});
    }
    return all;
  }

 private:
  [[nodiscard]] const Corner& corner_before(double size) const {
    return *(std::ranges::upper_bound(corners_, size, {}, &Corner::size) - 1);
  }

  std::vector<Corner> corners_;  // the first is at (0, 0)
};

double slope_between(const Corner& from, const Corner& to) {
  return (to.cost - from.cost) / (to.size - from.size);
}

// Decimals on one straight line bend slightly either way in binary.
bool bends_by_rounding_only(const Corner& before, const Corner& middle, const Corner& after) {
  constexpr double rounding = 1e-15;
  const double slope = slope_between(before, after);
  const double on_chord = before.cost + (slope * (middle.size - before.size));
  return middle.cost - on_chord <= rounding * (middle.cost + (slope * middle.size));
}

// Drops the corners that the point straightens out, so that the slopes kept rise strictly.
void append(std::vector<Corner>& corners, Corner point, const Table& table, std::size_t row) {
  const Corner last = corners.back();
  if (point.size <= last.size) {
    throw InputError(
        table.location(row, "size"),
        fmt::format("found {} after {}; expected sizes that rise from the point (0, 0)", point.size,
                    last.size));
  }
  if (point.cost < last.cost || !std::isfinite(slope_between(last, point))) {
    throw InputError(table.location(row, "cost"),
                     fmt::format("found {} after {}; expected a cost that rises at a finite slope",
                                 point.cost, last.cost));
  }
  while (corners.size() > 1 && slope_between(corners.back(), point) <= corners.back().slope) {
    if (!bends_by_rounding_only(corners[corners.size() - 2], corners.back(), point)) {
      throw InputError(table.location(row, "cost"),
                       fmt::format("the slope falls from {} to {}; expected a convex cost, whose "
                                   "slope never falls",
                                   corners.back().slope, slope_between(corners.back(), point)));
    }
    corners.pop_back();
  }
  point.slope = corners.back().slope = slope_between(corners.back(), point);
  corners.push_back(point);
}

std::shared_ptr<Cost> make_piecewise_linear(const Arguments& arguments) {
  const Table table = arguments.table("points");
  std::vector<Corner> corners(1);
  if (table.row_count() > 0) {
    const std::vector<double> sizes = table.amounts("size");
    const std::vector<double> costs = table.amounts("cost");
    const bool origin_is_written = sizes[0] == 0 && costs[0] == 0;
    for (std::size_t row = origin_is_written ? 1 : 0; row < sizes.size(); ++row) {
      append(corners, {.size = sizes[row], .cost = costs[row]}, table, row);
    }
  }
  if (corners.back().slope == 0) {
    arguments.reject("points", "the cost never rises; expected a point with a cost above 0");
  }
  return std::make_shared<PiecewiseLinear>(std::move(corners));
}

}  // namespace

void add_costs(Registry& registry) {
  registry.add<Cost>(
      {.name = "power",
       .help = "coefficient x size^p.",
       .parameters =
           {Parameter::number("p", "the exponent").at_least(1).at_most(1000),
            Parameter::number("coefficient", "the cost at size 1").above(0).by_default("1")},
       .thread_safe = true,
       .samples = {{"{p: 1}"}, {"{p: 2.5, coefficient: 3}"}}},
      [](const Arguments& arguments) {
        return std::make_shared<Power>(arguments.number("p"), arguments.number("coefficient"));
      });
  registry.add<Cost>(
      {.name = "piecewise_linear",
       .help = "Straight lines from (0, 0) through some points, with the last slope continued.",
       .parameters = {Parameter::table("points",
                                       "columns size and cost; sizes rise, slopes never fall")},
       .thread_safe = true,
       .samples = {{"{points: [{size: 2, cost: 0}, {size: 5, cost: 3}, {size: 6, cost: 7}]}"}}},
      make_piecewise_linear);
}

}  // namespace normpack::norms
