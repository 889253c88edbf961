#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "normpack/rule.hpp"

namespace normpack::rules {

// A problem's jobs, or a selection's items, with the choices that serve each.
class Jobs {
 public:
  static constexpr Index unserved = RuleRow::any_machine;

  explicit Jobs(const Problem& problem);

  [[nodiscard]] const std::vector<std::string>& ids() const {
    return fleet_ ? fleet_->job_ids : item_ids_;
  }
  [[nodiscard]] std::string noun() const { return fleet_ ? fleet_->job_word : "item"; }
  [[nodiscard]] std::string verb() const { return fleet_ ? "served" : "chosen"; }
  [[nodiscard]] Index job_of(Index item) const { return fleet_ ? fleet_->job_of(item) : item; }
  // Such as "job 'backup'".
  [[nodiscard]] std::string name_of(Index job) const { return noun() + " '" + ids()[job] + "'"; }
  [[nodiscard]] std::string name_of_machine(Index machine) const {
    return fleet_->machine_word + " '" + fleet_->machines[machine].id + "'";
  }

  // Terms that total `coefficient` if the job is served.
  void add_terms(Index job, double coefficient, RuleRow& row) const;
  // The term that is 1 if the job is on that machine, unless the pair is not allowed.
  [[nodiscard]] std::optional<RuleRow::Term> term_on(Index job, Index machine) const;
  // By job: its machine, 0 for a chosen item, or `unserved`.
  [[nodiscard]] std::vector<Index> machines_in(const Solution& solution) const;

 private:
  [[nodiscard]] bool has_options() const { return fleet_ && !fleet_->takes_any_job; }

  std::shared_ptr<const Fleet> fleet_;
  std::vector<std::string> item_ids_;
  std::vector<std::vector<Index>> options_;  // by job
};

}  // namespace normpack::rules
