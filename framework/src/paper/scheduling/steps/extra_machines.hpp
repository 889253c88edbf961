#pragma once

#include <cstddef>
#include <span>

#include "paper/scheduling/steps/scheduling_instance.hpp"

// Jobs that have no place go on imaginary machines for a while. There are few of those, so keeping
// only the richest machines in the end loses little.
namespace normpack::paper::ptas {

void add_a_machine_for_each(std::span<const Index> ranks, Schedule& bins);

// Each new machine but the last is filled to within one job of the capacity.
void pack_on_extra_machines(const SchedulingInstance& instance, std::span<const Index> ranks,
                            double capacity, Schedule& bins);

// Leaves at most `count` bins, richest first.
void keep_richest_machines(const SchedulingInstance& instance, std::size_t count, Schedule& bins);

}  // namespace normpack::paper::ptas
