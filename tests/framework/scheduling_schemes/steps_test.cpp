#include <doctest/doctest.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "normpack/oracles/lp_solver.hpp"
#include "paper/scheduling/guessing/configuration_guesses.hpp"
#include "paper/scheduling/identical/water_filling.hpp"
#include "paper/scheduling/related/small_jobs.hpp"
#include "planted.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

using namespace paper::ptas;

// Sizes from 26 to 50, so that two always fit in 100.
std::vector<RoundedJob> random_rounded_jobs(RandomSource& random, std::size_t count) {
  std::vector<RoundedJob> jobs;
  for (Index rank = 0; rank < count; ++rank) {
    const double size = 26 + (24 * random.fraction());
    jobs.push_back({rank, size, 1 + random.below(random.one_in(9) ? 100000 : 1000)});
  }
  return jobs;
}

double total_reward(const std::vector<RoundedJob>& jobs) {
  double total = 0;
  for (const RoundedJob& job : jobs) total += static_cast<double>(job.reward);
  return total;
}

TEST_CASE("guessed counts never exceed the true ones, and lose at most e of the total") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    std::vector<std::pair<std::size_t, std::size_t>> parts(1 + random.below(5));
    ShareGrid grid{.total = 0, .parts = parts.size(), .precision = 4 + random.below(46)};
    for (auto& [count, value] : parts) {
      count = 1 + random.below(500);
      value = 1 + random.below(9);
      grid.total += paper::ScaledTotal{count} * value;
    }
    paper::ScaledTotal lost = 0;
    for (const auto& [count, value] : parts) {
      const std::size_t guessed = grid.round_down(count, value);
      CHECK((guessed <= count && grid.round_down(guessed, value) == guessed));
      lost += paper::ScaledTotal{count - guessed} * value;
    }
    CHECK((lost * grid.precision <= grid.total));
  }
}

TEST_CASE("size shifting leaves few sizes, each of which fits where another job was") {
  for (const unsigned count : {0, 15, 16, 31, 32, 200}) {
    CAPTURE(count);
    RandomSource random(count);
    const std::vector<RoundedJob> jobs = random_rounded_jobs(random, count);
    const Shifted shifted = shift_sizes(jobs, 16);
    std::vector<Index> place(count);
    for (Index rank = 0; rank < count; ++rank) place[rank] = rank;
    move_up_one_group(shifted, place);

    std::set<double> sizes;
    std::set<Index> places;
    for (const RoundedJob& job : shifted.kept) {
      CHECK((jobs[job.rank].size <= job.size && job.size <= jobs[place[job.rank]].size));
      sizes.insert(job.size);
      places.insert(place[job.rank]);
    }
    CHECK(shifted.set_aside.size() == count / 16);
    CHECK(places.size() == count - (count / 16));
    CHECK(sizes.size() <= 32);
  }
}

TEST_CASE("reward shifting leaves few rewards and keeps 1 - e of them") {
  for (const unsigned count : {0, 63, 64, 127, 128, 1000}) {
    CAPTURE(count);
    RandomSource random(count);
    const std::vector<RoundedJob> jobs = random_rounded_jobs(random, count);
    const Shifted shifted = shift_rewards(jobs, 4);
    std::set<std::uint64_t> rewards;
    for (const RoundedJob& job : shifted.kept) {
      CHECK(job.reward <= jobs[job.rank].reward);
      rewards.insert(job.reward);
    }
    CHECK(shifted.set_aside.size() == count / 64 * 4);
    CHECK(rewards.size() <= 128);
    CHECK(total_reward(shifted.set_aside) + total_reward(shifted.kept) >=
          0.75 * total_reward(jobs));
  }
}

TEST_CASE("the assumed configurations fit, and keep 1 - e of the large jobs' reward") {
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    const std::size_t machines = 5 + random.below(300);
    const std::vector<RoundedJob> jobs = random_rounded_jobs(random, 2 * machines);
    std::vector<Index> machine_of(jobs.size());
    for (const RoundedJob& job : jobs) machine_of[job.rank] = job.rank / 2;
    const LargeJobs large = sparsify_large_jobs(jobs, machines, 100, 4);
    const std::vector<ConfigurationUse> uses = assumed_uses(large, 0, machine_of);

    const Schedule bins = place_configurations(large, 0, uses).value_or(Schedule{});
    paper::ScaledTotal reward = 0;
    for (const ConfigurationUse& use : uses) {
      for (const std::size_t type : use.configuration) {
        reward += paper::ScaledTotal{use.machines} * large.types[type].reward;
      }
    }
    CHECK((bins.size() == machines && has_no_job_twice(bins)));
    CHECK((4 * reward >= 3 * large.grid.total));
    CHECK(8 * large.set_aside.size() <= jobs.size());
  }
}

TEST_CASE("a guess that runs out of machines or jobs fails") {
  const LargeJobs large = sparsify_large_jobs({{0, 1, 1}, {1, 1, 1}, {2, 1, 1}}, 2, 2, 4);
  using Uses = std::vector<ConfigurationUse>;
  CHECK(place_configurations(large, 0, Uses{{0, {0, 0}, 1}, {0, {0}, 1}}).has_value());
  CHECK_FALSE(place_configurations(large, 0, Uses{{0, {0}, 3}}).has_value());
  CHECK_FALSE(place_configurations(large, 0, Uses{{0, {0, 0}, 2}}).has_value());
}

