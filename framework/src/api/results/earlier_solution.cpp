#include "api/results/earlier_solution.hpp"

#include <fmt/format.h>

#include "api/results/claimed_solution.hpp"
#include "api/results/plan_formats.hpp"
#include "io/files/read_file.hpp"
#include "io/text/wording.hpp"

namespace normpack {

EarlierSolution read_earlier_solution(const Config& config, const std::string& path) {
  return api::earlier_solution_in(config, io::read_file(path, {}, {}, io::Content::result), path,
                                  "start", api::formats_of(config));
}

EarlierSolution api::earlier_solution_in(const Config& config, std::string bytes,
                                         const std::string& path, std::string_view noun,
                                         const io::TableFormats& formats) {
  const Problem& problem = *config.problem;
  const Location where{path, 0, ""};
  api::Claims claims;
  try {
    claims = api::claims_in(std::move(bytes), path, config, formats);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}; a {} must be a result for a problem {} machines",
                                 error.what(), noun, problem.fleet ? "with" : "without"));
  }
  if (!claims.has_solution) throw InputError(where, "this result has no solution to start from");
  const Value* section = config.resolved.find("problem");
  const Value* type = section != nullptr ? section->find("type") : nullptr;
  if (claims.problem_type && type != nullptr && *claims.problem_type != type->text) {
    throw InputError(where,
                     fmt::format("this is a result for another problem, of type {}; "
                                 "expected one of type {}",
                                 io::in_quotes(*claims.problem_type), io::in_quotes(type->text)));
  }
  Solution solution = api::surviving_solution(problem, claims);
  if (solution.items.empty() && !claims.selected.empty()) {
    throw InputError(
        where,
        fmt::format("this is a result for another problem: the config has "
                    "nothing of what it chose, such as {}{}",
                    io::in_quotes(claims.selected.front()),
                    problem.fleet ? " on " + io::in_quotes(claims.assigned_to.front()) : ""));
  }
  const std::size_t missing = claims.selected.size() - solution.items.size();
  return {.solution = std::move(solution), .missing = missing};
}

}  // namespace normpack
