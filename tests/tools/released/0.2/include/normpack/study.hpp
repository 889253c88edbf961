#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/messenger.hpp"

// Many runs into one table: a sweep of one key, or a comparison of algorithms.
namespace normpack {

struct StudyRow {
  std::string config;  // its path
  // In a sweep, the key's value. In a comparison, the algorithm as it was written.
  std::string label;
  std::uint64_t seed = 0;
  // A result's, or "failed", or "unsuitable" if the algorithm cannot serve the problem.
  std::string status;
  std::string failure = {};
  std::string notes = {};    // its result's, joined
  bool has_figures = false;  // false if the run never began, or has no solution
  double reward = 0;
  double upper_bound = 0;
  double gap = 0;
  double seconds = 0;
  std::optional<Guarantee> guarantee = {};
  std::optional<double> violation = {};
  std::uint64_t oracle_calls = 0;
  std::uint64_t guesses = 0;

  std::string found_at = {};  // in a sweep: the label of the point whose run found the solution
  // In a comparison, optimum / reward lies between these two. They come from the best solution
  // within the limits and the lowest bound, of all runs on the config. Neither is set if the reward
  // is 0.
  std::optional<double> ratio_to_best = {};
  std::optional<double> observed_ratio = {};

  std::string solution_file = {};  // the path of its solution, if StudyOptions::solutions is set
  std::string fingerprint = {};    // of all that the run has read
};

// Whether the row's config has an objective; see objective.hpp. Its ratios are then objective /
// optimum.
[[nodiscard]] bool minimises(const StudyRow& row);

struct StudyOptions {
  std::vector<std::string> overrides = {};  // for every run, as in ConfigOptions
  bool allow_plugins = true;
  // A CSV file that is written after each run. The runs that it has already are not made again.
  std::optional<std::string> output = {};
  // A folder, made if need be, that gets each row's solution as a CSV file.
  std::optional<std::string> solutions = {};
  std::vector<std::string> other_outputs = {};  // only checked to be writable, and no inputs
  const std::atomic<bool>* cancel = nullptr;
  // If set, every rank makes the same call. Only rank 0 writes, calls back and gets the rows.
  Messenger* ranks = nullptr;
  // Both are called one at a time. `done` counts the rows so far, of `total`.
  std::function<void(const StudyRow& row, std::size_t done, std::size_t total)> on_row = {};
  std::function<void(const std::string& sentence)> on_note = {};
};

struct Sweep {
  std::string config;
  std::string key;
  std::vector<std::string> values;  // each in YAML
};

// From KEY=FROM:TO:COUNT or KEY=VALUE,VALUE,...
[[nodiscard]] Sweep parse_sweep(std::string config, const std::string& variation);

struct Comparison {
  std::vector<std::string> configs;
  std::vector<std::string> algorithms;  // each a name or a component in YAML
  std::size_t seeds = 1;                // counted from each config's own
};

// Each first reads every config, so bad input is an InputError before any run. A run that fails
// gets a row that says so. The rows are in the order asked for, less those that a cancel prevented.
[[nodiscard]] std::vector<StudyRow> run_study(const Registry& registry, const Sweep& sweep,
                                              const StudyOptions& options = {});
[[nodiscard]] std::vector<StudyRow> run_study(const Registry& registry,
                                              const Comparison& comparison,
                                              const StudyOptions& options = {});

[[nodiscard]] std::string study_csv(const Sweep& sweep, const std::vector<StudyRow>& rows);
[[nodiscard]] std::string study_csv(const Comparison& comparison,
                                    const std::vector<StudyRow>& rows);

}  // namespace normpack
