// The LP and its rounding, on planted guesses.

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <numbers>
#include <optional>

#include "paper/config_lp/completion.hpp"
#include "problems.hpp"

namespace normpack::test {
namespace {

paper::LpRoundingSettings settings_for(const Problem& problem, const std::string& oracle) {
  std::optional<paper::LpRoundingSettings> settings;
  Registry own = registry();
  own.add<LpSolver>(
      {.name = "reader", .help = "", .parameters = paper::LpRoundingSettings::parameters()},
      [&](const Arguments& arguments) {
        return std::const_pointer_cast<LpSolver>(settings.emplace(arguments).solver);
      });
  (void)own.make<LpSolver>(
      parse_yaml("{type: reader, lp_solver: clp, single_facility: " + oracle + "}"),
      {.problem = &problem});
  return settings.value();  // NOLINT(bugprone-unchecked-optional-access): the factory set it
}

struct SolvedLp {
  SolvedLp(const Problem& problem, paper::Layout planted, const std::string& oracle = "knapsack")
      : layout(std::move(planted)),
        run(problem, {.time_limit = 1e9}, {}),
        pairs(presolve::find_pairs(run)),
        settings(settings_for(problem, oracle)),
        pricer(run, pairs, settings.oracles, 0.25, 0),
        memory(pairs),
        lp(pricer, *settings.solver, layout, memory, 0) {
    while (!lp.step(0)) REQUIRE(pricer.work() < 1'000'000'000);
  }

  paper::Layout layout;
  Run run;
  presolve::Pairs pairs;
  paper::LpRoundingSettings settings;
  paper::Pricer pricer;
  paper::ColumnMemory memory;
  paper::ColumnGeneration lp;
};

// The LP with a column for every set of jobs, and a variable for each machine's share of a class.
double enumerated_lp(const presolve::Pairs& pairs, const paper::Layout& layout) {
  const auto program = registry().make<LpSolver>({})->new_program();
  const auto jobs = static_cast<Index>(pairs.job_pairs.size());
  const auto first_class = static_cast<Index>(jobs + pairs.machine_starts.size());
  for (Index row = 0; row < first_class; ++row) program->add_row({.upper = 1}, {});
  for (const paper::ClassLimit& limit : layout.classes) {
    program->add_row({.upper = static_cast<double>(limit.planned)}, {});
  }
  for (const paper::Opening& opening : layout.openings) {
    const Index row = program->add_row({.upper = 0}, {});
    std::vector<LinearProgram::Entry> share = {{row, -1}, {jobs + opening.machine, 1}};
    for (Index limit = opening.load_class.value_or(1000); limit < layout.classes.size(); ++limit) {
      share.push_back({first_class + limit, 1});
    }
    program->add_column(0, {.lower = 0}, share);
    const std::span<const presolve::Pair> own = pairs.on(opening.machine);
    for (unsigned subset = 0; subset < 1U << own.size(); ++subset) {
      std::vector<LinearProgram::Entry> entries = {{row, 1}};
      double size = 0;
      double reward = 0;
      for (std::size_t k = 0; k < own.size(); ++k) {
        if (((subset >> k) & 1U) == 0) continue;
        entries.push_back({own[k].job, 1});
        size += own[k].size;
        reward += own[k].reward;
      }
      if (size <= opening.threshold) program->add_column(reward, {.lower = 0}, entries);
    }
  }
  return program->solve({}).objective;
}

// Of five machines, four are open, and from none to all of those are guessed.
paper::Layout planted_layout(unsigned seed) {
  RandomSource random(seed);
  std::vector<double> loads(5, paper::closed_machine);
  for (double& load : std::span(loads).first(4)) load = random.integer(3, 14);
  return paper::LoadClasses{.precision = 1 + (seed % 2), .guessed_machines = seed % 5}.layout_for(
      loads);
}

TEST_CASE("column generation reaches the enumerated LP, or comes within its oracle's factor") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Problem problem = dense_fleet(seed, 7, 5, 4, "sum", 100);
    const SolvedLp exact(problem, planted_layout(seed));
    const double optimum = enumerated_lp(exact.pairs, exact.layout);
    CHECK(exact.lp.value() == doctest::Approx(optimum).epsilon(1e-7));
    CHECK(exact.lp.bound() == doctest::Approx(optimum).epsilon(1e-6));
    CHECK(exact.lp.bound() >= optimum);

