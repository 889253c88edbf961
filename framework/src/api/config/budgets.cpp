#include "api/config/budgets.hpp"

#include <fmt/core.h>

#include <cmath>
#include <set>
#include <string>
#include <utility>

#include "api/config/sections.hpp"
#include "host/registry/argument_state.hpp"
#include "io/text/wording.hpp"
#include "model/exactness.hpp"

namespace normpack::api {
namespace {

std::set<std::string> names_of_own_budgets(const Problem& problem, const Arguments& top) {
  std::set<std::string> names;
  for (const Budget& budget : problem.budgets) {
    const bool has_limit = std::isfinite(budget.limit) && budget.limit >= 0;
    if (budget.norm && has_limit && !budget.name.empty() && names.insert(budget.name).second) {
      continue;
    }
    top.reject("problem",
               fmt::format("the problem type brings a budget {}, which needs a name of its own, a "
                           "norm, and a finite limit of at least 0",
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

}  // namespace

std::vector<Budget> read_budgets(const host::Wiring& wiring, const Value& list, host::Record& top) {
  if (list.shape == Value::Shape::empty) return {};
  if (list.shape != Value::Shape::list || list.children.empty())
    io::reject_value(list, budget_list);
  const std::vector<Parameter> keys = budget_keys();
  std::vector<Budget> budgets;
  std::set<std::string> names;
  for (const Value& entry : list.children) {
    const Arguments::State state(wiring, entry, keys);
    const Arguments budget(state);
    const std::string name = budget.has("name") ? budget.text("name") : "";
    if (!name.empty() && !names.insert(name).second) {
      budget.reject("name", "an earlier budget is also named " + io::in_quotes(name));
    }
    host::Made norm = wiring.make(Norm::kind, budget.value("norm"));
    top.add({"budgets", std::to_string(budgets.size()), "norm"}, std::move(norm.record));
    budgets.push_back(
        {name, std::static_pointer_cast<Norm>(norm.component), budget.number("limit")});
  }
  return budgets;
}

void add_budgets(Problem& problem, std::vector<Budget> budgets, const Arguments& top) {
  const Value& list = top.value("budgets");
  if (budgets.empty() && problem.budgets.empty()) {
    throw InputError({list.where.file, list.where.line, ""},
                     fmt::format("the key 'budgets' is missing, and this problem brings none of "
                                 "its own; expected {}",
                                 budget_list));
  }
  std::set<std::string> taken = names_of_own_budgets(problem, top);
  for (std::size_t i = 0; i < budgets.size(); ++i) {
    if (budgets[i].name.empty() || taken.insert(budgets[i].name).second) continue;
    throw InputError(
        list.children[i].find("name")->where,
        "the problem brings a budget that is also named " + io::in_quotes(budgets[i].name));
  }
  name_the_unnamed(budgets, list, std::move(taken));
  problem.budgets.insert(problem.budgets.begin(), budgets.begin(), budgets.end());
  require_exact_sums(problem, list);
}

}  // namespace normpack::api
