#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "normpack/arguments.hpp"
#include "paper/buckets/bucket_guesses.hpp"
#include "paper/search/guessing_algorithm.hpp"

namespace normpack::paper {

// An algorithm's own parameters, followed by `inner_epsilon`, `order` and `stop`.
[[nodiscard]] std::vector<Parameter> with_bucket_parameters(std::vector<Parameter> own = {});

// The factor of a completion, times what the buckets lose at the `precision` that was asked for.
[[nodiscard]] Factor bucket_promise(double completion_factor,
                                    std::optional<std::uint64_t> precision);

// An algorithm that guesses how many items the optimum has in each bucket of similar rewards. Such
// algorithms differ only in their completion.
class BucketScheme : public GuessingAlgorithm {
 public:
  [[nodiscard]] std::optional<Factor> factor() const final { return promise(); }

 protected:
  explicit BucketScheme(const Arguments& arguments);

 private:
  void guess(parallel::Worker& worker) const final;

  [[nodiscard]] virtual double completion_factor() const = 0;
  // The arguments outlive the completion.
  [[nodiscard]] virtual BucketCompletion completion(const presolve::Candidates& candidates,
                                                    const RewardBuckets& buckets,
                                                    GuessSearch& search) const = 0;

  [[nodiscard]] Factor promise() const { return bucket_promise(completion_factor(), precision_); }

  SearchSettings settings_;
  std::optional<std::uint64_t> precision_;
};

}  // namespace normpack::paper
