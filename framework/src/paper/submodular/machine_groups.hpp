#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "normpack/oracles/maximisers.hpp"
#include "paper/search/guess_search.hpp"

// The completion of submodular_bicriteria. A machine's work is the total size of its jobs, whatever
// its speed. The optimum may be taken to give more work to faster machines.
namespace normpack::paper::submodular {

// Machines that share a guessed work. They are counted from the fastest, and from 0.
struct MachineGroup {
  std::size_t first = 0;
  std::size_t count = 1;
  std::size_t model = 0;  // the machine whose work in the optimum is guessed
};

// Groups of 1, 2, 4 and so on, each modelled on its first machine.
[[nodiscard]] std::vector<MachineGroup> identical_groups(std::size_t machine_count);
// Single machines up to the first steady position, then the machines up to each further position,
// modelled on the last of them. The optimum fits those works after losing a factor of 1 + 2 e.
[[nodiscard]] std::vector<MachineGroup> related_groups(std::size_t machine_count,
                                                       std::uint64_t precision);

struct GroupedInstance {
  std::vector<Index> jobs;  // that have a size, earn something and fit the fastest machine
  std::vector<Index>
      weightless;               // the jobs of size 0 that earn something; they join every solution
  std::vector<Index> machines;  // their numbers in the fleet, fastest first
  std::vector<MachineGroup> groups;
  bool is_identical = true;
};

struct GroupWork {
  double work = 0;
  bool is_negligible = false;  // then related machines pass their jobs to the fastest one

  bool operator==(const GroupWork&) const = default;
};

// Gives each group in turn the maximiser's choice of the remaining jobs that are at most its work,
// up to its machines' total. No machine gets more than twice the work.
class GroupFiller {
 public:
  GroupFiller(const GroupedInstance& instance, const KnapsackMaximiser& maximiser, double epsilon,
              GuessSearch& search)
      : instance_(&instance), maximiser_(&maximiser), epsilon_(epsilon), search_(&search) {}

  struct Filled {
    Solution solution;
    bool certain = true;  // whether the maximiser's factor held for every group
  };
  // One work for each group. Groups whose works, and those before, are as last time are kept.
  [[nodiscard]] Filled fill(std::span<const GroupWork> works, std::uint64_t most_work_per_group);

 private:
  struct Chosen {
    GroupWork work;
    GainAnswer answer;
  };
  [[nodiscard]] GainAnswer choose(const MachineGroup& group, double work,
                                  std::span<const Index> held, std::uint64_t most_work);
  void spread(std::vector<Index> jobs, const MachineGroup& group, Solution& solution) const;

  const GroupedInstance* instance_;
  const KnapsackMaximiser* maximiser_;
  double epsilon_;
  GuessSearch* search_;
  std::vector<Chosen> chosen_;
};

}  // namespace normpack::paper::submodular
