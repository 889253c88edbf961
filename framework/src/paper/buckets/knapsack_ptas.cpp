#include "paper/buckets/knapsack_ptas.hpp"

#include <algorithm>
#include <memory>
#include <optional>

#include "paper/buckets/bucket_scheme.hpp"
#include "paper/requirements.hpp"

namespace normpack::paper {
namespace {

constexpr std::uint64_t work_per_item = 20;

class KnapsackPtas final : public BucketScheme {
 public:
  explicit KnapsackPtas(const Arguments& arguments) : BucketScheme(arguments) {
    require_no_system(arguments);
    require_additive_reward(arguments);
  }

 private:
  [[nodiscard]] double completion_factor() const override { return 1; }

  [[nodiscard]] BucketCompletion completion(const presolve::Candidates& candidates,
                                            const RewardBuckets& buckets,
                                            GuessSearch& search) const override {
    const auto complete = [&](const BucketCounts& counts) -> std::optional<std::vector<Index>> {
      std::vector<Index> ranks = smallest_of_each_bucket(buckets, counts);
      if (!search.run().admits(candidates.entries(ranks))) return std::nullopt;
      return ranks;
    };
    return {.complete = complete,
            .factor = completion_factor(),
            .work = work_per_item * candidates.count(),
            .branch = "the smallest items of each reward bucket"};
  }
};

}  // namespace

std::vector<Index> smallest_of_each_bucket(const RewardBuckets& buckets,
                                           const BucketCounts& counts) {
  std::vector<Index> ranks;
  for (std::size_t bucket = 0; bucket < counts.size(); ++bucket) {
    const auto smallest = std::span(buckets[bucket].ranks).first(counts[bucket]);
    ranks.insert(ranks.end(), smallest.begin(), smallest.end());
  }
  std::ranges::sort(ranks);
  return ranks;
}

void add_knapsack_ptas(Registry& registry) {
  registry.add<Algorithm>(
      {.name = "knapsack_ptas",
       .help = "knapsack under any budgets, by guessing a count for each bucket of similar rewards",
       .parameters = with_bucket_parameters(),
       .guarantee = "factor 1 + epsilon",
       .priority = 1,
       .roles = {"one_per_machine"},
       .thread_safe = true},
      [](const Arguments& arguments) { return std::make_shared<KnapsackPtas>(arguments); });
}

}  // namespace normpack::paper
