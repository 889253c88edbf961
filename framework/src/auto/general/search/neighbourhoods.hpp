#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "auto/general/columns.hpp"
#include "auto/general/guide.hpp"
#include "base/quick_random.hpp"
#include "mip/formulation/formulation.hpp"

namespace normpack::automatic {

enum class NeighbourhoodKind : std::uint8_t {
  jobs,      // on many machines
  machines,  // few enough that all their jobs are free
  group      // the jobs or machines of a few groups, or parts, of one vector
};

// Draws large neighbourhoods of a run's incumbent, or of its nearest miss. A kind limits the
// machines and the jobs. Of those jobs, the ones that lose least by a change are freed, by the
// guide's reduced costs plus noise, and each gets its own place and its best few others. A draw
// costs O(columns), or O(jobs x its machines) where jobs may go anywhere.
class NeighbourhoodPicker {
 public:
  // All must outlive it, and there must be a column.
  NeighbourhoodPicker(Run& run, const Constraints& constraints, const Columns& columns,
                      const Guide& guide);

  // Those that differ on this model.
  [[nodiscard]] std::vector<NeighbourhoodKind> kinds() const;
  // With about that many free choices. It counts its work in the run.
  [[nodiscard]] mip::Neighbourhood pick(const Solution& centre, NeighbourhoodKind kind,
                                        std::size_t size);

 private:
  struct Place {
    Index item = absent_item;  // if the job is left out
    Index machine = 0;
    double reduced_cost = 0;
  };
  struct Grouping {
    std::span<const Index> numbers;
    bool is_of_machines = false;
  };

  void read_centre(const Solution& centre);
  void mark_broken_rows(const Solution& centre);
  void add_machine(Index machine);
  [[nodiscard]] bool has_enough_machines(std::size_t size) const;
  [[nodiscard]] Index related_machine();
  void add_few_machines(std::size_t size);
  void add_many_machines(std::size_t size);
  void add_machine_groups(std::span<const Index> groups, std::size_t size);
  void limit_to_item_groups(std::span<const Index> groups, std::size_t size);
  // On the machines of the draw, or on the rest.
  void list_other_places(Index job, bool is_inside);
  [[nodiscard]] double noise();
  // Placed jobs and others, each with the first to free at the back.
  [[nodiscard]] std::pair<std::vector<Index>, std::vector<Index>> rank_jobs();
  void free_job(Index job, Solution& free);

  Run* run_;
  const Constraints* constraints_;
  const Columns* columns_;
  const Guide* guide_;
  bool takes_any_job_;
  std::vector<Grouping> groupings_;
  double mean_reward_ = 0;  // of the magnitudes
  base::QuickRandom random_;

  // Of the draw in hand.
  std::vector<Place> held_;      // by job
  std::vector<bool> is_urgent_;  // by job: whether it is in a broken row, and so is freed first
  std::vector<std::size_t> job_counts_;  // by machine
  std::vector<Index> machines_;
  std::vector<bool> has_machine_;
  std::vector<bool> has_item_;    // empty for all
  std::vector<Place> places_;     // of one job
  double spread_ = 0;             // of the noise
  std::size_t other_places_ = 0;  // that a freed job gets
  std::uint64_t steps_ = 0;
};

}  // namespace normpack::automatic
