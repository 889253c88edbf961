#include "api/solve/fingerprint.hpp"

#include <boost/container_hash/hash.hpp>
#include <filesystem>
#include <functional>
#include <string>
#include <utility>

#include "api/config/config_text.hpp"
#include "api/config/report_section.hpp"
#include "api/config/run_settings.hpp"
#include "api/results/recorded_config.hpp"
#include "io/files/read_file.hpp"
#include "normpack/normpack.hpp"
#include "normpack/rule.hpp"
#include "normpack/signed_rewards.hpp"
#include "run/work_limit.hpp"

namespace normpack::api {
namespace {

// Its keys are in no part's record.
void add_view(std::size_t& hash, const BudgetView& own) {
  const View& view = *own.view;
  const auto add = [&](const auto&... lists) {
    (boost::hash_combine(hash, boost::hash_range(lists.begin(), lists.end())), ...);
  };
  add(view.sizes, view.counts_on, view.capacities, view.bases, view.item_groups,
      view.machine_groups, view.counts, view.item_parts, view.machine_parts);
  for (const auto& [part, limit] : own.limits) {
    boost::hash_combine(hash, part);
    boost::hash_combine(hash, limit);
  }
  boost::hash_combine(hash, static_cast<int>(view.over));
  boost::hash_combine(hash, view.divides_by_speed);
}

void add_rule(std::size_t& hash, const NamedRule& rule) {
  const auto add = [&](const auto&... values) { (boost::hash_combine(hash, values), ...); };
  const auto all = [](const auto& list) { return boost::hash_range(list.begin(), list.end()); };
  add(all(rule.name), all(rule.stated->kept_open));
  const MachineParts* last = nullptr;  // rows share them
  for (const RuleRow& row : rule.stated->rows) {
    add(row.range.lowest, row.range.highest, row.terms.size());
    for (const TotalRange& range : row.ranges) add(range.lowest, range.highest);
    for (const RuleRow::Term& term : row.terms) add(term.item, term.coefficient, term.machine);
    if (row.machines && row.machines.get() != last) {
      add(all(row.machines->parts), all(row.machines->factors));
    }
    last = row.machines.get();
  }
}

}  // namespace

std::uint64_t fingerprint_of(const Config& config) {
  const std::hash<std::string> of_text;
  std::size_t hash = of_text(std::string(version()));
  for (const WiredPart& part : config.parts) {
    boost::hash_combine(hash, of_text(json_of(part.written)));
  }
  const Problem& problem = *config.problem;
  boost::hash_range(hash, problem.sizes.begin(), problem.sizes.end());
  const SolverOptions& options = config.options;
  for (const double setting : {options.epsilon, options.gap, options.time_limit}) {
    boost::hash_combine(hash, setting);
  }
  if (const std::uint64_t most_work = run::work_limit_of(*config.algorithm);
      most_work < unlimited_work) {
    boost::hash_combine(hash, most_work);
  }
  for (const Budget& budget : problem.budgets) {
    boost::hash_combine(hash, budget.limit);
    if (const BudgetView* view = view_of(budget)) add_view(hash, *view);
  }
  // A budget's `capacity` may have become the speeds.
  if (problem.fleet) {
    for (const Machine& machine : problem.fleet->machines) boost::hash_combine(hash, machine.speed);
  }
  for (const double reward : signed_rewards_of(*problem.reward)) boost::hash_combine(hash, reward);
  if (const Objective* objective = objective_of(problem)) {
    for (const Objective::Term& term : objective->terms) {
      boost::hash_combine(hash, term.weight);
      if (const BudgetView* view = view_of(term.measure)) add_view(hash, *view);
    }
    boost::hash_combine(hash, objective->reward_at_least.value_or(-1));
  }
  for (const NamedRule& rule : rules_of(problem)) add_rule(hash, rule);
  const std::string config_file = settings_of(*config.algorithm).config_file;
  for (const std::string& file : config.files_read) {
    std::error_code ignored;
    if (!std::filesystem::is_regular_file(file, ignored)) continue;
    std::string bytes = io::read_file(file);
    if (file == config_file) bytes = json_of(without_report(parse_config(std::move(bytes), file)));
    boost::hash_combine(hash, of_text(bytes));
  }
  return hash;
}

}  // namespace normpack::api