    const SolvedLp rough(problem, exact.layout,
                         seed % 3 == 0 ? "from_mwis" : "{type: knapsack, method: fptas}");
    CHECK(rough.lp.bound() >= optimum);
    CHECK(rough.lp.bound() <= rough.pricer.factor() * rough.lp.value() * (1 + 1e-6));
  }
}

struct Draws {
  double mean_reward = 0;
  int empty = 0;
  bool are_sound = true;  // each is within the envelope, and breaks no rule
};

Draws draw_often(const SolvedLp& solved, paper::ClassDraw class_draw) {
  constexpr int count = 300;
  const Problem& problem = solved.run.problem();
  const std::size_t most_used = problem.fleet->most_used;
  const std::vector<double> envelope = paper::envelope_of(solved.layout, most_used);
  const paper::Rounding rounding(solved.pairs, solved.layout, solved.lp.solution(), most_used,
                                 class_draw);
  std::mt19937_64 engine(1);
  Draws draws;
  for (int draw = 0; draw < count; ++draw) {
    const paper::RoundedSolution rounded = rounding.draw(engine);
    const Solution solution = solved.pairs.solution(rounded.pairs);
    const std::vector<double> loads = entries_of(problem, solution);
    draws.are_sound = draws.are_sound && is_feasible(problem, solution) &&
                      loads.size() <= envelope.size() &&
                      std::equal(loads.begin(), loads.end(), envelope.begin(), std::less_equal{});
    draws.mean_reward += problem.reward->value(solution.items) / count;
    draws.empty += static_cast<int>(solution.items.empty());
  }
  return draws;
}

constexpr double kept_share = 1 - (1 / std::numbers::e);

TEST_CASE("every draw stays under the envelope, and guessed machines keep 1 - 1/e on average") {
  int with_fractional_classes = 0;
  int overfilled = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Problem problem = dense_fleet(seed, 7, 5, 4, "sum", 100);
    const SolvedLp solved(problem, planted_layout(seed));
    const Draws draws = draw_often(solved, paper::ClassDraw::independent);
    CHECK(draws.are_sound);
    if (solved.layout.classes.empty()) CHECK(draws.mean_reward >= kept_share * solved.lp.value());

    std::vector<double> shares(solved.layout.openings.size());
    for (const paper::WeightedColumn& column : solved.lp.solution()) {
      if (solved.layout.openings[column.opening].load_class)
        shares[column.opening] += column.weight;
    }
    with_fractional_classes += static_cast<int>(
        std::ranges::any_of(shares, [](double share) { return share > 0.01 && share < 0.99; }));
    overfilled += draws.empty;
  }
  CHECK(with_fractional_classes > 5);
  CHECK(overfilled > 0);
}

TEST_CASE("machines drawn in pairs never overfill their class, and keep 1 - 1/e on average") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Problem problem = dense_fleet(seed, 7, 6, 3, "max", 11);
    paper::Layout layout{.openings = {}, .classes = {{.planned = 3, .drawn = 3}}};
    for (Index machine = 0; machine < 6; ++machine) layout.openings.push_back({machine, 11, 0});
    const SolvedLp solved(problem, layout);
    const Draws draws = draw_often(solved, paper::ClassDraw::paired);
    CHECK(draws.are_sound);
    CHECK(draws.empty == 0);
    CHECK(draws.mean_reward >= kept_share * solved.lp.value());
  }
}

TEST_CASE("the proof's guess has an envelope within the violation, for every top norm") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    RandomSource random(seed);
    std::vector<double> loads(1 + random.below(60));
    for (double& load : loads) load = random.one_in(4) ? 100 : random.integer(0, 9);
    const paper::LoadClasses classes{.precision = 1 + (seed % 9), .guessed_machines = seed % 4};
    const std::vector<double> envelope =
        paper::envelope_of(classes.layout_for(loads), loads.size());
    std::ranges::sort(loads, std::greater{});
    double room = 0;
    double least_room = 0;
    for (std::size_t k = 0; k < loads.size(); ++k) {
      room += (paper::class_violation(classes.precision) * loads[k]) - envelope.at(k);
      least_room = std::min(least_room, room);
    }
    CHECK(least_room == 0);
  }
  for (const double epsilon : {1.0, 0.1, 1e-3, 1e-7}) {
    CHECK(paper::class_violation(paper::class_precision_for(1 + epsilon)) <= 1 + epsilon);
  }
}

TEST_CASE("a class's limit binds that class, and named machines reach the end of their class") {
  const Problem problem = problem_with(
      "{type: assignment, options: [{job: a, machine: x, size: 1, reward: 1}, "
      "{job: b, machine: y, size: 1, reward: 1}]}",
      {{"sum", 1}});
  const std::vector<double> loads = {1, 0};
  CHECK(SolvedLp(problem, paper::LoadClasses{10, 0}.layout_for(loads)).lp.value() ==
        doctest::Approx(1));

  // At inner epsilon 1 the positions are 1, 2, 4 and 8.
  const paper::Layout layout = paper::LoadClasses{1, 3}.layout_for(std::vector<double>(9, 1));
  const auto is_guessed = [](const paper::Opening& opening) { return !opening.load_class; };
  CHECK(std::ranges::count_if(layout.openings, is_guessed) == 7);
  CHECK(paper::machines_to_guess(1) == 33);
}

class Hoarder final : public SingleFacilityOracle {
 public:
  [[nodiscard]] Factor factor() const override { return {}; }
  [[nodiscard]] FacilityAnswer solve(const BudgetedQuery& /*query*/,
                                     double /*gap*/) const override {
    return {.items = {0, 1}};
  }
};

TEST_CASE("pricing drops a job with no surplus, and rejects an oracle that passes its capacity") {
  const Problem problem = problem_with(
      "{type: scheduling, machines: 1, jobs: [{size: 1, reward: 5}, {size: 1, reward: 1}]}",
      {{"sum", 2}});
  SolvedLp solved(problem, paper::layout_of_machines(std::vector{2.0}));
  solved.settings.oracles.machines[0].oracle = std::make_shared<Hoarder>();
  const paper::PricedConfiguration best = solved.pricer.best_for({0, 2}, std::vector{0.0, 4.0});
  CHECK(best.pairs == paper::Configuration{0});
  CHECK(best.surplus == 5);
  CHECK_THROWS_AS((void)solved.pricer.best_for({0, 1}, std::vector{0.0, 0.0}), RunError);
}

}  // namespace
}  // namespace normpack::test
