#pragma once

#include <vector>

#include "api/problems/id_index.hpp"
#include "io/table/join.hpp"
#include "normpack/arguments.hpp"

// The three ways to say which jobs may go on which machines.
namespace normpack::api {

// One row for each allowed pair.
struct OptionRows {
  std::vector<Index> jobs;  // by row, as is the next
  std::vector<Index> machines;
  io::Join columns;  // the pair's own; those of the table of jobs are not yet added
};

// The key `radius` with room for rounding, or infinity.
[[nodiscard]] double longest_distance(const Arguments& arguments);

// From the table `options`.
[[nodiscard]] OptionRows options_from_pairs(const Arguments& arguments, IdIndex& jobs,
                                            IdIndex& machines);

// From the matrices `sizes` and `rewards`.
[[nodiscard]] OptionRows options_from_matrices(const Arguments& arguments, IdIndex& jobs,
                                               IdIndex& machines);

// From the coordinates in the tables of jobs and machines, with `distance`, `radius` and `weight`.
[[nodiscard]] OptionRows options_from_coordinates(const Arguments& arguments, const IdIndex& jobs,
                                                  const IdIndex& machines);

// The key `nearest`, or else more than there can be.
[[nodiscard]] std::size_t most_nearest(const Arguments& arguments);

}  // namespace normpack::api
