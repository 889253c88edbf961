#include "jobs.hpp"

namespace normpack::rules {

Jobs::Jobs(const Problem& problem) : fleet_(problem.fleet) {
  if (!fleet_) item_ids_ = problem.ids;
  if (!has_options()) return;
  options_.resize(ids().size());
  for (Index item = 0; item < fleet_->options.size(); ++item) {
    options_[fleet_->job_of(item)].push_back(item);
  }
}

void Jobs::add_terms(Index job, double coefficient, RuleRow& row) const {
  if (!has_options()) {
    row.terms.push_back({job, coefficient});
    return;
  }
  for (const Index item : options_[job]) row.terms.push_back({item, coefficient});
}

std::optional<RuleRow::Term> Jobs::term_on(Index job, Index machine) const {
  if (!has_options()) return RuleRow::Term{.item = job, .machine = machine};
  for (const Index item : options_[job]) {
    if (fleet_->options[item].machine == machine) return RuleRow::Term{.item = item};
  }
  return std::nullopt;
}

std::vector<Index> Jobs::machines_in(const Solution& solution) const {
  std::vector<Index> machines(ids().size(), unserved);
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index item = solution.items[k];
    machines[job_of(item)] = fleet_ ? solution.machines[k] : 0;
  }
  return machines;
}

}  // namespace normpack::rules
