#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <string>

#include "paper/buckets/knapsack_ptas.hpp"
#include "paper/scheduling/guessing/job_set_guesses.hpp"
#include "paper/scheduling/identical/assumed_guess.hpp"
#include "paper/scheduling/related/assumed_guess.hpp"
#include "planted.hpp"

// The proofs use nothing of the optimum but that it is feasible. So these tests plant a schedule,
// derive the guess that the proof assumes, and check the lemmas for all true norms at once.
namespace normpack::test {
namespace {

using namespace paper::ptas;

void add_decoys(RandomSource& random, Planted& planted) {
  for (std::size_t left = random.below(10); left > 0; --left) {
    const double size = planted.sizes[random.below(planted.sizes.size())];
    planted.add_unused_job(size, random.integer(1, 100));
  }
}

// Uneven machines with small jobs, large ones or both, and a few with one huge job.
Planted identical_fleet(RandomSource& random, std::size_t machines) {
  Planted planted{.speeds = std::vector<double>(machines, 1)};
  const double largest = random.pick({60, 200, 400, 600});
  const std::size_t unevenness = random.one_in(2) ? 0 : 600;
  for (std::size_t i = 0; i < machines; ++i) {
    const double work = random.integer(1000 - unevenness, 1000);
    if (random.one_in(12)) {
      planted.add_job(i, 3 * work, 100);
    } else {
      planted.fill(random, i, work, random.one_in(largest > 200 ? 5 : 1000) ? 150 : largest);
    }
  }
  if (largest == 200) planted.add_job(0, 400, 50);
  add_decoys(random, planted);
  return planted;
}

void check_even_schedule(const SchedulingInstance& instance, const Schedule& optimum) {
  Schedule even = optimum;
  even_out(instance, even, {});
  const double least = std::ranges::min(instance.works(even));
  CHECK(is_majorised(instance.works(even), instance.works(optimum)));
  CHECK(std::ranges::all_of(even, [&](const Bin& bin) {
    return bin.size() <= 1 ||
           (instance.jobs.sizes[std::ranges::min(bin)] <= least && instance.work(bin) <= 2 * least);
  }));
}

TEST_CASE("on identical machines, the assumed guess is feasible and keeps what its case promises") {
  std::set<std::string> branches;
  for (unsigned seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    const auto machines = static_cast<std::size_t>(random.pick({1, 3, 8, 40, 60, 150}));
    const Planted planted = identical_fleet(random, machines);
    const SchedulingInstance instance = planted.instance(machines == 150 ? 4 + random.below(5) : 4);
    const double e = 1 / static_cast<double>(instance.precision());
    const Schedule optimum = instance.schedule_of(planted.solution);
    check_even_schedule(instance, optimum);

    for (const paper::BucketCounts& counts : counts_suggested_by(instance, optimum)) {
      const IdenticalGuess guess = assumed_guess(instance, optimum, counts, {});
      const Completed completed = complete(instance, guess).value_or(Completed{});
      const Schedule& schedule = completed.schedule;
      branches.insert(completed.branch);
      CHECK((schedule.size() == machines && has_no_job_twice(schedule)));
      CHECK(is_majorised(instance.works(schedule), instance.works(optimum)));
      CHECK(is_majorised(fluid_works(instance, guess), instance.works(optimum)));

      const double reward = instance.jobs.reward(jobs_in(schedule));
      const double chosen =
          instance.jobs.reward(paper::smallest_of_each_bucket(instance.buckets, counts));
      const bool is_dense = set_lone_jobs_apart(instance, guess).is_dense;
      CHECK(reward >= chosen * (is_dense ? (1 - e) * (1 - e) / (1 + (7 * e)) : 1 - e));
      CHECK(reward * identical_factor(instance.precision(), machines) >=
            instance.jobs.reward(jobs_in(optimum)));
    }
  }
  CHECK(branches == std::set<std::string>{"sparse case; the guess is in effect the whole solution",
                                          "sparse case with rounding", "dense case",
                                          "dense case with size shifting",
                                          "dense case with size and reward shifting"});
}

// The work falls along the machines, slowly or steeply, and may drop to almost nothing.
Planted related_fleet(RandomSource& random, std::size_t machines) {
  Planted planted{.speeds = {}};
  const double decay = random.pick({1, 0.997, 0.99});
  const std::size_t cliff = random.one_in(3) ? machines * 2 / 3 : machines;
  const double usual_share = random.pick({0.2, 0.55, 0.55, 3});
  for (std::size_t i = 0; i < machines; ++i) {
    const double speed = std::pow(decay, static_cast<double>(i));
    planted.speeds.push_back(speed * random.pick({1, 1.5}));
    const double work = i > cliff ? 2 : std::ceil(10000 * speed);
    planted.fill(random, i, work, work * (random.one_in(4) ? random.pick({0.2, 3}) : usual_share));
  }
  if (random.one_in(2)) std::ranges::fill(planted.rewards, 7);
  add_decoys(random, planted);
  return planted;
}

// The smoothed work of each machine: the optimum's on fast ones, its group's on the others.
std::vector<double> smoothed_works(const SchedulingInstance& instance, const Schedule& optimum,
                                   const SmoothedSchedule& model) {
  const std::vector<MachineRange> groups = speed_groups(optimum.size(), instance.precision());
  std::vector<double> works = instance.works(optimum);
  works.resize(groups[0].count);
  for (std::size_t k = 0; k < model.group_works.size(); ++k) {
    works.resize(groups[k + 2].first, model.group_works[k]);
  }
  works.resize(optimum.size());
  return works;
}

bool is_within(const std::vector<double>& works, const std::vector<double>& limits) {
  return works.size() <= limits.size() &&
         std::equal(works.begin(), works.end(), limits.begin(), std::less_equal{});
}

std::vector<double> loads_on(const SchedulingInstance& instance, const Schedule& schedule) {
  std::vector<double> loads = instance.works(schedule);
  for (std::size_t i = 0; i < loads.size(); ++i) loads[i] /= instance.speeds[i];
  return loads;
}

void note_slow_steps(const SchedulingInstance& instance, const RelatedGuess& guess,
                     std::set<std::string>& steps) {
  const MachineClasses classes = machine_classes(instance, guess.levels);
  const auto places =
      allot(kept_types(shift_each_bucket(instance, guess.counts)), classes, guess.allotments);
  if (classes.slow.size() > 1) steps.insert("several classes");
  if (!guess.levels.empty() && guess.levels.back() == 0) steps.insert("negligible group");
  for (std::size_t k = 0; places && k < classes.slow.size(); ++k) {
    const ClassJobs jobs =
        set_giants_apart((*places)[classes.fast + k], classes.slow[k], instance.precision())
            .value_or(ClassJobs{});
    const std::size_t by_size = jobs.others.by_size.set_aside.size();
    if (!jobs.giants.empty()) steps.insert("giants");
    if (by_size > 0) steps.insert("size shifting");
    if (jobs.others.set_aside.size() > by_size) steps.insert("reward shifting");
  }
}

TEST_CASE("on related machines, the assumed guess stays within the smoothed optimum") {
  std::set<std::string> steps;
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    const auto machines = static_cast<std::size_t>(random.pick({4, 128, 140, 145, 300, 400, 700}));
    const Planted planted = related_fleet(random, machines);
    const SchedulingInstance instance = planted.instance(machines == 700 ? 6 : 4);
    const double e = 1 / static_cast<double>(instance.precision());
    const Schedule optimum = instance.schedule_of(planted.solution);
    const double best = instance.jobs.reward(jobs_in(optimum));
    CHECK(is_majorised(loads_on(instance, optimum), loads_of(planted.problem(), planted.solution)));

    const SmoothedSchedule model = smooth(instance, optimum);
    const std::vector<double> limits = smoothed_works(instance, optimum, model);
    CHECK(is_within(limits, instance.works(optimum)));
    CHECK(is_within(instance.works(model.schedule), limits));
    CHECK(instance.jobs.reward(jobs_in(model.schedule)) >= (1 - e) * best);

    for (const paper::BucketCounts& counts : counts_suggested_by(instance, model.schedule)) {
      const RelatedGuess guess = assumed_guess(instance, model, counts);
      const Schedule schedule = complete(instance, guess).value_or(Completed{}).schedule;
      CHECK((has_no_job_twice(schedule) && is_within(instance.works(schedule), limits)));
      CHECK(instance.jobs.reward(jobs_in(schedule)) *
                related_factor(instance.precision(), machines) >=
            best);
      note_slow_steps(instance, guess, steps);
    }
  }
  CHECK(steps == std::set<std::string>{"several classes", "negligible group", "giants",
                                       "size shifting", "reward shifting"});
}

TEST_CASE("a slow class takes its giants, its configurations and small jobs up to 1 - e") {
  // Buckets of three jobs, too few to shift. The capacity is 1.25^10 = 9.3, so 7 is giant, 3 is
  // large, 1 is small, and small jobs may fill a machine to 6.98.
  Planted planted{.speeds = std::vector<double>(145, 1)};
  for (const auto& [size, reward] : {std::pair(7, 100), {3, 50}, {1, 20}}) {
    for (std::size_t i = 0; i < 3; ++i) planted.add_job(i, size, reward);
  }
  while (planted.sizes.size() < 145) planted.add_unused_job(1, 0);
  const SchedulingInstance instance = planted.instance(4);
  RelatedGuess guess{.counts = {3, 3, 3},
                     .levels = {11},
                     .allotments = {{0, 0, 1}, {0, 128, 2}, {1, 128, 3}},
                     .uses = {{0, {0, 0}, 1}, {0, {0}, 1}}};
  const Completed completed = complete(instance, guess).value_or(Completed{});
  std::vector<double> expected(144);
  std::ranges::copy(std::vector<double>{7, 7, 6, 3, 3}, expected.begin() + 128);
  expected[0] = 7;
  CHECK(instance.works(completed.schedule) == expected);
  CHECK(completed.branch == "fast machines and 1 slow class");

  guess.uses[1].machines = 2;
  CHECK_FALSE(complete(instance, guess).has_value());
  guess.allotments[0].count = 2;
  CHECK_FALSE(complete(instance, guess).has_value());
}

}  // namespace
}  // namespace normpack::test
