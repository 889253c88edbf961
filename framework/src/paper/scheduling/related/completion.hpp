#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "paper/scheduling/related/machine_classes.hpp"
#include "paper/scheduling/steps/configurations.hpp"

namespace normpack::paper::ptas {

// Some jobs of one type go to a fast machine, or as large jobs to a slow class.
struct Allotment {
  std::size_t type = 0;
  std::size_t place = 0;  // the slow classes are numbered after the fast machines
  std::size_t count = 0;
};

// A guess about a nearly optimal schedule in which all machines of a slow group have one capacity.
struct RelatedGuess {
  BucketCounts counts;
  std::vector<std::size_t> levels = {};  // of capacity, for each slow group but the last
  std::vector<Allotment> allotments = {};
  std::vector<ConfigurationUse> uses = {};
};

// The chosen jobs of each bucket, counted at one reward and shifted to at most 2 / e sizes. The e
// of them that are set aside are dropped.
[[nodiscard]] std::vector<Shifted> shift_each_bucket(const SchedulingInstance& instance,
                                                     const BucketCounts& counts);
[[nodiscard]] std::vector<JobType> kept_types(std::span<const Shifted> buckets);

// The counts of a type that can be guessed for a place. Those of all fast machines together lose at
// most e of the type, and so do those of all slow classes.
[[nodiscard]] ShareGrid allotment_grid(const SchedulingInstance& instance, const JobType& type,
                                       const MachineClasses& classes, std::size_t place);

// The jobs of each place. Nothing if a type runs out.
[[nodiscard]] std::optional<std::vector<std::vector<RoundedJob>>> allot(
    std::span<const JobType> types, const MachineClasses& classes,
    std::span<const Allotment> allotments);

// The large jobs of a slow class. A giant one leaves no room for another, and gets its own machine.
struct ClassJobs {
  std::vector<Index> giants;
  LargeJobs others;
};

// Nothing if the class cannot hold that many.
[[nodiscard]] std::optional<ClassJobs> set_giants_apart(std::span<const RoundedJob> large,
                                                        const MachineClass& slow,
                                                        std::uint64_t precision);

// Nothing if the guess asks for more machines or jobs than there are.
[[nodiscard]] std::optional<Completed> complete(const SchedulingInstance& instance,
                                                const RelatedGuess& guess);

// optimum <= this x the reward of the right guess.
[[nodiscard]] double related_factor(std::uint64_t precision, std::size_t machines);

}  // namespace normpack::paper::ptas
