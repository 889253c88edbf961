#include "search/guess_share.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "search/guess_search.hpp"

namespace normpack {

void GuessShare::advance(GuessSearch& search) {
  has_guesses_ = space_->advance(search);
  if (!has_guesses_) trade({.holding = holding()}, search);
}

// A helper must not start before its leader, whose first suggestion may be the best guess of all.
void GuessShare::join() {
  has_guesses_ = !teammate_->is_helper() && teammate_->claim_root(news_.tree);
  if (!has_guesses_) space_->start_empty();
}

void GuessShare::trade_parts(const GuessSearch& search) {
  if (!std::exchange(has_joined_, true)) join();
  const bool had_guesses = has_guesses_;
  trade({.holding = holding(), .takes_a_node = true}, search);
  // A part that has just come needs a step first, or it could go to and fro for ever.
  while (had_guesses) {
    std::optional<PackedNode> part = space_->give_part(news_.wants_above, search);
    if (!part) break;
    trade({.holding = holding(), .given = std::move(part)}, search);
  }
  next_trade_ = Clock::now() + teammate_->pace().between_trades;
}

void GuessShare::trade(TreeReport report, const GuessSearch& search) {
  report.tree = news_.tree;
  report.holding.effort = search.effort();
  news_ = teammate_->trade(std::move(report));
  effort_of_others_ = news_.effort - search.effort();
  teammate_->run().tighten_bound(news_.bound);
  if (!news_.node) return;
  teammate_->run().count("guess_parts");
  space_->take_part(*news_.node);
  has_guesses_ = true;
}

Holding GuessShare::holding() const {
  const double open = has_guesses_ ? space_->open_bound() : -no_bound;
  return {.bound = std::max(open, space_->bound_at_end(teammate_->run().reward())),
          .has_nodes = has_guesses_,
          .wants_above = open};
}

}  // namespace normpack
