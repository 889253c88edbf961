#pragma once

#include <vector>

#include "normpack/problem.hpp"

namespace normpack::model {

// What a reward of the jobs served sees of a fleet with options.
struct JobsAsItems {
  // An item for each job that has an option; the other jobs' ids are known. Its table has the
  // columns in which each job's options agree, so that no option speaks for another.
  Problem problem;
  std::vector<Index> item_of_option;
};

[[nodiscard]] JobsAsItems jobs_as_items(const Problem& with_options);

}  // namespace normpack::model
