#pragma once

#include <algorithm>
#include <cmath>

namespace normpack::automatic {

// A constraint that a search may break, at a penalty of its weight for each unit.
struct WeightedRow {
  void adapt(bool is_broken, double broken, double satisfied) {
    weight =
        std::clamp(weight * (is_broken ? broken : satisfied), least_weight, 1e6 * least_weight);
  }

  double used = 0;
  double capacity = HUGE_VAL;
  double weight = 1;
  double least_weight = 0;
};

}  // namespace normpack::automatic
