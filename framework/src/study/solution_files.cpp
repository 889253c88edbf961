#include "study/solution_files.hpp"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "files/read_file.hpp"
#include "files/spare_copy.hpp"
#include "normpack/output_file.hpp"
#include "normpack/result_files.hpp"
#include "results/claimed_solution.hpp"
#include "text/wording.hpp"

namespace normpack {
namespace {

// What any file system and any shell take as it is, with _ for each run of the rest.
std::string plain_name(std::string_view text) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyz0123456789.+-";
  constexpr std::size_t longest = 100;
  std::string name;
  bool has_skipped = false;
  for (const char letter : lower_case(std::string(text))) {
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

void write_own_file(Errand& errand, const std::string& table, const StudyOptions& options) {
  const std::string& path = errand.row.solution_file;
  std::error_code ignored;
  if (!errand.owns_file && std::filesystem::is_regular_file(path, ignored) &&
      (std::filesystem::file_size(path) != table.size() || read_file(path) != table)) {
    const std::string copy = spare_copy_of(path);
    if (options.on_note) {
      options.on_note(
          fmt::format("{} holds another solution, so a copy is kept in {}", path, copy));
    }
  }
  errand.owns_file = true;
  OutputFile(path, {}).write(table);
}

}  // namespace

void name_solution_files(const std::string& folder, const StudyKey& key,
                         const std::vector<std::string>& inputs, std::vector<Errand>& errands) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw InputError(fmt::format("cannot keep solutions in '{}': {}", folder, error.message()));
  }
  std::set<std::string> taken;
  for (Errand& errand : errands) {
    const std::string stem = stem_for(key, errand.row);
    std::string name = stem;
    for (int number = 2; !taken.insert(name).second; ++number) {
      name = fmt::format("{}_{}", stem, number);
    }
    errand.row.solution_file = std::filesystem::path(folder) / (name + ".csv");
    [[maybe_unused]] const OutputFile checked(errand.row.solution_file, inputs);
  }
}

bool recover_solution(const Registry& registry, Errand& errand, const StudyOptions& options) {
  const StudyRow& row = errand.row;
  try {
    with_config(registry, errand, options, [&](const Config& config) {
      const Problem& problem = *config.problem;
      const Verdict verdict = check_result(config, row.solution_file);
      if (!verdict.faults.empty() || std::abs(verdict.reward - row.reward) > 1e-12 * row.reward) {
        return;
      }
      const Solution solution = read_earlier_solution(config, row.solution_file).solution;
      if (errand.solution) errand.solution = claims_of(problem, solution);
      errand.solution_table = solution_csv(problem, solution);
      errand.file_holds = row.solution_file;
      errand.owns_file = read_file(row.solution_file) == errand.solution_table;
    });
  } catch (const InputError&) {
    return false;
  }
  return !errand.file_holds.empty();
}

std::optional<std::string> write_solution_files(std::vector<Errand>& errands,
                                                std::vector<StudyRow>& rows,
                                                const StudyOptions& options) {
  std::map<std::string_view, const std::string*> tables;
  for (const Errand& errand : errands) tables[errand.row.solution_file] = &errand.solution_table;
  std::optional<std::string> fault;
  auto next_row = rows.begin();
  for (Errand& errand : errands) {
    if (!is_done(errand)) continue;
    StudyRow& row = *next_row++;
    const std::string source = std::exchange(row.solution_file, {});
    if (!row.has_figures) continue;
    try {
      if (errand.file_holds != source) {
        write_own_file(errand, *tables.at(source), options);
        errand.file_holds = source;
      }
      row.solution_file = errand.row.solution_file;
    } catch (const std::runtime_error& error) {
      fault = error.what();
    }
  }
  return fault;
}

}  // namespace normpack
