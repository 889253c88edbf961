#pragma once

#include <vector>

#include "api/config/view_keys.hpp"
#include "host/registry/record.hpp"
#include "host/registry/wiring.hpp"
#include "io/table/wanted_columns.hpp"
#include "normpack/objective.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// The config's budgets and the terms of its objective; either may be left out. A term is read as a
// budget with no limit. The wiring and the config must outlive this.
class BudgetList {
 public:
  // Finds the slips that show before any table is read. `top` holds the config's keys, and the rest
  // of the config reads `wanted`.
  BudgetList(const host::Wiring& wiring, const Arguments& top, io::WantedColumns wanted);

  [[nodiscard]] const io::WantedColumns& wanted_columns() const { return wanted_; }

  // Reads what each sees from the problem's tables, and records the norms.
  void read_views(const Problem& problem, const Arguments& top, host::Record& record);

  // Puts the budgets before any that the problem has brought, so that each keeps its position in
  // the list. Returns the terms, or else those that it has brought. This may change the problem's
  // sizes and speeds; see attach_views.
  [[nodiscard]] std::vector<Objective::Term> add_to(Problem& problem);

 private:
  struct Written {
    const Value* keys;
    std::vector<std::string> path;  // of its norm in the config
    bool is_term = false;
    double weight = 1;
    host::Made norm = {};  // with no component if it must be made again
  };

  void add(Written written);
  void name_all(const Problem& problem, const Arguments& top);

  const host::Wiring* wiring_;
  io::WantedColumns wanted_by_others_;
  io::WantedColumns wanted_;
  std::vector<Written> written_;  // the budgets first
  std::vector<Budget> budgets_;   // one for each of those
  std::vector<ViewAsWritten> views_;
};

}  // namespace normpack::api
