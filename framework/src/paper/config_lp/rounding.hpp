#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <span>
#include <vector>

#include "paper/config_lp/column_generation.hpp"

namespace normpack::paper {

// How the machines that are in classes are drawn.
enum class ClassDraw : std::uint8_t {
  independent,  // the paper's way, which may overfill a class
  paired        // for a single class, whose limit then always holds
};

struct RoundedSolution {
  std::vector<Index> openings;  // those in use, and the guessed ones
  std::vector<Index> pairs;
  double reward = 0;
};

// Each machine draws one of its configurations, or none, by their weights, and each job goes where
// it earns most. That earns at least 1 - 1/e of the LP's value in expectation. A draw that
// overfills a class is empty, and of too many machines only the `most_used` best stay.
class Rounding {
 public:
  // The arguments must outlive this.
  Rounding(const presolve::Pairs& pairs, const Layout& layout,
           std::span<const WeightedColumn> solution, std::size_t most_used, ClassDraw class_draw);

  [[nodiscard]] RoundedSolution draw(std::mt19937_64& random) const;

 private:
  [[nodiscard]] std::vector<const WeightedColumn*> draw_columns(std::mt19937_64& random) const;
  [[nodiscard]] bool overfills_a_class(std::span<const WeightedColumn* const> drawn) const;

  const presolve::Pairs* pairs_;
  const Layout* layout_;
  std::size_t most_used_;
  ClassDraw class_draw_;
  std::vector<std::vector<const WeightedColumn*>> columns_;  // by machine, as is the next
  std::vector<double> total_weights_;
};

// Lets each opening in turn choose again among its own jobs and those that no machine has.
void fill_leftover(Pricer& pricer, const Layout& layout, RoundedSolution& rounded);

}  // namespace normpack::paper
