// A program that uses the library through its public headers alone.
#include <doctest/doctest.h>

#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <memory>
#include <numeric>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "normpack/normpack.hpp"

namespace normpack::test {
namespace {

Table random_items(unsigned seed, std::size_t count) {
  std::mt19937 random(seed);
  std::vector<double> sizes(count);
  std::vector<double> rewards(count);
  for (std::size_t i = 0; i < count; ++i) {
    sizes[i] = static_cast<double>(1 + (random() % 50));
    rewards[i] = sizes[i] + static_cast<double>(random() % 20);
  }
  return Table::of({{.name = "size", .numbers = sizes}, {.name = "reward", .numbers = rewards}});
}

Config knapsack_of(Registry& registry, const Table& items, const std::string& norm,
                   const std::string& algorithm = "auto") {
  return make_config(
      registry,
      parse_yaml("problem: {type: knapsack, items: stock}\nbudgets: [{norm: " + norm +
                 ", limit: 120}]\nsolver: {gap: 0, time_limit: inf, algorithm: " + algorithm + "}"),
      {.tables = {{"stock", items}}});
}

Registry standard_components() {
  Registry registry;
  registry.load_standard_plugins();
  return registry;
}

// The sum, which notices when two threads are inside it.
struct SumForOneThread : Norm {
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    if (++inside > 1) was_shared = true;
    std::this_thread::yield();
    --inside;
    return std::accumulate(entries.begin(), entries.end(), 0.0) <= limit;
  }

