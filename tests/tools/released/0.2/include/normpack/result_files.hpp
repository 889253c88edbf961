#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/problem.hpp"
#include "normpack/result.hpp"

namespace normpack {

enum class ResultFormat : std::uint8_t { json, csv };

// CSV if the name ends in .csv.
[[nodiscard]] ResultFormat format_of(const std::string& path);

[[nodiscard]] std::string result_json(const Config& config, const Result& result);
// One row for each chosen item.
[[nodiscard]] std::string solution_csv(const Problem& problem, const Solution& solution);

struct EarlierSolution {
  Solution solution;        // it may break a limit or a system
  std::size_t missing = 0;  // the ids and pairs that the problem no longer has
};

// Of a result or a CSV solution, for RunControl::first_solution. One for another problem is an
// InputError.
[[nodiscard]] EarlierSolution read_earlier_solution(const Config& config, const std::string& path);

// Where the config is valid, but cannot mean what it seems to. Its results have these as notes.
[[nodiscard]] std::vector<std::string> warnings_of(const Config& config);

// Of a config that was loaded from a result: those of its warnings that name a table whose hash is
// no longer the one recorded there.
[[nodiscard]] std::vector<std::string> changed_tables(const Config& config);

struct Verdict {
  std::vector<std::string> faults;       // empty if the result is right
  double reward = 0;                     // worked out again; -infinity if it has no solution
  std::optional<double> violation = {};  // by which each limit was multiplied for the test
};

// Verifies a result file's solution from scratch, and each claim that the file makes about it. An
// upper bound is tested against the solution, not proved again. A file that is not a result is an
// InputError. A result may state a lower violation than the config's algorithm declares, but cannot
// grant itself more.
[[nodiscard]] Verdict check_result(const Config& config, const std::string& path);
// `changed` gets a sentence for each table that has changed since the result was written.
[[nodiscard]] Verdict check_result(const Config& config, const std::string& path,
                                   std::vector<std::string>& changed);

}  // namespace normpack
