#pragma once

#include <vector>

#include "api/config/view_keys.hpp"
#include "host/registry/record.hpp"
#include "host/registry/wiring.hpp"
#include "io/table/wanted_columns.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// The config's list of budgets, which may be left out. The wiring and the list must outlive this.
class BudgetList {
 public:
  // Finds the slips that show before any table is read. The rest of the config reads `wanted`.
  BudgetList(const host::Wiring& wiring, const Value& list, io::WantedColumns wanted);

  [[nodiscard]] const io::WantedColumns& wanted_columns() const { return wanted_; }

  // Reads what each sees from the problem's tables, and records the norms. `top` holds the config's
  // keys.
  void read_views(const Problem& problem, const Arguments& top, host::Record& record);

  // Puts them before any that the problem has brought, so that each keeps its position in the list.
  // This may change the problem's sizes and speeds; see attach_views.
  void add_to(Problem& problem);

 private:
  const host::Wiring* wiring_;
  const Value* list_;
  io::WantedColumns wanted_by_others_;
  io::WantedColumns wanted_;
  std::vector<Budget> budgets_;
  std::vector<host::Made> norms_;  // with no component if it must be made again
  std::vector<ViewAsWritten> views_;
};

}  // namespace normpack::api
