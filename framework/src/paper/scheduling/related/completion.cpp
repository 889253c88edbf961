#include "paper/scheduling/related/completion.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "paper/scheduling/related/small_jobs.hpp"
#include "paper/scheduling/steps/extra_machines.hpp"

namespace normpack::paper::ptas {
namespace {

// The bins of a class's real machines, followed by those of its extra ones.
std::optional<Schedule> place_large_jobs(const ClassJobs& jobs, std::size_t machine_class,
                                         std::span<const ConfigurationUse> uses) {
  std::optional<Schedule> bins = place_configurations(jobs.others, machine_class, uses);
  if (!bins) return std::nullopt;
  add_a_machine_for_each(jobs.giants, *bins);
  add_a_machine_for_each(jobs.others.set_aside, *bins);
  return bins;
}

std::vector<Index> unplaced_jobs(const SchedulingInstance& instance, std::span<const JobType> types,
                                 const Schedule& fast, std::span<const Schedule> slow) {
  std::vector<bool> is_placed(instance.jobs.count());
  for (const Index rank : jobs_in(fast)) is_placed[rank] = true;
  for (const Schedule& bins : slow) {
    for (const Index rank : jobs_in(bins)) is_placed[rank] = true;
  }
  std::vector<Index> ranks;
  for (const JobType& type : types) ranks.insert(ranks.end(), type.ranks.begin(), type.ranks.end());
  std::erase_if(ranks, [&](Index rank) { return is_placed[rank]; });
  return ranks;
}

// A bin of small jobs for each real slow machine, which may exceed its capacity by one of them.
Schedule assign_small_jobs(const SchedulingInstance& instance, std::vector<Index> ranks,
                           std::span<const MachineClass> classes, std::span<const Schedule> slow) {
  std::vector<double> rooms;
  for (std::size_t number = 0; number < classes.size(); ++number) {
    for (std::size_t i = 0; i < classes[number].machines.count; ++i) {
      rooms.push_back(std::max(0.0, classes[number].capacity - instance.work(slow[number][i])));
    }
  }
  return round_portions(
      instance.jobs, best_small_portions(instance.jobs, std::move(ranks), classes, rooms), rooms);
}

// The capacity is only an estimate, so small jobs stay only up to 1 - e of it, and the rest move to
// extra machines. Of all these, at most 1 + 9 e for each real one, the richest are kept.
void finish_class(const SchedulingInstance& instance, const MachineClass& slow,
                  std::span<const Bin> small_jobs, Schedule& bins) {
  const double sure_capacity = slow.capacity - slow.margin;
  std::vector<Index> moved;
  for (std::size_t i = 0; i < slow.machines.count; ++i) {
    double work = instance.work(bins[i]);
    for (std::size_t k = small_jobs[i].size(); k-- > 0;) {
      const Index rank = small_jobs[i][k];
      work += instance.jobs.sizes[rank];
      (work <= sure_capacity ? bins[i] : moved).push_back(rank);
    }
  }
  pack_on_extra_machines(instance, moved, sure_capacity, bins);
  keep_richest_machines(instance, slow.machines.count, bins);
  put_most_work_first(instance, bins);
}

std::string related_branch(std::size_t slow_classes) {
  if (slow_classes == 0) return "fast machines only; the guess is in effect the whole solution";
  return "fast machines and " + std::to_string(slow_classes) +
         (slow_classes == 1 ? " slow class" : " slow classes");
}

}  // namespace

std::vector<Shifted> shift_each_bucket(const SchedulingInstance& instance,
                                       const BucketCounts& counts) {
  std::vector<Shifted> shifted;
  for (std::size_t bucket = 0; bucket < counts.size(); ++bucket) {
    std::vector<RoundedJob> jobs;
    // The top stands for top / (1 + e), which each job earns; only ratios of these rewards matter.
    for (const Index rank : std::span(instance.buckets[bucket].ranks).first(counts[bucket])) {
      jobs.push_back({rank, instance.jobs.sizes[rank], instance.buckets[bucket].top});
    }
    if (!jobs.empty()) shifted.push_back(shift_sizes(std::move(jobs), instance.precision()));
  }
  return shifted;
}

std::vector<JobType> kept_types(std::span<const Shifted> buckets) {
  std::vector<RoundedJob> kept;
  for (const Shifted& jobs : buckets) kept.insert(kept.end(), jobs.kept.begin(), jobs.kept.end());
  return types_of(std::move(kept));
}

ShareGrid allotment_grid(const SchedulingInstance& instance, const JobType& type,
                         const MachineClasses& classes, std::size_t place) {
  return {.total = type.ranks.size(),
          .parts = place < classes.fast ? classes.fast : classes.where_large(type.size).size(),
          .precision = instance.precision()};
}

std::optional<std::vector<std::vector<RoundedJob>>> allot(std::span<const JobType> types,
                                                          const MachineClasses& classes,
                                                          std::span<const Allotment> allotments) {
  std::vector<std::vector<RoundedJob>> places(classes.fast + classes.slow.size());
  std::vector<std::size_t> taken(types.size());
  for (const auto& [number, place, count] : allotments) {
    const JobType& type = types[number];
    if (taken[number] + count > type.ranks.size()) return std::nullopt;
    for (std::size_t k = 0; k < count; ++k) {
      places[place].push_back({type.ranks[taken[number]++], type.size, type.reward});
    }
  }
  return places;
}

std::optional<ClassJobs> set_giants_apart(std::span<const RoundedJob> large,
                                          const MachineClass& slow, std::uint64_t precision) {
  std::vector<Index> giants;
  std::vector<RoundedJob> others;
  for (const RoundedJob& job : large) {
    if (slow.is_giant(job.size)) {
      giants.push_back(job.rank);
    } else {
      others.push_back(job);
    }
  }
  const std::size_t machines = slow.machines.count;
  if (large.size() > machines * precision || giants.size() > machines) return std::nullopt;
  const std::size_t others_machines = machines - giants.size();
  return ClassJobs{std::move(giants), sparsify_large_jobs(std::move(others), others_machines,
                                                          slow.capacity, precision)};
}

std::optional<Completed> complete(const SchedulingInstance& instance, const RelatedGuess& guess) {
  const std::vector<JobType> types = kept_types(shift_each_bucket(instance, guess.counts));
  const MachineClasses classes = machine_classes(instance, guess.levels);
  const auto places = allot(types, classes, guess.allotments);
  if (!places) return std::nullopt;

  Schedule schedule(classes.fast);
  for (std::size_t i = 0; i < classes.fast; ++i) {
    for (const RoundedJob& job : (*places)[i]) schedule[i].push_back(job.rank);
  }

  std::vector<Schedule> slow;
  for (std::size_t number = 0; number < classes.slow.size(); ++number) {
    const std::optional<ClassJobs> jobs = set_giants_apart(
        (*places)[classes.fast + number], classes.slow[number], instance.precision());
    std::optional<Schedule> bins =
        jobs ? place_large_jobs(*jobs, number, guess.uses) : std::nullopt;
    if (!bins) return std::nullopt;
    slow.push_back(std::move(*bins));
  }

  if (!slow.empty()) {
    const Schedule small_jobs = assign_small_jobs(
        instance, unplaced_jobs(instance, types, schedule, slow), classes.slow, slow);
    for (std::size_t number = 0; number < slow.size(); ++number) {
      const MachineClass& own = classes.slow[number];
      finish_class(instance, own, std::span(small_jobs).subspan(own.machines.first - classes.fast),
                   slow[number]);
      schedule.insert(schedule.end(), slow[number].begin(), slow[number].end());
    }
  }
  return Completed{std::move(schedule), related_branch(slow.size())};
}

double related_factor(std::uint64_t precision, std::size_t machines) {
  const double inner = 1 / static_cast<double>(precision);
  // Shifting the buckets keeps 1 - e, and the guessed counts of the fast machines lose e.
  if (machines <= 2 * precision * precision * precision) {
    return bucket_factor(precision) / ((1 - inner) * (1 - inner));
  }
  // Smoothing the optimum keeps 1 - e as well. The counts of large jobs lose another e, and their
  // reward shifting and guessed uses each keep 1 - e, before machines are dropped.
  const double placed = ((1 - inner) * (1 - inner)) - (2 * inner);
  return bucket_factor(precision) * (1 + (9 * inner)) / ((1 - inner) * (1 - inner) * placed);
}

}  // namespace normpack::paper::ptas
