#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "api/results/claims.hpp"
#include "api/study/config_source.hpp"

namespace normpack::api {

inline constexpr std::string_view failed_status = "failed";
inline constexpr std::string_view unsuitable_status = "unsuitable";

// One run of a study, with all that another rank needs to make it.
struct StudyTask {
  std::size_t number = 0;
  StudyRow row;  // with a status only once it is done
  std::vector<std::string> overrides;
  std::size_t threads = 1;  // how many tasks a rank may run at once; 0 for one on each core
  // Only the ids. On the way out it is a start, and on the way back what the run found.
  std::optional<Claims> solution = {};
  std::string solution_table = {};  // the same as CSV, if solutions are kept
  std::string file_holds = {};      // the solution_file of the row whose solution is in this one's
  bool owns_file = false;  // whether that file is as a study wrote it, and so may be replaced
};

// Reads the task's config, and passes it to `use`. Once the task has a fingerprint, input that
// differs from it is a RunError.
void with_config(const ConfigSource& configs, const StudyTask& task, const StudyOptions& options,
                 const std::function<void(Config&)>& use);

// Reads the config, to find its faults and to fill in the seed, the fingerprint and the threads.
// Returns the wanted gap, and adds the files read to `inputs`.
double survey(const ConfigSource& configs, StudyTask& task, const StudyOptions& options,
              std::vector<std::string>& inputs);

// A study passes its flags on as --set, which a message should not name. `flag` may be empty.
[[nodiscard]] std::string blaming(std::string_view flag, std::string message);

// Fills in the row. It throws nothing.
void carry_out(const ConfigSource& configs, StudyTask& task, const StudyOptions& options);

[[nodiscard]] inline bool is_done(const StudyTask& task) { return !task.row.status.empty(); }

// Whether a reward lies above a bound by more than rounding.
[[nodiscard]] inline bool refutes(double reward, double bound) {
  return reward - bound > 1e-12 * std::abs(bound);
}
// Whether the row's figures can be trusted, and so be shared with other rows.
[[nodiscard]] inline bool is_sound(const StudyRow& row) {
  return row.has_figures && row.status != failed_status;
}

}  // namespace normpack::api
