#pragma once

#include <map>
#include <vector>

#include "normpack/fleet.hpp"

namespace normpack::mip {

// The machines before this one that could swap all their jobs with it and change nothing.
struct SymmetricMachines {
  Index earlier = 0;   // how many there are
  Index previous = 0;  // the last of them, if any
};

// By machine. Only machines that take any job are compared.
[[nodiscard]] inline std::vector<SymmetricMachines> symmetric_machines_in(const Fleet& fleet) {
  std::vector<SymmetricMachines> symmetric(fleet.machines.size());
  std::map<double, SymmetricMachines> by_speed;
  for (Index i = 0; fleet.takes_any_job && i < symmetric.size(); ++i) {
    SymmetricMachines& so_far = by_speed[fleet.machines[i].speed];
    symmetric[i] = so_far;
    so_far = {.earlier = so_far.earlier + 1, .previous = i};
  }
  return symmetric;
}

}  // namespace normpack::mip
