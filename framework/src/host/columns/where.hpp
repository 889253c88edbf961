#pragma once

#include <span>
#include <vector>

#include "host/columns/problem_columns.hpp"
#include "normpack/arguments.hpp"

namespace normpack::host {

// A choice matches if its item and its machine both do.
struct Matches {
  std::vector<bool> items;
  std::vector<bool> machines;  // empty in a selection

  [[nodiscard]] std::vector<bool>& side(bool of_machines) { return of_machines ? machines : items; }
  [[nodiscard]] const std::vector<bool>& side(bool of_machines) const {
    return of_machines ? machines : items;
  }
};

// Of the key `where`; all, without it. An option matches only if its machine does. Matching nothing
// is an InputError.
[[nodiscard]] Matches read_where(const Arguments& keys, ProblemColumns& columns);

// The same by job or by machine, from its own columns alone.
[[nodiscard]] std::vector<bool> read_own_where(const Arguments& keys, ProblemColumns& columns,
                                               bool of_machines);
// Their names, each with its place.
[[nodiscard]] std::vector<Value> columns_in_where(const Arguments& keys);

// Those that a scalar or a list holds.
[[nodiscard]] std::span<const Value> one_or_more(const Value& value);

}  // namespace normpack::host
