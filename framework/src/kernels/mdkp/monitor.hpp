#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "normpack/component.hpp"

namespace normpack::kernels::mdkp {

// The caller's side of a search: it keeps the incumbent, judges what is feasible, counts the work
// and asks for a stop. Profits are in its own units.
class Monitor {
 public:
  virtual ~Monitor() = default;

  // A part of the search with no higher bound is of no interest.
  [[nodiscard]] virtual double cutoff() const = 0;
  // Rising items that fit, or miss by no more than rounding. A search assumes nothing about whether
  // they are accepted.
  virtual void offer(std::span<const Index> items) = 0;

  void spend(std::uint64_t work) {
    constexpr std::uint64_t work_between_reports = 200'000;
    work_ += work;
    if (work_ - reported_ >= work_between_reports) flush();
  }
  void flush() { is_stopped_ = report(work_ - std::exchange(reported_, work_)); }
  [[nodiscard]] std::uint64_t work() const { return work_; }
  [[nodiscard]] bool is_stopped() const { return is_stopped_; }

 private:
  // Takes the work since the last call, and says whether to stop.
  virtual bool report(std::uint64_t work) = 0;

  std::uint64_t work_ = 0;
  std::uint64_t reported_ = 0;
  bool is_stopped_ = false;
};

}  // namespace normpack::kernels::mdkp
