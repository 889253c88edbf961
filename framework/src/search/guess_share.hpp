#pragma once

#include <cstdint>

#include "search/guess_space.hpp"
#include "team/teammate.hpp"

namespace normpack {

// One teammate's share of an enumeration, whose parts are the nodes of a shared tree. Each part is
// with one teammate or on a shelf, so the tree is finished only when every guess has been tried or
// cut. A teammate that leaves early keeps its part, and the tree is then never finished.
class GuessShare {
 public:
  GuessShare(GuessSpace& space, Teammate& teammate, std::uint64_t tree)
      : space_(&space), teammate_(&teammate), news_{.tree = tree} {}

  [[nodiscard]] bool is_due_to_trade() const {
    return !has_guesses_ || Clock::now() >= next_trade_;
  }
  // Gives and takes parts, and hears the team's news.
  void trade_parts(const GuessSearch& search);
  // It must have guesses. After a step that the search has cut short, it must be left as it is.
  void advance(GuessSearch& search);

  [[nodiscard]] bool has_guesses() const { return has_guesses_; }
  [[nodiscard]] bool is_finished() const { return news_.is_finished; }
  // The weakest of all teammates' bounds.
  [[nodiscard]] double bound() const { return news_.bound; }
  // As of the last trade. Only rank 0 hears of the other ranks'.
  [[nodiscard]] Effort effort_of_others() const { return effort_of_others_; }

 private:
  void join();
  void trade(TreeReport report, const GuessSearch& search);
  [[nodiscard]] Holding holding() const;

  GuessSpace* space_;
  Teammate* teammate_;
  TreeNews news_;
  Effort effort_of_others_;
  bool has_joined_ = false;
  bool has_guesses_ = false;
  Clock::time_point next_trade_;
};

}  // namespace normpack
