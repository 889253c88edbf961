#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "normpack/oracles/milp_solver.hpp"
#include "normpack/stop.hpp"
#include "normpack/system.hpp"

namespace normpack {

// A model that chooses an independent set. Sets are given as rising column numbers throughout.
struct SystemMilp {
  // Its first columns are 0 or 1, and say which of `items` are chosen. Their objectives are at
  // least 0, and those of the other columns are 0. It needs no rows for the system.
  LinearModel model = {};
  std::vector<Index> items = {};
  std::shared_ptr<const IndependenceSystem> system = {};  // null if any items may go together
  // Optional, by column: a number that alternatives share. They have the same objective, and no
  // independent set holds two. It spares the search from trying each of the ties that they make.
  std::vector<Index> alternatives = {};

  // The caller's own rule, which the model's rows only approximate, so a model with rows needs one.
  // It admits the empty set, and every subset of a set that it admits.
  std::function<bool(std::span<const Index>)> admits = {};
  // For a set that is not admitted: a row that it breaks and that no admitted set does. Where there
  // is none, the row forbids a minimal subset that is not admitted.
  std::function<std::optional<LinearModel::Row>(std::span<const Index>)> cut = {};

  // For an objective that is no sum over the items, and then any column may have one: a set's true
  // objective. It never falls as the set grows, and the model can reach at least that with the set.
  std::function<double(std::span<const Index>)> objective = {};
  std::vector<double> summands = {};  // if known, each true objective is a sum of some of these
  // For a set and its point: rows that keep the above true, and cut off the point if it overrates
  // the set.
  std::function<std::vector<LinearModel::Row>(std::span<const Index>, std::span<const double>)>
      refine = {};

  Stop stop = {};
  double gap = 0;              // enough when (bound - objective) / bound is at most this
  double known_objective = 0;  // only sets that beat it are sought
  // Sees each better set that is independent and admitted.
  std::function<void(std::span<const Index>)> on_solution = {};
  // Sees each tighter bound, as SystemMilpAnswer::bound defines it.
  std::function<void(double)> on_bound = {};
  // Decides in place of `gap` when to end; the solver still gets `gap`.
  std::function<bool()> is_enough = {};
};

struct SystemMilpAnswer {
  enum class Outcome : std::uint8_t {
    closed,            // to the gap; with a gap of 0, nothing is better
    within_tolerance,  // too many sets lie within the solver's margin of the best to try them all
    stopped
  };

  Outcome outcome = Outcome::stopped;
  // The best set, which is independent and admitted. Empty if none beats the known objective.
  std::vector<Index> columns;
  // No such set's objective, nor the known one, is higher, whatever the outcome.
  double bound = LinearModel::infinity;

  std::size_t solves = 0;
  std::size_t nodes = 0;
  std::size_t system_rows = 0;  // added because a point broke them, as are the next
  std::size_t cuts = 0;
  bool was_short_of_memory = false;
};

// Starts from the LinearRows of each part of the system. A point that is dependent or not admitted
// is shrunk to a solution and cut off, by LazyRows or else by rows from the yes/no test, and the
// search goes on, or starts again if the solver takes no rows midway. A solver that gives up is a
// RunError.
[[nodiscard]] SystemMilpAnswer solve_system_milp(const MilpSolver& solver, SystemMilp milp);

}  // namespace normpack
