#include "api/study/solution_files.hpp"

#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "api/results/claimed_solution.hpp"
#include "api/results/plan_csv.hpp"
#include "io/files/read_file.hpp"
#include "io/files/spare_copy.hpp"
#include "io/text/wording.hpp"
#include "normpack/output_file.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/result_files.hpp"

namespace normpack::api {
namespace {

// What any file system and any shell take as it is, with _ for each run of the rest.
std::string plain_name(std::string_view text) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyz0123456789.+-";
  constexpr std::size_t longest = 100;
  std::string name;
  bool has_skipped = false;
  for (const char letter : io::lower_case(std::string(text))) {
    if (plain.find(letter) == std::string_view::npos || (name.empty() && letter == '.')) {
      has_skipped = !name.empty();
    } else if (name.size() < longest) {
      if (std::exchange(has_skipped, false)) name += '_';
      name += letter;
    }
  }
  return name;
}

std::string stem_for(const StudyKey& key, const StudyRow& row) {
  if (key) return plain_name(*key) + "=" + plain_name(row.label);
  const std::string config = std::filesystem::path(row.config).replace_extension();
  return fmt::format("{}-{}-{}", plain_name(config), plain_name(row.label), row.seed);
}

void write_own_file(StudyTask& task, const std::string& table, const StudyOptions& options) {
  const std::string& path = task.row.solution_file;
  std::error_code ignored;
  if (!task.owns_file && std::filesystem::is_regular_file(path, ignored) &&
      (std::filesystem::file_size(path) != table.size() || io::read_file(path) != table)) {
    const std::string copy = io::spare_copy_of(path);
    if (options.on_note) {
      options.on_note(
          fmt::format("{} holds another solution, so a copy is kept in {}", path, copy));
    }
  }
  task.owns_file = true;
  OutputFile(path, {}).write(table);
}

}  // namespace

void name_solution_files(const std::string& folder, const StudyKey& key,
                         const std::vector<std::string>& inputs, std::vector<StudyTask>& tasks) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw InputError(fmt::format("cannot keep solutions in '{}': {}", folder, error.message()));
  }
  std::set<std::string> taken;
  for (StudyTask& task : tasks) {
    const std::string stem = stem_for(key, task.row);
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number) {
      name = fmt::format("{}_{}", stem, number);
    }
    task.row.solution_file = std::filesystem::path(folder) / (name + ".csv");
    [[maybe_unused]] const OutputFile checked(task.row.solution_file, inputs);
  }
}

bool recover_solution(const ConfigSource& configs, StudyTask& task, const StudyOptions& options) {
  const StudyRow& row = task.row;
  bool is_recovered = false;
  try {
    with_config(configs, task, options, [&](const Config& config) {
      const Problem& problem = *config.problem;
      const Verdict verdict = check_result(config, row.solution_file);
      if (!verdict.faults.empty() ||
          std::abs(verdict.reward - row.reward) > 1e-12 * std::abs(row.reward)) {
        return;
      }
      const Solution solution = read_earlier_solution(config, row.solution_file).solution;
      if (task.solution) task.solution = claims_of(problem, solution);
      task.solution_table = plan_csv(config, solution);
      const std::string bytes = io::read_file(row.solution_file);
      const bool is_as_wanted = bytes == task.solution_table;
      task.owns_file = is_as_wanted || bytes == solution_csv(problem, solution) ||
                       bytes == csv_with_input(problem, solution);
      // One that was written under another setting of `plan` is written again.
      if (is_as_wanted || !task.owns_file) task.file_holds = row.solution_file;
      is_recovered = true;
    });
  } catch (const InputError&) {
    return false;
  }
  return is_recovered;
}

std::optional<std::string> write_solution_files(std::vector<StudyTask>& tasks,
                                                std::vector<StudyRow>& rows,
                                                const StudyOptions& options) {
  std::map<std::string_view, const std::string*> tables;
  for (const StudyTask& task : tasks) tables[task.row.solution_file] = &task.solution_table;
  std::optional<std::string> fault;
  auto next_row = rows.begin();
  for (StudyTask& task : tasks) {
    if (!is_done(task)) continue;
    StudyRow& row = *next_row++;
    const std::string source = std::exchange(row.solution_file, {});
    if (!row.has_figures) continue;
    try {
      if (task.file_holds != source) {
        write_own_file(task, *tables.at(source), options);
        task.file_holds = source;
      }
      row.solution_file = task.row.solution_file;
    } catch (const std::runtime_error& error) {
      fault = error.what();
    }
  }
  return fault;
}

}  // namespace normpack::api
