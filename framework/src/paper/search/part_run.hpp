#pragma once

#include <functional>
#include <optional>

#include "normpack/run.hpp"

namespace normpack::paper {

// A problem whose solutions lead to solutions of a whole.
struct RunPart {
  const Problem* problem = nullptr;
  SolverOptions options;
  std::uint64_t most_work = unlimited_work;
  std::optional<double> violation = {};
  // Turns a solution and its origin into those of the whole.
  std::function<void(Solution&, GuessOrigin&)> lift;
  bool bounds_whole = false;  // whether its optimum is that of the whole
};

// Does the work in a run of its own, whose solutions reach the whole as they are found, so that
// those who watch the whole see them. Its work, counts and notes follow at the end.
void solve_part(Run& whole, RunPart part, const std::function<void(Run&)>& work);

}  // namespace normpack::paper
