#pragma once

#include <string>
#include <vector>

#include "host/registry/record.hpp"
#include "host/registry/wiring.hpp"
#include "io/table/wanted_columns.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {

// The config's list of rules, which may be left out. The wiring must outlive this.
class RuleList {
 public:
  // Finds the slips that show before any table is read.
  RuleList(const host::Wiring& wiring, const Value& list);

  // Any word in a rule may name a column.
  [[nodiscard]] const io::WantedColumns& wanted_columns() const { return wanted_; }

  // Puts them before any that the problem has brought. It must be the wiring's, with its budgets.
  void add_to(Problem& problem, host::Record& record) const;

 private:
  struct Written {
    Value component;
    Value name;  // empty if it has none
  };

  [[nodiscard]] std::vector<std::string> names_in(const Problem& problem) const;

  const host::Wiring* wiring_;
  io::WantedColumns wanted_;
  std::vector<Written> rules_;
};

}  // namespace normpack::api
