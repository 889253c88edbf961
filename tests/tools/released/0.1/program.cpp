// A program that embeds normpack. It starts in this folder, and PLUGINS names the built plugins'.
#include <doctest/doctest.h>

#include <array>
#include <cstdlib>
#include <deque>
#include <mutex>
#include <normpack/normpack.hpp>
#include <normpack/oracles/mwis.hpp>
#include <normpack/reward_shapes.hpp>
#include <thread>

namespace normpack {
namespace {

Registry registry_with(const std::string& plugin) {
  const char* folder = std::getenv("PLUGINS");
  Registry registry;
  registry.load_standard_plugins();
  registry.load(std::string(folder != nullptr ? folder : ".") + "/" + plugin + ".so");
  return registry;
}

Config example_of(const std::string& plugin, std::vector<std::string> overrides = {}) {
  Registry registry = registry_with(plugin);
  overrides.insert(overrides.end(), {"solver.gap=0", "solver.time_limit=600", "solver.threads=1"});
  return load_config(registry, "plugins/" + plugin + ".yaml", {.overrides = overrides});
}

TEST_CASE("a plugin of each kind serves its example") {
  struct Example {
    std::string plugin;
    double optimum;  // within the limits
  };
  const std::vector<Example> examples{
      {"algorithm", 42},   {"balancer", 42},   {"budgeted", 52},
      {"capabilities", 8}, {"cardinality", 5}, {"cost", 42},
      {"extension", 39},   {"knapsack", 5},    {"lp_solver", 35},
      {"milp_solver", 42}, {"mwis", 39},       {"norm", 42},
      {"problem", 35},     {"reward", 40},     {"single_facility", 35},
      {"system", 40}};
  for (const Example& example : examples) {
    CAPTURE(example.plugin);
    const Config config = example_of(example.plugin);
    const Result result = solve(config);
    CHECK(!result.failure);
    CHECK(result.reward > 0);
    CHECK(result.reward == config.problem->reward->value(result.solution.items));
    CHECK(result.upper_bound >= example.optimum);
    CHECK(faults_of(*config.problem, result.solution, result.violation.value_or(1)).empty());
    if (result.guarantee) CHECK(result.guarantee->factor * result.reward >= example.optimum);
    CHECK(solve(example_of(example.plugin, {"solver.algorithm=exhaustive"})).reward ==
          example.optimum);
  }
}

TEST_CASE("the engines use the capabilities") {
  for (const std::string algorithm : {"auto", "milp", "exhaustive"}) {
    CAPTURE(algorithm);
    const std::string choice = "solver.algorithm=" + algorithm;
    CHECK(solve(example_of("capabilities", {choice})).reward == 8);
    CHECK(solve(example_of("capabilities", {choice, "reward=first_three"})).reward == 10);
  }
  const Config config = example_of("capabilities", {"reward=first_three"});
  CHECK(state_work(*config.problem->reward, 1) == 7);
  CHECK(reward_ceiling(*config.problem->reward, 6) == 15);
  CHECK(config.problem->budgets[1].norm->capability<NormValue>() == nullptr);
  CHECK(config.problem->budgets[1].norm->capability<OrderedWeights>() != nullptr);

  Problem free = *config.problem;
  free.system = nullptr;
  const auto oracle = registry_with("capabilities")
                          .make<MwisOracle>(Value::scalar("every_positive"), {.problem = &free});
  CHECK(oracle->work() == 11);
}

TEST_CASE("a run reports to its caller") {
  const Config config = example_of("capabilities", {"solver.algorithm=every_set"});
  double last_reward = 0;
  const Result result = solve(
      config, {.on_progress = [&](const Progress& progress) { last_reward = progress.reward; }});
  CHECK(result.reward == 12);
  CHECK(last_reward == 12);
  CHECK(result.solution.items == std::vector<Index>{1, 3, 5});
  CHECK(result.violation == 1.5);
  CHECK(result.guarantee.value_or(Guarantee{}).factor == 2);
  CHECK(result.guess.value_or(GuessOrigin{}).source == "every set");
  CHECK(result.counts.at("sets") > 0);
  CHECK(result.budgets.at(0).name == "twice");
  CHECK(result.budgets.at(0).used == 24);
  CHECK(result.budgets.at(0).limit == 16);

  const std::atomic<bool> cancel = true;
  CHECK(solve(config, {.cancel = &cancel}).status == Status::interrupted);
}

TEST_CASE("a problem can be made, copied and changed in memory") {
  const Registry registry = registry_with("capabilities");
  Problem problem = *problem_of_items(Table::of({{.name = "size", .numbers = {1, 2, 3, 4}}}));
  problem.reward = registry.make<Reward>(Value::scalar("rising"), {.problem = &problem});
  problem.budgets = {{.name = "peak", .norm = registry.make<Norm>(parse_yaml("max")), .limit = 3}};
  const auto algorithm = registry.make<Algorithm>({}, {.problem = &problem});
  const Result result = solve(problem, *algorithm, {.time_limit = 600, .gap = 0});
  CHECK(result.status == Status::optimal);
  CHECK(result.reward == 6);
  CHECK(result.upper_bound == 6);
  CHECK(export_model(problem, ModelFormat::lp).columns >= 3);
}

TEST_CASE("results are checked, and studies run") {
  Registry registry = registry_with("capabilities");
  const Config config = load_config(registry, "machines.yaml");
  const Verdict verdict = check_result(config, "machines.json");
  CHECK(verdict.faults.empty());
  CHECK(verdict.reward == 7);
  CHECK(config.problem->fleet->machines.at(1).speed == 2);
  CHECK(fleet_use(*config.problem, solve(config).solution).loads.size() == 2);

  const auto rows =
      run_study(registry, parse_sweep("plugins/capabilities.yaml", "budgets.0.limit=4,16"));
  REQUIRE(rows.size() == 2);
  CHECK(rows[0].label == "4");
  CHECK(rows[0].reward == 2);
  CHECK(rows[1].status == "optimal");
  CHECK(rows[1].upper_bound == 8);
}

TEST_CASE("errors keep their types") {
  CHECK_THROWS_AS((void)example_of("norm", {"budgets.0.limit=much"}), InputError);
  CHECK_THROWS_AS((void)example_of("capabilities", {"solver.algorithm={type: threshold_matroid, "
                                                    "mwis: every_positive}"}),
                  Unsuitable);
}

struct Mailboxes {
  std::mutex mutex;
  std::array<std::deque<Messenger::Message>, 2> of_rank;
};

class Postman final : public Messenger {
 public:
  Postman(Mailboxes& boxes, std::size_t rank) : boxes_(&boxes), rank_(rank) {}

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t rank_count() const override { return 2; }
  void send(std::size_t receiver, std::string_view bytes) override {
    const std::scoped_lock lock(boxes_->mutex);
    boxes_->of_rank.at(receiver).push_back({.sender = rank_, .bytes = std::string(bytes)});
  }
  [[nodiscard]] std::optional<Message> receive() override {
    const std::scoped_lock lock(boxes_->mutex);
    auto& box = boxes_->of_rank.at(rank_);
    if (box.empty()) return std::nullopt;
    Message first = std::move(box.front());
    box.pop_front();
    return first;
  }

 private:
  Mailboxes* boxes_;
  std::size_t rank_;
};

TEST_CASE("two ranks solve through a messenger") {
  const Config config = example_of("capabilities");
  Mailboxes boxes;
  Postman first(boxes, 0);
  Postman second(boxes, 1);
  const std::jthread other([&] { (void)solve(config, second); });
  CHECK(solve(config, first).reward == 8);
}

}  // namespace
}  // namespace normpack