  mutable std::atomic<int> inside = 0;
  mutable std::atomic<bool> was_shared = false;
};

TEST_CASE("a program's own norm object serves a problem that is built in memory") {
  const Registry registry = standard_components();
  const auto problem = problem_of_items(Table::of({{.name = "id", .texts = {"a", "b", "c"}},
                                                   {.name = "size", .numbers = {6, 4, 5}},
                                                   {.name = "reward", .numbers = {8, 5, 7}}}));
  problem->budgets = {{.name = "mine", .norm = std::make_shared<SumForOneThread>(), .limit = 9}};
  problem->reward = registry.make<Reward>({}, {.problem = problem.get()});
  const Result result = solve(*problem, *registry.make<Algorithm>({}, {.problem = problem.get()}));
  CHECK(result.status == Status::optimal);
  CHECK(result.solution.items == std::vector<Index>{1, 2});
}

TEST_CASE("an algorithm serves a copy of its problem, and fails on a changed one") {
  Registry registry = standard_components();
  const Config config = knapsack_of(registry, random_items(1, 12), "sum", "sum_reduction");
  const Result of_copy = solve(Problem(*config.problem), *config.algorithm);
  CHECK_FALSE(of_copy.failure.has_value());
  CHECK(of_copy.status == Status::optimal);
  std::vector<Problem> changed(3, *config.problem);
  ++changed[0].budgets[0].limit;
  ++changed[1].sizes[3];
  changed[2].budgets[0].norm = std::make_shared<SumForOneThread>();
  for (const Problem& problem : changed) {
    CHECK(solve(problem, *config.algorithm).failure.value_or("").starts_with("the problem has"));
  }
  CHECK_THROWS_AS((void)solve(Config{}), InputError);
}

TEST_CASE("a program's own parts that break their contracts fail the run") {
  struct StrictNorm : Norm {
    [[nodiscard]] bool within(Entries entries, double limit) const override {
      return std::accumulate(entries.begin(), entries.end(), 0.0) < limit;
    }
  };
  struct BrokenReward : Reward {
    explicit BrokenReward(std::array<double, 2> given) : values(given) {}
    [[nodiscard]] double value(std::span<const Index> items) const override {
      return values.at(items.size() == 1 ? 0 : 1);
    }
    std::array<double, 2> values;  // of one item, and of any other set
  };
  const Registry registry = standard_components();
  const auto problem = problem_of_items(random_items(1, 5));
  const auto failure = [&] {
    const auto algorithm = registry.make<Algorithm>({}, {.problem = problem.get()});
    return solve(*problem, *algorithm).failure.value_or("");
  };
  problem->reward = registry.make<Reward>({}, {.problem = problem.get()});
  problem->budgets = {{.name = "mine", .norm = std::make_shared<StrictNorm>(), .limit = 0}};
  CHECK(failure().find("refuses even the empty solution") != std::string::npos);
  problem->budgets[0].limit = 60;
  problem->reward = std::make_shared<BrokenReward>(std::array{-1.0, -1.0});
  CHECK(failure().find("below 0") != std::string::npos);
  problem->reward = std::make_shared<BrokenReward>(std::array{std::nan(""), 1.0});
  CHECK(failure().find("not a finite number") != std::string::npos);
}

TEST_CASE("a description with unusable parameters is refused") {
  const auto add = [](std::vector<Parameter> parameters) {
    Registry().add<Norm>({.name = "mine", .help = "", .parameters = std::move(parameters)},
                         [](const Arguments&) { return std::make_shared<SumForOneThread>(); });
  };
  const Parameter share = Parameter::number("share", "");
  CHECK_NOTHROW(add({share.by_default("1")}));
  CHECK_THROWS_AS(add({share, share}), InputError);
  CHECK_THROWS_AS(add({share.by_default("[1")}), InputError);
  CHECK_THROWS_AS(add({Parameter::text("type", "")}), InputError);
}

TEST_CASE("each improvement is reported with a feasible solution") {
  Registry registry = standard_components();
  const Config config = knapsack_of(registry, random_items(1, 16), "sum", "exhaustive");
  std::vector<double> rewards;
  const Result result = solve(config, {.on_solution = [&](const Result& better) {
                                CHECK(faults_of(*config.problem, better.solution).empty());
                                CHECK((rewards.empty() || better.reward > rewards.back()));
                                rewards.push_back(better.reward);
                              }});
  REQUIRE(rewards.size() > 1);
  CHECK(rewards.back() == result.reward);
}

TEST_CASE("a cancelled run returns its best solution") {
  Registry registry = standard_components();
  const Config config = knapsack_of(registry, random_items(2, 20), "sum", "exhaustive");
  std::atomic<bool> cancel = false;
  const Result result =
      solve(config, {.cancel = &cancel, .on_solution = [&](const Result&) { cancel = true; }});
  CHECK(result.status == Status::interrupted);
  CHECK(result.reward > 0);
  CHECK(result.upper_bound >= solve(config).reward);
}

TEST_CASE("several threads get the answers that one does") {
  Registry registry = standard_components();
  auto unsafe = std::make_shared<SumForOneThread>();
  registry.add<Norm>({.name = "unsafe", .help = "the sum"},
                     [&](const Arguments&) { return unsafe; });
  const std::vector<std::pair<std::string, std::string>> runs{{"unsafe", "auto"},
                                                              {"unsafe", "exhaustive"},
                                                              {"unsafe", "auto"},
                                                              {"sum", "milp"},
                                                              {"sum", "milp"},
                                                              {"{type: lp, p: 2}", "auto"},
                                                              {"{type: lp, p: 3}", "auto"}};
  const auto reward_of_run = [&](std::size_t run) {
    const Table items = random_items(static_cast<unsigned>(run), 12);
    const Result result = solve(knapsack_of(registry, items, runs[run].first, runs[run].second));
    CHECK(result.status == Status::optimal);
    return result.reward;
  };

  std::vector<double> rewards(runs.size());
  {
    std::vector<std::jthread> threads;
    threads.reserve(runs.size());
    for (std::size_t run = 0; run < runs.size(); ++run) {
      threads.emplace_back([&, run] { rewards[run] = reward_of_run(run); });
    }
  }
  CHECK_FALSE(unsafe->was_shared);
  for (std::size_t run = 0; run < runs.size(); ++run) CHECK(rewards[run] == reward_of_run(run));
}

TEST_CASE("a run leaves the program's signal handler in place throughout") {
  Registry registry = standard_components();
  const auto handler = [] {
    struct sigaction action{};
    sigaction(SIGINT, nullptr, &action);
    return action.sa_handler;
  };
  const auto before = handler();
  for (const char* algorithm : {"auto", "milp"}) {
    const Result result =
        solve(knapsack_of(registry, random_items(3, 30), "{type: top, count: 4}", algorithm),
              {.on_progress = [&](const Progress&) { CHECK((handler() == before)); }});
    CHECK(result.status == Status::optimal);
    CHECK((handler() == before));
  }
}

}  // namespace
}  // namespace normpack::test
