#pragma once

#include <string_view>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/study.hpp"
#include "normpack/usage.hpp"

// What a report shows besides the figures of usage.hpp.
namespace normpack {

// A row for each job, or in a selection for each item. Blank if no table lists them.
[[nodiscard]] Table job_table_of(const Problem& problem);
// The same for the machines.
[[nodiscard]] Table machine_table_of(const Problem& problem);
// A column as it is written, with its empty cells and a spreadsheet's errors. Of several columns
// with the name, the first. Empty if there is none. The views are valid while the table lives.
[[nodiscard]] std::vector<std::string_view> cells_of(const Table& table, std::string_view column);

// The parts that `detail_of` lists, or if it lists none the whole budget, each with its cost as
// `used` and the total as `limit`. The costliest comes first. Empty unless the norm has a
// CostTotal and each limit is 1 or infinite, since another limit scales what is costed.
[[nodiscard]] std::vector<PartUse> costs_of(const Problem& problem, const Budget& budget,
                                            const Solution& solution, std::vector<PartUse> uses);

// Where a fleet's jobs and machines are.
struct Coordinates {
  struct Point {
    double x = 0;
    double y = 0;
  };

  std::vector<Point> jobs = {};
  std::vector<Point> machines = {};
  bool is_geographic = false;  // x is then the longitude and y the latitude, in degrees
};

// Empty unless both tables have the same kind of coordinates in every row.
[[nodiscard]] Coordinates coordinates_of(const Config& config);

// The capability of a rule that limits the moves from an earlier plan.
class EarlierPlan {
 public:
  static constexpr std::string_view capability_name = "earlier_plan";

  struct Placement {
    Index job = 0;
    Index machine = 0;
  };

  virtual ~EarlierPlan() = default;

  // Each job at most once.
  [[nodiscard]] virtual std::vector<Placement> placements() const = 0;
};

// A part of the row's resolved config: `report`, and of `budgets`, `rules` and `minimize` the keys
// that hold one word or number, with each `norm` as its type. `warnings` lists those of
// `warnings_of`, if there are any. Empty for a row that no study made.
[[nodiscard]] Value config_outline(const StudyRow& row);

}  // namespace normpack
