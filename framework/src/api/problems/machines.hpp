#pragma once

#include <string>
#include <vector>

#include "api/problems/id_index.hpp"
#include "normpack/arguments.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// With the ids 1, 2 and so on.
[[nodiscard]] std::vector<Machine> counted_machines(const Value& count);

// From the table `machines`, with their speeds.
[[nodiscard]] std::vector<Machine> listed_machines(const Table& table, const Arguments& arguments);

// They all have speed 1. No ids at all is an InputError at `key`.
[[nodiscard]] std::vector<Machine> machines_named(const std::vector<std::string>& ids,
                                                  const Arguments& arguments,
                                                  const std::string& key);

// From the table's column `speed`, if it has one and a budget divides by it.
void read_speeds(std::vector<Machine>& machines, const Table& table);

// From `system` and `systems`, for machines that have their options among the problem's items.
void read_systems(std::vector<Machine>& machines, const Arguments& arguments,
                  const IdIndex& id_index, const Problem& problem);

// Norms take finite entries, so no machine's load may overflow, whatever it holds.
void require_finite_loads(const Arguments& arguments, const std::string& key,
                          const Problem& problem);

}  // namespace normpack::api
