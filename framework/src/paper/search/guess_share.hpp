#pragma once

#include <cstdint>

#include "paper/search/guess_space.hpp"
#include "parallel/worker.hpp"

namespace normpack::paper {

// One worker's share of an enumeration, whose parts are the nodes of a shared tree. Each part is
// with one worker or in the queue, so the tree is finished only when every guess has been tried or
// pruned. A worker that leaves early keeps its part, and the tree is then never finished.
class GuessShare {
 public:
  GuessShare(GuessSpace& space, parallel::Worker& worker, std::uint64_t tree)
      : space_(&space), worker_(&worker), update_{.tree = tree} {}

  [[nodiscard]] bool is_due_to_sync() const { return !has_guesses_ || Clock::now() >= next_sync_; }
  // Gives and takes parts, and gets the pool's incumbent and bound.
  void synchronise_parts(const GuessSearch& search);
  // It must have guesses. After a step that the search has cut short, it must be left as it is.
  void advance(GuessSearch& search);

  [[nodiscard]] bool has_guesses() const { return has_guesses_; }
  [[nodiscard]] bool is_finished() const { return update_.is_finished; }
  // The weakest of all workers' bounds.
  [[nodiscard]] double bound() const { return update_.bound; }
  // As of the last synchronisation. Only on rank 0 does it include the other ranks.
  [[nodiscard]] parallel::Effort effort_of_others() const { return effort_of_others_; }

 private:
  void join();
  void synchronise(parallel::TreeReport report, const GuessSearch& search);
  [[nodiscard]] parallel::Holding holding() const;

  GuessSpace* space_;
  parallel::Worker* worker_;
  parallel::TreeUpdate update_;
  parallel::Effort effort_of_others_;
  bool has_joined_ = false;
  bool has_guesses_ = false;
  Clock::time_point next_sync_;
};

}  // namespace normpack::paper
