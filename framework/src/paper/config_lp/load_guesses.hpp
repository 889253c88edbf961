#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <queue>
#include <span>
#include <vector>

#include "paper/config_lp/completion.hpp"
#include "paper/search/guess_search.hpp"

namespace normpack::paper {

// The guesses of config_lp: a threshold on each machine's load, or none if it is closed.
//
// They are enumerated by halving boxes of loads, best bound first. A box needs no more halving once
// its highest corner is within the violation, since that guess holds every solution in the box.
// This happens at the latest when the box is a cell of the paper's grid.
class LoadGuesses final : public GuessSpace {
 public:
  LoadGuesses(LayoutCompletion& completion, LoadClasses classes);

  void follow(const Solution& suggestion, GuessSearch& search) override;
  [[nodiscard]] bool advance(GuessSearch& search) override;
  [[nodiscard]] double bound_at_end(double /*reward*/) const override { return closed_bound_; }
  [[nodiscard]] double open_bound() const override {
    return boxes_.empty() ? 0 : boxes_.top().bound;
  }
  [[nodiscard]] std::optional<parallel::PackedNode> give_part(double least_bound,
                                                              const GuessSearch& search) override;
  void take_part(const parallel::PackedNode& part) override;
  void start_empty() override { boxes_ = {}; }

 private:
  using Loads = std::vector<double>;  // by machine; may be closed_machine

  struct Box {
    Loads low;
    Loads high;
    double bound = 0;

    bool operator<(const Box& other) const { return bound < other.bound; }
  };

  void examine(Box box, GuessSearch& search);
  [[nodiscard]] bool propagate(Box& box, GuessSearch& search) const;
  [[nodiscard]] std::vector<Index> relax(Box& box);
  void split(const Box& box, Index machine, double lower_end, double upper_start);

  [[nodiscard]] bool fits(const Loads& thresholds) const;
  [[nodiscard]] Loads stretched(const Loads& from, const Loads& towards) const;
  double complete(const Layout& layout, GuessSearch& search);
  [[nodiscard]] std::uint64_t take_work();

  LayoutCompletion* completion_;
  Run* run_;
  LoadClasses classes_;
  std::size_t most_used_;
  std::priority_queue<Box> boxes_;
  double closed_bound_ = 0;  // over the closed boxes
  std::uint64_t reported_work_ = 0;
};

}  // namespace normpack::paper
