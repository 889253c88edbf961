#pragma once

#include "normpack/arguments.hpp"
#include "normpack/component.hpp"

// For the factories of the paper's algorithms, which refuse a problem that they do not serve.
namespace normpack::paper {

void require_additive_reward(const Arguments& arguments);
void require_no_system(const Arguments& arguments);
void require_true_norms(const Arguments& arguments);

// Of a problem with a fleet. Identical machines take any job too.
void require_any_job_anywhere(const Arguments& arguments);
void require_identical_machines(const Arguments& arguments);

}  // namespace normpack::paper
