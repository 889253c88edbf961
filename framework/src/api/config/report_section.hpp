#pragma once

#include <vector>

#include "host/registry/wiring.hpp"
#include "io/table/wanted_columns.hpp"
#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "normpack/problem.hpp"

// The section `report`. It is only checked here; the pages read it from the resolved config.
namespace normpack::api {

[[nodiscard]] std::vector<Parameter> report_keys();
[[nodiscard]] std::vector<Parameter> word_keys();  // of report.words

// For fingerprints, since a new title or unit leaves every run as it was.
[[nodiscard]] Value without_report(const Value& config);

class ReportSection {
 public:
  // Checks all that needs no table. The arguments must outlive this.
  ReportSection(const host::Wiring& wiring, const Arguments& top);

  // With the columns to show, so that none is taken for a misspelt other.
  [[nodiscard]] io::WantedColumns added_to(io::WantedColumns wanted) const;
  // An unknown column is an InputError, and a unit for an unknown name a warning.
  void check_names(const Problem& problem) const;

 private:
  const Arguments* top_;
  std::vector<Value> columns_;
  Value units_;
};

}  // namespace normpack::api
