#include "search/guessing_algorithm.hpp"

#include <algorithm>

namespace normpack {

void share_guesses(Run& run, Teammate* teammate, Outfit outfit, const SharedWork& work) {
  outfit.waits_for_a_tree = true;
  share_work(run, teammate, outfit, [&](Run& own, Teammate* each) {
    work(own, each);
    if (each != nullptr) each->end_team();
  });
}

void GuessingAlgorithm::solve_as(Teammate& teammate) const {
  constexpr std::size_t bytes_per_item = 400;
  Run& run = teammate.run();
  const std::size_t bytes = std::max(least_bytes(), bytes_per_item * run.problem().sizes.size());
  share_guesses(run, &teammate, {.bytes = bytes},
                [this](Run& own, Teammate* each) { guess(own, each); });
}

}  // namespace normpack
