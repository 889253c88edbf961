#include "api/config/budgets.hpp"

#include <fmt/core.h>

#include <set>
#include <string>
#include <utility>

#include "api/config/sections.hpp"
#include "api/config/shared_views.hpp"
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

// An unnamed budget goes by its norm, with a number if that name is taken.
void name_the_unnamed(std::vector<Budget>& budgets, const Value& list,
                      std::set<std::string> taken) {
  for (std::size_t i = 0; i < budgets.size(); ++i) {
    if (!budgets[i].name.empty()) continue;
    const Value& norm = *list.children[i].find("norm");
    const std::string& type = norm.shape == Value::Shape::map ? norm.find("type")->text : norm.text;
    std::string name = type;
    for (int number = 2; !taken.insert(name).second; ++number) {
      name = fmt::format("{} {}", type, number);
    }
    budgets[i].name = name;
  }
}

void require_exact_sums(const Problem& problem, const Value& list) {
  for (std::size_t i = 0; i < list.children.size(); ++i) {
    if (model::compares_exactly(problem, problem.budgets[i])) continue;
    io::reject_value(
        *list.children[i].find("limit"),
        "a limit that keeps totals below 2^53, past which whole sizes cannot be summed "
        "exactly; give the sizes in a larger unit");
  }
  if (const auto fault = model::fault_in_size_totals(problem)) throw InputError(*fault);
}

void name_all(std::vector<Budget>& budgets, const Problem& problem, const Arguments& top) {
  const Value& list = top.value("budgets");
  std::set<std::string> taken = names_of_own_budgets(problem, top);
  for (std::size_t i = 0; i < budgets.size(); ++i) {
    if (budgets[i].name.empty() || taken.insert(budgets[i].name).second) continue;
    throw InputError(
        list.children[i].find("name")->where,
        "the problem brings a budget that is also named " + io::in_quotes(budgets[i].name));
  }
  name_the_unnamed(budgets, list, std::move(taken));
}

host::Made make_norm(host::Wiring wiring, const Value& written, host::NormSetting& setting) {
  wiring.norm_setting = &setting;
  return wiring.make(Norm::kind, written);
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

BudgetList::BudgetList(const host::Wiring& wiring, const Value& list, io::WantedColumns wanted)
    : wiring_(&wiring), list_(&list), wanted_by_others_(wanted), wanted_(std::move(wanted)) {
  if (list.shape == Value::Shape::empty) return;
  if (list.shape != Value::Shape::list) io::reject_value(list, budget_list);
  const std::vector<Parameter> keys = budget_keys();
  std::set<std::string> names;
  for (const Value& entry : list.children) {
    const Arguments::State state(wiring, entry, keys);
    const Arguments budget(state);
    const std::string name = budget.has("name") ? budget.text("name") : "";
    if (!name.empty() && !names.insert(name).second) {
      budget.reject("name", "an earlier budget is also named " + io::in_quotes(name));
    }
    add_wanted_columns(budget, wanted_);
    constexpr std::size_t many = std::size_t{1} << 32U;
    host::NormSetting stand_in{.entries = {.most = many, .is_fixed = true}};
    host::Wiring silent = wiring;
    std::vector<std::string> warnings;
    silent.warnings = &warnings;
    norms_.push_back(make_norm(silent, budget.value("norm"), stand_in));
    if (stand_in.was_asked || !warnings.empty()) norms_.back() = {};
    budgets_.push_back({.name = name, .norm = nullptr});
  }
}

void BudgetList::read_views(const Problem& problem, const Arguments& top, host::Record& record) {
  const std::vector<Parameter> keys = budget_keys();
  const io::ColumnScope scope(wanted_);
  host::ProblemColumns columns(problem);
  for (std::size_t i = 0; i < budgets_.size(); ++i) {
    const Arguments::State state(*wiring_, list_->children[i], keys);
    const Arguments budget(state);
    const ViewAsWritten& read = views_.emplace_back(read_view(budget, columns));
    host::NormSetting setting{.entries = read.entries};
    if (!norms_[i].component) norms_[i] = make_norm(*wiring_, budget.value("norm"), setting);
    record.add({"budgets", std::to_string(i), "norm"}, std::move(norms_[i].record));
    budgets_[i].norm = std::static_pointer_cast<Norm>(norms_[i].component);
    budgets_[i].limit = read.limit;
  }
  name_all(budgets_, problem, top);
  warn_of_unread_capacities(columns, views_, wanted_, wanted_by_others_, top);
}

void BudgetList::add_to(Problem& problem) {
  problem.budgets.insert(problem.budgets.begin(), budgets_.begin(), budgets_.end());
  attach_views(problem, std::move(views_));
  require_exact_sums(problem, *list_);
}

}  // namespace normpack::api
