#pragma once

#include "auto/fleet/fleet_model.hpp"

namespace normpack::automatic {

// Fills in what the job list says of the machine's system. A part that lists no rows gets one for
// its rank, and the rows that some promising sets break.
void describe_system(EligibleJobs& eligible, const Machine& machine, const Stop& stop);

}  // namespace normpack::automatic
