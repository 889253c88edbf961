#pragma once

#include <ClpEventHandler.hpp>

#include "normpack/stop.hpp"

namespace normpack::coin {

// Ends a simplex method at the first iteration or factorisation after a stop.
class StopEvents final : public ClpEventHandler {
 public:
  explicit StopEvents(const Stop& stop) : stop_(stop) {}

  int event(Event event) override {
    constexpr int halt = 0;
    constexpr int go_on = -1;
    const bool may_halt = event == endOfIteration || event == endOfFactorization;
    return may_halt && stop_.requested() ? halt : go_on;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopEvents(*this); }

 private:
  Stop stop_;
};

}  // namespace normpack::coin
