#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/files/file_hashes.hpp"
#include "io/table/formats.hpp"
#include "normpack/config.hpp"
#include "normpack/usage.hpp"

namespace normpack::api {

struct MachineClaim {
  std::string id;
  double load = 0;
  double count = 0;
  std::map<std::string, double> loads = {};  // by resource
};

struct BudgetClaim {
  BudgetUse use;
  std::optional<std::vector<PartUse>> parts = {};
  std::optional<std::vector<GroupTotal>> groups = {};
};

// What a result file says. Only the ids are required, so that a person can write one.
struct Claims {
  bool has_solution = true;  // false only if its status says so
  std::vector<std::string> conflict;
  std::vector<std::string> selected;     // items, or a fleet's jobs
  std::vector<std::string> assigned_to;  // with a fleet, the machine of each of those
  std::optional<std::vector<MachineClaim>> machines;
  std::optional<std::vector<std::string>> left_out;
  std::optional<std::string> problem_type;
  std::optional<std::string> status;
  std::optional<double> reward;
  std::optional<double> upper_bound;
  std::optional<double> objective;
  std::optional<double> lower_bound;
  std::optional<std::vector<GroupTotal>> terms;  // their names and values
  std::optional<double> gap;
  std::optional<double> wanted_gap;
  std::optional<Guarantee> guarantee;
  std::optional<bool> names_a_proof = {};  // if it has `proved_by`
  std::optional<double> violation;
  std::optional<std::vector<BudgetClaim>> budgets;
  std::vector<io::FileHash> table_hashes;
  std::optional<Table> table;  // of a plan, whose columns may give sizes and rewards
};

// Of a JSON result or of a plan, as the name and the first bytes tell.
[[nodiscard]] Claims claims_in(std::string bytes, const std::string& file, const Config& config,
                               const io::TableFormats& formats = {});
// `fleet` is the problem's, or null.
[[nodiscard]] Claims claims_from_json(std::string bytes, const std::string& file,
                                      const Fleet* fleet);

}  // namespace normpack::api
