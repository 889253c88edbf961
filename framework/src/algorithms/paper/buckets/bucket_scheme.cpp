#include "algorithms/paper/buckets/bucket_scheme.hpp"

#include <utility>

#include "algorithms/paper/inner_epsilon.hpp"
#include "algorithms/paper/selection_steps.hpp"
#include "selection/count_bound.hpp"

namespace normpack {

std::vector<Parameter> with_bucket_parameters(std::vector<Parameter> own) {
  own.push_back(
      inner_epsilon_parameter(lowest_precision, "(1 + e) / (1 - e)^2 then replaces 1 + epsilon"));
  return with_search_parameters(std::move(own));
}

BucketScheme::BucketScheme(const Arguments& arguments)
    : settings_(read_search_settings(arguments)), precision_(read_precision(arguments)) {}

void BucketScheme::guess(Run& run, Teammate* teammate) const {
  const Candidates candidates = find_candidates(run);
  if (take_all_if_they_fit(run, candidates)) return;
  bound_by_counts(run, candidates);

  const double epsilon = run.options().epsilon;
  const RewardBuckets buckets(candidates, precision_ ? *precision_ : precision_for(epsilon));
  GuessSearch search(run, settings_, promise().at(epsilon), teammate);
  BucketGuesses guesses(candidates, buckets, completion(candidates, buckets, search));
  search.explore(guesses);
}

Factor bucket_promise(double completion_factor, std::optional<std::uint64_t> precision) {
  if (!precision) return {.constant = completion_factor, .with_epsilon = true};
  return {.constant = completion_factor * bucket_factor(*precision), .with_epsilon = false};
}

}  // namespace normpack
