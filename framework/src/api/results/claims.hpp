#pragma once

#include <optional>
#include <string>
#include <vector>

#include "normpack/result.hpp"

namespace normpack::api {

struct MachineClaim {
  std::string id;
  double load = 0;
  double count = 0;
};

// What a result file says. Only the ids are required, so that a person can write one.
struct Claims {
  std::vector<std::string> selected;     // items, or a fleet's jobs
  std::vector<std::string> assigned_to;  // with a fleet, the machine of each of those
  std::optional<std::vector<MachineClaim>> machines;
  std::optional<std::vector<std::string>> left_out;
  std::optional<std::string> problem_type;
  std::optional<std::string> status;
  std::optional<double> reward;
  std::optional<double> upper_bound;
  std::optional<double> gap;
  std::optional<double> wanted_gap;
  std::optional<Guarantee> guarantee;
  std::optional<double> violation;
  std::optional<std::vector<BudgetUse>> budgets;
  // From the columns of a CSV solution: empty, or one for each id.
  std::vector<double> item_sizes;
  std::vector<double> item_rewards;
};

// `fleet` is the problem's, or null. The first tells JSON from CSV by how the bytes open.
[[nodiscard]] Claims claims_in(std::string bytes, const std::string& file, const Fleet* fleet);
[[nodiscard]] Claims claims_from_json(std::string bytes, const std::string& file,
                                      const Fleet* fleet);
[[nodiscard]] Claims claims_from_csv(std::string bytes, const std::string& file,
                                     const Fleet* fleet);

}  // namespace normpack::api
