#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "api/conflict/variant.hpp"
#include "normpack/run.hpp"

namespace normpack::api {

// Neither is set if the work or the time ran out.
struct Feasibility {
  std::optional<Solution> solution = {};
  bool is_refuted = false;
};

// Asks whether variants of a run's problem have a solution: by auto, on child runs in which
// nothing earns anything. Their work counts in the run's.
class Prober {
 public:
  explicit Prober(Run& run);

  // Begins a round in which each question may take this much work.
  void allow(std::uint64_t work);
  [[nodiscard]] Feasibility ask(const Variant& variant);

  [[nodiscard]] const Run& run() const { return *run_; }
  [[nodiscard]] std::uint64_t allowed() const { return allowed_; }
  // Whether more work might answer a question of this round.
  [[nodiscard]] bool was_cut_short() const { return was_cut_short_; }

 private:
  Run* run_;
  Problem copy_;
  std::uint64_t set_up_work_;
  std::uint64_t allowed_ = 0;
  bool was_cut_short_ = false;
  std::deque<Solution> found_;  // the latest first; one often answers the next question too
};

}  // namespace normpack::api
