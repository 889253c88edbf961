#include "presolve/rules/listed_pairs.hpp"

#include <memory>
#include <utility>
#include <vector>

#include "model/derived_rewards.hpp"

namespace normpack::presolve {
namespace {

template <class List>
auto for_each_pair(const List& by_job, std::size_t machines) {
  std::vector<typename List::value_type> by_pair;
  by_pair.reserve(by_job.size() * machines);
  for (const auto& value : by_job) by_pair.insert(by_pair.end(), machines, value);
  return by_pair;
}

std::shared_ptr<const View> view_of_pairs(View view, std::size_t machines) {
  if (view.over != View::Over::used) view.set_sizes(for_each_pair(view.sizes, machines));
  view.item_groups = for_each_pair(view.item_groups, machines);
  view.counts = for_each_pair(view.counts, machines);
  view.item_parts = for_each_pair(view.item_parts, machines);
  return std::make_shared<const View>(std::move(view));
}

RuleRows rows_of_pairs(RuleRows stated, Index machines) {
  for (RuleRow& row : stated.rows) {
    std::vector<RuleRow::Term> terms;
    for (const RuleRow::Term& term : row.terms) {
      const bool is_anywhere = term.machine == RuleRow::any_machine;
      const Index end = is_anywhere ? machines : term.machine + 1;
      for (Index i = is_anywhere ? 0 : term.machine; i < end; ++i) {
        terms.push_back({(term.item * machines) + i, term.coefficient});
      }
    }
    row.terms = std::move(terms);
  }
  return stated;
}

}  // namespace

std::size_t size_with_listed_pairs(const model::Model& model) {
  const std::size_t machines = model.problem->fleet->machines.size();
  std::size_t size = model.problem->sizes.size() * machines;
  for (const NamedRule& rule : model.rules) {
    for (const RuleRow& row : rule.stated->rows) {
      size += row.part_count();
      for (const RuleRow::Term& term : row.terms) {
        size += term.machine == RuleRow::any_machine ? machines : 1;
      }
    }
  }
  return size;
}

Problem with_listed_pairs(const model::Model& model) {
  const Problem& whole = *model.problem;
  auto fleet = std::make_shared<Fleet>(*whole.fleet);
  const auto machines = static_cast<Index>(fleet->machines.size());
  fleet->takes_any_job = false;
  std::vector<Index> jobs;
  for (Index job = 0; job < whole.sizes.size(); ++job) {
    for (Index i = 0; i < machines; ++i) {
      fleet->machines[i].options.push_back(static_cast<Index>(jobs.size()));
      fleet->options.push_back({job, i, job});
      jobs.push_back(job);
    }
  }
  Problem listed;
  listed.ids = for_each_pair(whole.ids, machines);
  listed.sizes = for_each_pair(whole.sizes, machines);
  listed.fleet = std::move(fleet);
  listed.reward = model::reward_through(whole.reward, std::move(jobs));

  std::vector<std::shared_ptr<const View>> views(model.vectors.size());
  for (const model::VectorBudget& budget : model.budgets) {
    Budget& own = listed.budgets.emplace_back(Budget{budget.name, budget.norm, budget.limit});
    if (budget.source == nullptr) continue;
    std::shared_ptr<const View>& view = views[budget.vector];
    if (!view) view = view_of_pairs(model.vectors[budget.vector], machines);
    own = with_view(own, {view, budget.source->limits});
  }
  std::vector<NamedRule> rules;
  rules.reserve(model.rules.size());
  for (const NamedRule& rule : model.rules) {
    rules.push_back(named_rule(listed, rule.name, rows_of_pairs(*rule.stated, machines)));
  }
  set_rules(listed, std::move(rules));
  return listed;
}

}  // namespace normpack::presolve
