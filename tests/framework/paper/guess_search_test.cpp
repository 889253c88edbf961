#include "paper/search/guess_search.hpp"

#include <limits>
#include <vector>

#include "named_runs.hpp"

namespace normpack::test {
namespace {

using End = paper::SearchSettings::End;
using Order = paper::SearchSettings::Order;

constexpr double scripted_factor = 1.5;
constexpr int many_guesses = 100'000;

// Offers one given item at each guess.
struct OneItemSpace final : paper::GuessSpace {
  Index item = 0;
  int guesses = 0;
  int suggestions = 0;
  double factor_at_end = scripted_factor;

  void follow(const Solution& /*suggestion*/, paper::GuessSearch& search) override {
    ++suggestions;
    search.offer({.items = {item}}, "followed");
  }
  [[nodiscard]] bool advance(paper::GuessSearch& search) override {
    search.count_guess(1);
    search.offer({.items = {item}}, "enumerated");
    return ++guesses < many_guesses;
  }
  [[nodiscard]] double bound_at_end(double reward) const override { return factor_at_end * reward; }
};

// One of the items fits, so the optimum is 100 and the run starts from a bound of 260.
Result explore(OneItemSpace& space, paper::SearchSettings settings, double known_bound,
               double gap = 0) {
  const Problem problem = knapsack({1, 1, 1}, {100, 90, 70}, {{"sum", 1}});
  Run run(problem, {.time_limit = 1e9, .gap = gap}, {});
  run.tighten_bound(known_bound);
  parallel::Worker serial(run);
  paper::GuessSearch(serial, settings, scripted_factor).explore(space);
  return run.result(scripted_factor);
}

TEST_CASE("the stop rules end at the proof, some time after it, and at the last guess") {
  std::vector<int> guesses;
  for (const End end : {End::proved, End::stalled, End::exhausted}) {
    OneItemSpace space;
    const Result result = explore(space, {.order = Order::plain, .end = end}, 120);
    CHECK(result.counts.at("guesses") == space.guesses);
    CHECK(space.suggestions == 0);
    guesses.push_back(space.guesses);
  }
  CHECK(guesses[0] == 1);
  CHECK(guesses[1] > 1);
  CHECK(guesses[1] < many_guesses);
  CHECK(guesses[2] == many_guesses);
}

TEST_CASE("neither stalling nor the wanted gap ends a search before its proof") {
  OneItemSpace space;
  const Result result = explore(space, {.order = Order::plain, .end = End::stalled}, 200, 0.6);
  CHECK(space.guesses == many_guesses);
  CHECK(result.upper_bound == 150);
  CHECK(guarantee_of(result).proved);
}

TEST_CASE("exhausting a space whose completions fell short proves nothing") {
  OneItemSpace space;
  space.factor_at_end = std::numeric_limits<double>::infinity();
  const Result result = explore(space, {.order = Order::plain, .end = End::exhausted}, 200);
  CHECK(result.upper_bound == 200);
  CHECK_FALSE(guarantee_of(result).proved);
}

TEST_CASE("guided order takes auto's bound for the run, but never its solution") {
  OneItemSpace space;
  space.item = 1;
  const Result result = explore(space, {.order = Order::guided, .end = End::proved}, 260);
  CHECK(result.reward == 90);
  CHECK(result.upper_bound == 100);
  CHECK(space.guesses == 0);
  CHECK(guess_of(result).source == "suggested by auto");
  CHECK(guess_of(result).branch == "followed");
}

}  // namespace
}  // namespace normpack::test
