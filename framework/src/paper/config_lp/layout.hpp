#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "normpack/component.hpp"

namespace normpack::paper {

// A way for a machine to take jobs: up to a load, either for sure or as one of a class.
struct Opening {
  Index machine = 0;
  double threshold = 0;
  std::optional<Index> load_class = {};
};

// Both numbers count the machines in this class and the earlier ones.
struct ClassLimit {
  std::size_t planned = 0;  // by the LP
  std::size_t drawn = 0;    // by a rounding that is kept
};

// A guess, as the configuration LP takes it. Openings come by machine. A machine has none, one with
// no class, or one for each class in order, with thresholds that do not rise.
struct Layout {
  std::vector<Opening> openings;
  std::vector<ClassLimit> classes;
};

// In a vector of thresholds by machine: it may take no job, not even one of size 0.
inline constexpr double closed_machine = -1;

// Every machine is guessed.
[[nodiscard]] Layout layout_of_machines(std::span<const double> thresholds);

// The paper's positions and classes, for the inner epsilon e = 1 / precision. Each position is the
// one before times 1 + e, rounded up, and starts a class.
struct LoadClasses {
  std::uint64_t precision = 1;
  // The classes up to the first position of at least this have their machines guessed.
  std::size_t guessed_machines = 0;

  // The guess that the proof assumes for these loads. It forgets which machine has which load,
  // but for the highest.
  [[nodiscard]] Layout layout_for(std::span<const double> thresholds) const;
};

// What rounding loads and positions, and drawing classes, may add to a norm: (1 + 4 e)(1 + 3 e).
[[nodiscard]] double class_violation(std::uint64_t precision);
// The lowest precision with at most this violation.
[[nodiscard]] std::uint64_t class_precision_for(double violation);
// As many as make it unlikely enough that a draw overfills a class: 12 / e^2 x ln(15 / e^3).
[[nodiscard]] std::size_t machines_to_guess(std::uint64_t precision);

// Sorted thresholds, at most `most_used`, that every kept rounding stays under entry by entry.
[[nodiscard]] std::vector<double> envelope_of(const Layout& layout, std::size_t most_used);

}  // namespace normpack::paper