TEST_CASE("every way to use configurations is enumerated once") {
  // Two jobs of size 3 and two of size 2 on two machines of capacity 5. The configurations are
  // 3, 2, 2+2 and 3+2: 4 alone, and 7 pairs, as 2+2 goes only with 3. The second class has 2 ways.
  paper::GuessTree tree;
  std::vector<ConfigurationUse> uses;
  std::map<std::multiset<std::vector<std::size_t>>, int> times_seen;
  ConfigurationGuesses guesses(tree, uses, [&] {
    std::multiset<std::vector<std::size_t>> machines;
    for (ConfigurationUse use : uses) {
      use.configuration.push_back(use.machine_class);
      for (std::size_t copy = 0; copy < use.machines; ++copy) machines.insert(use.configuration);
    }
    return ++times_seen[machines] == 1;
  });
  guesses.begin({sparsify_large_jobs({{0, 3, 1}, {1, 3, 1}, {2, 2, 1}, {3, 2, 1}}, 2, 5, 4),
                 sparsify_large_jobs({{4, 1, 1}}, 1, 1, 4)});
  while (!tree.empty()) tree.step();
  CHECK(times_seen.size() == ((1 + 4 + 7) * 2) - 1);
  CHECK(std::ranges::all_of(times_seen, [](const auto& seen) { return seen.second == 1; }));
}

TEST_CASE("water rises only over the machines that it reaches") {
  CHECK(water_level({11, 0, 0}, 10) == 5);
  CHECK(water_level({11, 0, 0}, 34) == 15);
  CHECK(water_level({4, 2}, 0) == 2);
}

TEST_CASE("filling to the level places all jobs but one for each machine") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    Planted planted{.speeds = {1}};
    planted.fill(random, 0, 300, random.integer(5, 90));
    const SchedulingInstance instance = planted.instance(4);
    Schedule bins(1 + random.below(8));
    std::vector<Index> poured;
    for (Index rank = 0; rank < instance.jobs.count(); ++rank) {
      (random.one_in(3) ? bins[random.below(bins.size())] : poured).push_back(rank);
    }
    put_most_work_first(instance, bins);
    const std::vector<double> preloads = instance.works(bins);
    const double level = water_level(preloads, instance.work(poured));

    const std::vector<Index> overflow = fill_to_level(instance, poured, bins);
    CHECK((overflow.size() <= bins.size() && has_no_job_twice(bins)));
    CHECK(jobs_in(bins).size() + overflow.size() == instance.jobs.count());
    for (std::size_t i = 0; i < bins.size(); ++i) {
      CHECK(instance.work(bins[i]) <= std::max(preloads[i], level + 1e-9));
    }
  }
}

// The program as the paper writes it, with a column for each job and machine.
double small_job_optimum(const presolve::Candidates& jobs, const std::vector<double>& rooms,
                         const std::vector<double>& margins) {
  const auto program = registry().make<LpSolver>(parse_yaml("clp"))->new_program();
  for (const double room : rooms) program->add_row({.upper = room}, {});
  for (Index rank = 0; rank < jobs.count(); ++rank) {
    const Index row = program->add_row({.upper = 1}, {});
    for (Index i = 0; i < rooms.size(); ++i) {
      if (jobs.sizes[rank] > margins[i]) continue;
      const std::vector<LinearProgram::Entry> entries = {{i, jobs.sizes[rank]}, {row, 1}};
      program->add_column(jobs.rewards[rank], {.lower = 0}, entries);
    }
  }
  return program->solve({}).objective;
}

TEST_CASE("small jobs solve their linear program, and rounding earns at least as much") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    Planted planted{.speeds = {1}};
    for (int job = 0; job < 30; ++job) planted.fill(random, 0, random.integer(1, 24), 80);
    const presolve::Candidates jobs = planted.instance(4).jobs;
    std::vector<MachineClass> classes;
    std::vector<double> rooms;
    std::vector<double> margins;
    for (const double margin : {20, 12, 5}) {
      classes.push_back({{rooms.size(), 1 + random.below(3)}, 4 * margin, margin});
      margins.resize(margins.size() + classes.back().machines.count, margin);
      while (rooms.size() < margins.size()) rooms.push_back(random.pick({0, 0.3, 1, 4}) * margin);
    }
    std::vector<Index> ranks(jobs.count());
    for (Index rank = 0; rank < ranks.size(); ++rank) ranks[rank] = rank;

    const std::vector<JobPortion> portions = best_small_portions(jobs, ranks, classes, rooms);
    double value = 0;
    for (const auto& [rank, work, reach] : portions) {
      value += jobs.rewards[rank] * work / jobs.sizes[rank];
    }
    CHECK(value == doctest::Approx(small_job_optimum(jobs, rooms, margins)));

    const Schedule bins = round_portions(jobs, portions, rooms);
    CHECK((jobs.reward(jobs_in(bins)) >= value - 1e-9 && has_no_job_twice(bins)));
    for (std::size_t i = 0; i < bins.size(); ++i) {
      if (bins[i].empty()) continue;
      double after_first = -jobs.sizes[bins[i][0]];
      for (const Index rank : bins[i]) after_first += jobs.sizes[rank];
      CHECK((jobs.sizes[std::ranges::min(bins[i])] <= margins[i] && after_first <= rooms[i]));
    }
  }
}

}  // namespace
}  // namespace normpack::test
