#pragma once

#include <cstddef>

#include "paper/scheduling/guessing/configuration_guesses.hpp"
#include "paper/scheduling/guessing/job_set_guesses.hpp"
#include "paper/scheduling/identical/completion.hpp"

namespace normpack::paper::ptas {

// For each set of jobs: the number of lone jobs, then the machines of the richest jobs or the uses
// of configurations.
class IdenticalGuesses final : public JobSetGuesses {
 public:
  IdenticalGuesses(const SchedulingInstance& instance, GuessSearch& search);

  void follow(const Solution& suggestion, GuessSearch& search) override;

 private:
  double begin_placements(const BucketCounts& counts) override;
  void begin_shared_machines(std::size_t lone_jobs);
  [[nodiscard]] bool try_fixed_machines(Choices machines);

  IdenticalGuess guess_;
  ConfigurationGuesses configurations_;
};

}  // namespace normpack::paper::ptas
