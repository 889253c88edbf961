#pragma once

#include "host/columns/problem_columns.hpp"
#include "io/table/wanted_columns.hpp"
#include "normpack/arguments.hpp"
#include "normpack/view.hpp"

// The keys beside `norm` that say what it sees.
namespace normpack::api {

// Checks what can be checked without the tables, and adds the columns that the keys read.
void add_wanted_columns(const Arguments& keys, io::WantedColumns& wanted);

struct ViewAsWritten {
  View view;          // in its simplest form, with sizes of its own
  BudgetView budget;  // with no view and no key yet
  double limit = 0;
  EntryCount entries = {};
};

[[nodiscard]] ViewAsWritten read_view(const Arguments& keys, host::ProblemColumns& columns,
                                      bool has_limit);

}  // namespace normpack::api
