#include "api/config/budgets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <utility>

#include "api/config/each.hpp"
#include "api/config/sections.hpp"
#include "api/config/shared_views.hpp"
#include "host/columns/parts.hpp"
#include "host/registry/argument_state.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "model/exactness.hpp"
#include "model/well_formed.hpp"

namespace normpack::api {
namespace {

std::set<std::string> names_of_own_budgets(const Problem& problem, const Arguments& top) {
  std::set<std::string> names;
  for (const Budget& budget : problem.budgets) {
    if (const auto fault = model::fault_in_view(problem, budget)) top.reject("problem", *fault);
    const bool has_limit = budget.limit >= 0;
    if (budget.norm && has_limit && !budget.name.empty() && names.insert(budget.name).second) {
      continue;
    }
    top.reject("problem",
               fmt::format("the problem type brings a budget {}, which needs a name of its own, a "
                           "norm, and a limit of at least 0",
                           io::in_quotes(budget.name)));
  }
  return names;
}

// An unnamed budget or term goes by its norm, with a number if that name is taken.
std::string free_name(const Value& norm, std::set<std::string>& taken) {
  const std::string& type = norm.shape == Value::Shape::map ? norm.find("type")->text : norm.text;
  std::string name = type;
  for (int number = 2; !taken.insert(name).second; ++number) {
    name = fmt::format("{} {}", type, number);
  }
  return name;
}

void require_exact_sums(const Problem& problem, const Budget& budget, const Value& keys) {
  if (model::compares_exactly(problem, budget)) return;
  io::reject_value(*keys.find("limit"),
                   "a limit that keeps totals below 2^53, past which whole sizes cannot be summed "
                   "exactly; give the sizes in a larger unit");
}

// Each solution that it sees would have an infinite objective, and so seem infeasible.
void require_finite_values(const Norm& norm, const Value& written) {
  try {
    if (norm.is_true_norm() || norm.within(std::array{1e-300}, 1e300)) return;
  } catch (const RunError&) {
    return;  // a run reports a faulty norm
  }
  throw InputError(
      written.where,
      "this norm is infinite for every size above 0, as a gauge is with a total of 0 and "
      "no free size, so it cannot be minimised; make it a budget");
}

host::Made make_norm(host::Wiring wiring, const Value& written, host::NormSetting& setting) {
  wiring.norm_setting = &setting;
  return wiring.make(Norm::kind, written);
}

// Whichever machines the jobs take.
bool has_entry_for_each_job(const ViewAsWritten& read) {
  const View& view = read.view;
  return view.over == View::Over::choices && !read.budget.has_where && view.item_part_count == 1 &&
         view.machine_part_count == 1;
}

// A column of the machines seems a capacity by its name, or by having that of a resource.
void warn_of_unread_capacities(const host::ProblemColumns& columns,
                               const std::vector<ViewAsWritten>& views,
                               const io::WantedColumns& wanted, const io::WantedColumns& by_others,
                               const Arguments& top) {
  std::set<std::string> names{"cap", "limit"};
  for (const ViewAsWritten& each : views) {
    if (each.view.over != View::Over::machines) continue;
    names.insert(io::folded(each.budget.resource));
    if (!wanted.speed) names.insert("speed");
  }
  for (const std::string& heading : columns.unread_machine_columns()) {
    const std::string plain = io::folded(heading);
    if (by_others.named.contains(plain)) continue;
    if (plain.find("capacit") == std::string::npos && !names.contains(plain)) continue;
    top.warn("budgets",
             fmt::format("nothing reads the {} column {}; to divide loads by it, give a budget "
                         "the key capacity: {}",
                         columns.problem().fleet->machine_word, io::in_quotes(heading),
                         io::printable(heading)));
  }
}

}  // namespace

BudgetList::BudgetList(const host::Wiring& wiring, const Arguments& top, io::WantedColumns wanted)
    : wiring_(&wiring), wanted_by_others_(wanted), wanted_(std::move(wanted)) {
  using Shape = Value::Shape;
  const Value& list = top.value("budgets");
  if (list.shape != Shape::empty && list.shape != Shape::list) io::reject_value(list, budget_list);
  for (std::size_t i = 0; i < list.children.size(); ++i) {
    add({&list.children[i], {"budgets", std::to_string(i), "norm"}});
  }
  const Value& terms = top.value("minimize");
  if (terms.shape == Shape::empty) return;
  if (terms.children.empty()) io::reject_value(terms, term_list);
  if (terms.shape == Shape::map) add({&terms, {"minimize", "norm"}, true});
  for (std::size_t i = 0; terms.shape == Shape::list && i < terms.children.size(); ++i) {
    add({&terms.children[i], {"minimize", std::to_string(i), "norm"}, true});
  }
}

void BudgetList::add(Written written) {
  if (const Value* limit = written.is_term ? written.keys->find("limit") : nullptr) {
    throw InputError(limit->where,
                     "a term of minimize has no limit; drop the key, or add a budget with the same "
                     "norm to cap it");
  }
  const std::vector<Parameter> keys = written.is_term ? term_keys() : budget_keys();
  const Arguments::State state(*wiring_, *written.keys, keys);
  const Arguments given(state);
  const std::string name = given.has("name") ? given.text("name") : "";
  if (!name.empty() && std::ranges::count(budgets_, name, &Budget::name) > 0) {
    given.reject("name", fmt::format("an earlier budget{} is also named {}",
                                     written.is_term ? " or term" : "", io::in_quotes(name)));
  }
  add_wanted_columns(given, wanted_);
  if (written.is_term) {
    if (given.has("weight")) written.weight = given.number("weight");
  } else if (!host::has_limit_table(given, "limit")) {
    static_cast<void>(read_single_limit(given));
  }
  constexpr std::size_t many = std::size_t{1} << 32U;
  host::NormSetting stand_in{.entries = {.most = many, .is_fixed = true}};
  host::Wiring silent = *wiring_;
  std::vector<std::string> warnings;
  silent.warnings = &warnings;
  written.norm = make_norm(silent, given.value("norm"), stand_in);
  if (stand_in.was_asked || !warnings.empty()) written.norm = {};
  written_.push_back(std::move(written));
  budgets_.push_back({.name = name, .norm = nullptr});
}

void BudgetList::name_all(const Problem& problem, const Arguments& top) {
  std::set<std::string> taken = names_of_own_budgets(problem, top);
  for (std::size_t i = 0; i < budgets_.size(); ++i) {
    if (budgets_[i].name.empty() || taken.insert(budgets_[i].name).second) continue;
    throw InputError(
        written_[i].keys->find("name")->where,
        "the problem brings a budget that is also named " + io::in_quotes(budgets_[i].name));
  }
  for (std::size_t i = 0; i < budgets_.size(); ++i) {
    if (budgets_[i].name.empty())
      budgets_[i].name = free_name(*written_[i].keys->find("norm"), taken);
  }
}

void BudgetList::read_views(const Problem& problem, const Arguments& top, host::Record& record) {
  const io::ColumnScope scope(wanted_);
  host::ProblemColumns columns(problem);
  const bool serves_all = problem.fleet && !top.has("reward_at_least") &&
                          (top.has("minimize") || objective_of(problem) != nullptr);
  for (std::size_t i = 0; i < budgets_.size(); ++i) {
    Written& written = written_[i];
    const std::vector<Parameter> keys = written.is_term ? term_keys() : budget_keys();
    const Arguments::State state(*wiring_, *written.keys, keys);
    const Arguments given(state);
    const ViewAsWritten& read = views_.emplace_back(read_view(given, columns, !written.is_term));
    host::NormSetting setting{.entries = read.entries};
    if (serves_all && has_entry_for_each_job(read)) setting.entries.is_fixed = true;
    if (!written.norm.component) written.norm = make_norm(*wiring_, given.value("norm"), setting);
    record.add(written.path, std::move(written.norm.record));
    budgets_[i].norm = std::static_pointer_cast<Norm>(written.norm.component);
    if (written.is_term) require_finite_values(*budgets_[i].norm, given.value("norm"));
    budgets_[i].limit = read.limit;
  }
  name_all(problem, top);
  warn_of_unread_capacities(columns, views_, wanted_, wanted_by_others_, top);
}

std::vector<Objective::Term> BudgetList::add_to(Problem& problem) {
  std::vector<Budget>& all = problem.budgets;
  all.insert(all.begin(), budgets_.begin(), budgets_.end());
  std::vector<Objective::Term> terms;
  const auto first_term = std::ranges::count(written_, false, &Written::is_term);
  for (const Written& written : std::span(written_).subspan(first_term)) {
    terms.push_back({{}, written.weight});
  }
  auto place = first_term;
  if (const Objective* brought = objective_of(problem); brought != nullptr && terms.empty()) {
    terms = brought->terms;
    place = std::ssize(all);
    for (const Objective::Term& term : terms) all.push_back(term.measure);
  }
  attach_views(problem, std::move(views_));
  for (Objective::Term& term : terms) {
    term.measure = std::move(all[place]);
    all.erase(all.begin() + place);
  }
  for (std::ptrdiff_t i = 0; i < first_term; ++i)
    require_exact_sums(problem, all[i], *written_[i].keys);
  if (const auto fault = model::fault_in_size_totals(problem)) throw InputError(*fault);
  return terms;
}

}  // namespace normpack::api
