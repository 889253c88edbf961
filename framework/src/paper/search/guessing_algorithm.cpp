#include "paper/search/guessing_algorithm.hpp"

#include <algorithm>

namespace normpack::paper {

void share_guesses(parallel::Worker& leader, parallel::Requirements requirements,
                   const std::function<void(parallel::Worker&)>& work) {
  requirements.waits_for_a_tree = true;
  leader.with_helpers(requirements, [&](parallel::Worker& each) {
    work(each);
    each.end_pool();
  });
}

void GuessingAlgorithm::solve_as(parallel::Worker& leader) const {
  constexpr std::size_t bytes_per_item = 400;
  const std::size_t items = leader.run().problem().sizes.size();
  share_guesses(leader, {.bytes = std::max(least_bytes(), bytes_per_item * items)},
                [this](parallel::Worker& each) { guess(each); });
}

}  // namespace normpack::paper
