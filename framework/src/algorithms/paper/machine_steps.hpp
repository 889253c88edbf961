#pragma once

#include "normpack/arguments.hpp"
#include "normpack/problem.hpp"

// Steps that the paper's algorithms for scheduling have in common.
namespace normpack {

// For a factory: refuses a fleet that lists its options.
void require_any_job_anywhere(const Arguments& arguments);

// For a factory: refuses that too, and a fleet whose speeds differ.
void require_identical_machines(const Arguments& arguments);

}  // namespace normpack
