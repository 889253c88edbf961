#include "paper/buckets/bucket_greedy.hpp"

#include <algorithm>
#include <functional>
#include <random>
#include <vector>

#include "named_runs.hpp"
#include "support/at_most_two.hpp"
#include "support/messages.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

using ExtensionScript = std::function<std::vector<Index>(const ExtensionQuery&)>;

class ScriptedExtension final : public ExtensionOracle {
 public:
  explicit ScriptedExtension(ExtensionScript script) : script_(std::move(script)) {}
  [[nodiscard]] Factor factor() const override { return {}; }
  [[nodiscard]] std::vector<Index> extend(const ExtensionQuery& query) const override {
    return script_(query);
  }

 private:
  ExtensionScript script_;
};

std::string failure_of_extension(const ExtensionScript& script) {
  Problem problem = knapsack({1, 1, 1, 1, 1}, {9, 9, 9, 9, 1}, {{"sum", 4}});
  problem.system = std::make_shared<AtMostTwo>();
  Registry own;
  own.add<ExtensionOracle>({.name = "scripted", .help = ""}, [&](const Arguments&) {
    return std::make_shared<ScriptedExtension>(script);
  });
  const auto made = own.make<Algorithm>(
      parse_yaml(algorithm("bucket_greedy", "plain", "exhausted")), {.problem = &problem});
  const Result result = solve(problem, *made, at_epsilon(0.1));
  CHECK_FALSE(guarantee_of(result).proved);
  return result.failure.value_or("");
}

TEST_CASE("bucket_greedy keeps and proves (k + 1)(1 + epsilon) on every system") {
  constexpr std::array epsilons = {0.01, 0.1, 1.0};
  int short_of_optimum = 0;
  for (unsigned seed = 0; seed < 450; ++seed) {
    CAPTURE(seed);
    const double epsilon = epsilons.at(seed / 7 % epsilons.size());
    const Instance instance = small_system_instance(seed, {});
    const double factor = static_cast<double>(instance.problem.system->k() + 1) * (1 + epsilon);
    short_of_optimum += check_every_search(instance, "bucket_greedy", "", epsilon, factor);
  }
  CHECK(short_of_optimum > 50);
}

TEST_CASE("with no system, bucket_greedy is a PTAS by default and a 2-approximation by greedy") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    const Instance instance = small_instance(seed);
    check_every_search(instance, "bucket_greedy", "", 0.05, 1.05);
    check_every_search(instance, "bucket_greedy", ", extension: greedy, inner_epsilon: 0.25", 0.05,
                       2 * paper::bucket_factor(4));
  }
}

TEST_CASE(
    "the extensions for a planted matching are dominated by it and lose what the lemma allows") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const Problem problem = random_matching(random, 60, 200, {"max", 50});
    Run run(problem, {}, {});
    const presolve::Candidates candidates = presolve::find_candidates(run);
    const std::uint64_t precision = 2 + (random() % 40);
    const paper::RewardBuckets buckets(candidates, precision);

    std::vector<Index> planted = {buckets[0].ranks.front()};
    const auto state = make_state(*problem.system);
    state->add(candidates.items[planted.front()]);
    for (auto rank = static_cast<Index>(candidates.count()); rank-- > 0;) {
      if (rank == planted.front() || random() % 3 == 0 || !state->can_add(candidates.items[rank]))
        continue;
      state->add(candidates.items[rank]);
      planted.push_back(rank);
    }
    std::ranges::sort(planted);
    const paper::ScaledTotal optimum = buckets.scaled_total(planted);

    const auto oracle = registry().make<ExtensionOracle>(Value{}, {.problem = &problem});
    parallel::Worker serial(run);
    paper::GuessSearch search(serial, {}, 3);
    paper::PrefixExtension complete(candidates, buckets, *oracle, search);
    // A wrong guess asks for more than any matching has, and leaves no trace in the next.
    CHECK_FALSE(complete(paper::BucketCounts(buckets.count(), 100)).has_value());
    const std::vector<Index> built = complete(paper::CountGrid(buckets, optimum).guess_for(planted))
                                         .value_or(std::vector<Index>{});
    CHECK(is_entrywise_at_most(candidates.entries(built), candidates.entries(planted)));
    CHECK((3 * buckets.scaled_total(built) * (precision + 1) >= optimum * (precision - 1)));
  }
}

TEST_CASE("guided order raises the counts far past the third that the proof needs") {
  std::mt19937 random(1);
  const Problem problem = random_matching(random, 60, 200, {"sum", 300});
  const Result result = solve_with(problem, "bucket_greedy", {.time_limit = 1e9, .gap = 0.01});
  CHECK(guarantee_of(result).proved);
  CHECK(result.reward > 0.75 * result.upper_bound);
}

TEST_CASE("equal rewards make one bucket under a system too") {
  Problem problem = knapsack({5, 4, 3, 2, 1}, {7, 7, 7, 7, 7}, {{"sum", 6}});
  problem.system = std::make_shared<AtMostTwo>();
  const Result result = solve_with(problem, algorithm("bucket_greedy", "plain", "exhausted"));
  check_factor(problem, result, 14, 2.2);
}

TEST_CASE("an extension oracle's bad answer fails the run and proves nothing") {
  const auto answering = [](const std::vector<Index>& items) {
    return failure_of_extension([&](const ExtensionQuery&) { return items; });
  };
  check_contains(answering({7}), "an item that was not offered");
  check_contains(answering({0, 0}), "twice");
  check_contains(answering({0, 1, 2}), "the system does not allow");
  check_contains(answering({4}), "was not offered");
  check_contains(answering({}), "stopped short");
}

}  // namespace
}  // namespace normpack::test
