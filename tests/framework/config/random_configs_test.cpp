#include "framework/config/random_configs.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

#include "normpack/rule.hpp"
#include "normpack/view.hpp"
#include "support/random_source.hpp"
#include "support/seeds.hpp"

namespace normpack::test {
namespace {

// Of each part that has a finite limit and an entry above 0: that limit, and those entries,
// falling.
using Seen = std::multiset<std::pair<double, std::vector<double>>>;

void add_part(Seen& seen, double limit, std::vector<double> entries) {
  std::erase(entries, 0.0);
  std::ranges::sort(entries, std::greater{});
  if (std::isfinite(limit) && !entries.empty()) seen.emplace(limit, entries);
}

Cells choice_of(const WrittenConfig& config, std::size_t item, std::size_t machine) {
  Cells cells = config.items[item];
  if (!config.machines.empty()) cells.merge(Cells(config.machines[machine]));
  return cells;
}

bool may_go_on(const WrittenConfig& config, std::size_t item, std::size_t machine) {
  return !config.has_options() ||
         config.items[item].at("machine") == config.machines[machine].at("machine");
}

// Columns that the row lacks are passed over.
bool matches_where(const std::map<std::string, Words>& where, const Cells& row) {
  return std::ranges::all_of(where, [&](const auto& wanted) {
    return !row.contains(wanted.first) ||
           std::ranges::count(wanted.second, row.at(wanted.first)) > 0;
  });
}

bool is_kept_open(const WrittenConfig& config, const Cells& machine) {
  return std::ranges::any_of(config.rules, [&](const WrittenRule& rule) {
    return rule.type == "keep_open" && matches_where(rule.where, machine);
  });
}

bool total_holds(const WrittenConfig& config, const WrittenRule& rule,
                 const std::vector<Cells>& made) {
  const auto part_of = [&](const Cells& row) {
    Words values;
    for (const std::string& column : rule.each) values.push_back(row.at(column));
    return values;
  };
  std::map<Words, double> totals;
  for (std::size_t item = 0; item < config.items.size(); ++item) {
    for (std::size_t i = 0; i < std::max<std::size_t>(1, config.machines.size()); ++i) {
      const Cells choice = choice_of(config, item, i);
      if (may_go_on(config, item, i) && matches_where(rule.where, choice)) totals[part_of(choice)];
    }
  }
  const std::string& of = rule.keys.at("of");
  for (const Cells& choice : made) {
    if (!matches_where(rule.where, choice)) continue;
    totals.at(part_of(choice)) += std::stod(choice.contains(of) ? choice.at(of) : of);
  }
  const auto limit = [&](const char* key, double none) {
    return rule.keys.contains(key) ? std::stod(rule.keys.at(key)) : none;
  };
  return std::ranges::all_of(totals, [&](const auto& part) {
    const double total = part.second;
    const auto row = std::ranges::find(rule.table, part.first, part_of);
    return (row == rule.table.end() || total <= std::stod(row->at("limit"))) &&
           total >= limit("at_least", total) && total <= limit("at_most", total) &&
           total == limit("exactly", total);
  });
}

bool rule_holds(const WrittenConfig& config, const WrittenRule& rule,
                const std::vector<Cells>& made) {
  if (rule.type == "total") return total_holds(config, rule, made);
  const auto matches = [&](const Cells& row) { return matches_where(rule.where, row); };
  if (rule.type == "forbid") return std::ranges::none_of(made, matches);
  Cells placed;
  for (const Cells& choice : made)
    placed[choice.at("id")] = config.machines.empty() ? "" : choice.at("machine");
  if (rule.type == "require") {
    return std::ranges::all_of(config.items, [&](const Cells& item) {
      return !matches(item) || placed.contains(item.at("id"));
    });
  }
  const auto broken = std::ranges::count_if(rule.table, [&](const Cells& row) {
    return rule.type == "needs"
               ? placed.contains(row.at("item")) && !placed.contains(row.at("needs"))
               : placed[row.at("job")] != row.at("machine");
  });
  return broken <= (rule.type == "moves" ? std::stoi(rule.keys.at("at_most")) : 0);
}

// The manual's definitions, worked out on the text of the cells.
class Definition {
 public:
  Definition(const WrittenConfig& config, const WrittenBudget& budget)
      : config_(&config),
        budget_(&budget),
        over_(key("over", config.machines.empty() ? "items" : "machines")),
        size_(key("size", over_ == "used" ? "1" : "size")) {}

  [[nodiscard]] Seen seen_in(const Solution& solution) const {
    Totals totals = bases();
    std::set<std::pair<Words, std::string>> used;
    for (std::size_t k = 0; k < solution.items.size(); ++k) {
      const Cells choice = choice_of(*config_, solution.items[k],
                                     solution.machines.empty() ? 0 : solution.machines[k]);
      if (!matches(choice)) continue;
      if (over_ == "used" && is_kept_open(*config_, choice)) continue;
      if (over_ == "used" && !used.emplace(part_of(choice), choice.at("machine")).second) continue;
      totals[part_of(choice)][entry_of(choice)] += amount(size_, choice);
    }
    Seen seen;
    for (const auto& [part, by_entry] : totals) {
      std::vector<double> entries;
      for (const auto& [entry, total] : by_entry) {
        if (total > 0) entries.push_back(total / divisor(entry));
      }
      add_part(seen, budget_->limits.empty() ? budget_->limit : budget_->limits.at(part), entries);
    }
    return seen;
  }

 private:
  using Totals = std::map<Words, std::map<std::string, double>>;  // by part and entry

  [[nodiscard]] std::string key(const std::string& name, const std::string& otherwise) const {
    return budget_->keys.contains(name) ? budget_->keys.at(name) : otherwise;
  }
  static double amount(const std::string& given, const Cells& row) {
    return std::stod(row.contains(given) ? row.at(given) : given);
  }
  [[nodiscard]] bool matches(const Cells& row) const { return matches_where(budget_->where, row); }
  [[nodiscard]] Words part_of(const Cells& choice) const {
    Words values;
    for (const std::string& column : budget_->each) values.push_back(choice.at(column));
    return values;
  }
  [[nodiscard]] std::string entry_of(const Cells& row) const {
    return row.at(key("group", over_ == "items" || over_ == "jobs" ? "id" : "machine"));
  }

  [[nodiscard]] double divisor(const std::string& entry) const {
    const bool by_speed =
        size_ == "size" && !budget_->keys.contains("group") && config_->type != "facility_location";
    const std::string capacity = key("capacity", by_speed ? "speed" : "");
    if (over_ != "machines" || capacity.empty()) return 1;
    double total = 0;
    for (const Cells& machine : config_->machines) {
      if (entry_of(machine) == entry) total += amount(capacity, machine);
    }
    return total;
  }

  [[nodiscard]] bool matches_somewhere(std::size_t item) const {
    for (std::size_t i = 0; i < config_->machines.size(); ++i) {
      if (may_go_on(*config_, item, i) && matches(choice_of(*config_, item, i))) return true;
    }
    return false;
  }

  // A machine's base counts once in the part of each matching job's values. So does its size over
  // `used`, if it is kept open.
  [[nodiscard]] Totals bases() const {
    Totals totals;
    for (const Cells& machine : config_->machines) {
      const bool is_kept = over_ == "used" && is_kept_open(*config_, machine);
      if ((!is_kept && !budget_->keys.contains("base")) || !matches(machine)) continue;
      std::set<Words> parts;
      for (std::size_t item = 0; item < config_->items.size(); ++item) {
        Cells cells = machine;
        cells.merge(Cells(config_->items[item]));
        if (matches_somewhere(item)) parts.insert(part_of(cells));
      }
      for (const Words& part : parts) {
        totals[part][entry_of(machine)] += amount(is_kept ? size_ : key("base", ""), machine);
      }
    }
    return totals;
  }

  const WrittenConfig* config_;
  const WrittenBudget* budget_;
  std::string over_;
  std::string size_;
};

Seen as_loaded(const Problem& problem, const Budget& budget, const Solution& solution) {
  const BudgetView* own = view_of(budget);
  const View view = own != nullptr ? *own->view : View::of(problem);
  Seen seen;
  for (const auto& [part, entries] : view.parts(problem.fleet.get(), solution)) {
    const bool has_own_limit = own != nullptr && own->limits.contains(part);
    add_part(seen, has_own_limit ? own->limits.at(part) : budget.limit, entries);
  }
  return seen;
}

Solution random_choices(const WrittenConfig& config, RandomSource& random) {
  Solution solution;
  std::set<std::string> served;
  for (Index item = 0; item < config.items.size(); ++item) {
    if (random.one_in(2) || !served.insert(config.items[item].at("id")).second) continue;
    solution.items.push_back(item);
    if (config.machines.empty()) continue;
    std::size_t machine = random.below(config.machines.size());
    while (!may_go_on(config, item, machine)) machine = (machine + 1) % config.machines.size();
    solution.machines.push_back(static_cast<Index>(machine));
  }
  return solution;
}

bool top_twos_fit(const Seen& seen) {
  return std::ranges::all_of(seen, [](const auto& part) {
    const auto& [limit, entries] = part;
    return entries[0] + (entries.size() > 1 ? entries[1] : 0) <= limit * (1 + 1e-13);
  });
}

std::string in_full(const WrittenConfig& written) {
  std::string text = written.yaml();
  for (const auto& [name, table] : written.files()) text.append(name).append(":\n").append(table);
  return text;
}

void check_loaded_as_defined(unsigned seed) {
  const WrittenConfig written = random_config(seed);
  CAPTURE(seed);
  INFO(in_full(written));
  const Config config = config_with(written.yaml(), written.files());
  RandomSource random(seed);
  for (int round = 0; round < 8; ++round) {
    const Solution solution = random_choices(written, random);
    bool fits = true;
    for (std::size_t k = 0; k < written.budgets.size(); ++k) {
      CAPTURE(k);
      const Seen expected = Definition(written, written.budgets[k]).seen_in(solution);
      REQUIRE(as_loaded(*config.problem, config.problem->budgets[k], solution) == expected);
      fits = fits && top_twos_fit(expected);
    }
    REQUIRE(faults_of(*config.problem, solution).empty() == fits);
  }
}

void check_solved_as_loaded(unsigned seed) {
  const WrittenConfig written = random_config(seed);
  CAPTURE(seed);
  INFO(in_full(written));
  const double optimum = brute_force_optimum(*config_with(written.yaml(), written.files()).problem);
  for (const std::string algorithm : {"auto", "milp", "exhaustive"}) {
    CAPTURE(algorithm);
    const Result result = solve(config_with(written.yaml(), written.files(), algorithm));
    REQUIRE(result.status == (std::isinf(optimum) ? Status::infeasible : Status::optimal));
    if (std::isinf(optimum)) continue;
    double earned = 0;
    for (const Index item : result.solution.items)
      earned += std::stod(written.items[item].at("reward"));
    REQUIRE(earned == optimum);
    REQUIRE(result.reward == optimum);
  }
}

bool is_feasible_as_defined(const WrittenConfig& config, const Solution& solution) {
  std::vector<Cells> made;
  made.reserve(solution.items.size());
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    made.push_back(
        choice_of(config, solution.items[k], solution.machines.empty() ? 0 : solution.machines[k]));
  }
  return std::ranges::all_of(
             config.rules,
             [&](const WrittenRule& rule) { return rule_holds(config, rule, made); }) &&
         std::ranges::all_of(config.budgets, [&](const WrittenBudget& budget) {
           return top_twos_fit(Definition(config, budget).seen_in(solution));
         });
}

void check_rules_as_defined(unsigned seed) {
  const WrittenConfig written = random_config_with_rules(seed);
  CAPTURE(seed);
  INFO(in_full(written));
  const Config config = config_with(written.yaml(), written.files());
  RandomSource random(seed);
  for (int round = 0; round < 16; ++round) {
    const Solution solution = random_choices(written, random);
    REQUIRE(faults_of(*config.problem, solution).empty() ==
            is_feasible_as_defined(written, solution));
    for (const NamedRule& rule : rules_of(*config.problem)) {
      REQUIRE(broken_rows(*rule.stated, solution).empty() == rule.rule->faults(solution).empty());
    }
  }
}

// Raises `best` to the reward of each feasible way to go on from item `next`.
void enumerate_as_defined(const WrittenConfig& config, Solution solution, Index next, double reward,
                          double& best) {
  if (reward > best && is_feasible_as_defined(config, solution)) best = reward;
  const std::string last =
      solution.items.empty() ? "" : config.items[solution.items.back()].at("id");
  solution.items.emplace_back();
  if (!config.machines.empty()) solution.machines.emplace_back();
  for (Index item = next; item < config.items.size(); ++item) {
    if (config.items[item].at("id") == last) continue;  // a job's options are adjacent
    solution.items.back() = item;
    for (Index i = 0; i < std::max<std::size_t>(1, config.machines.size()); ++i) {
      if (!may_go_on(config, item, i)) continue;
      if (!config.machines.empty()) solution.machines.back() = i;
      enumerate_as_defined(config, solution, item + 1,
                           reward + std::stod(config.items[item].at("reward")), best);
    }
  }
}

void check_rules_solved(unsigned seed) {
  const WrittenConfig written = random_config_with_rules(seed);
  CAPTURE(seed);
  INFO(in_full(written));
  double optimum = -HUGE_VAL;
  enumerate_as_defined(written, {}, 0, 0, optimum);
  for (const std::string algorithm : {"auto", "milp", "exhaustive"}) {
    CAPTURE(algorithm);
    const Result result = solve(config_with(written.yaml(), written.files(), algorithm));
    REQUIRE(result.status == (std::isinf(optimum) ? Status::infeasible : Status::optimal));
    if (std::isinf(optimum)) continue;
    REQUIRE(is_feasible_as_defined(written, result.solution));
    REQUIRE(result.reward == optimum);
  }
}

TEST_CASE("any mix of rules admits the solutions that the manual defines") {
  for_seeds(600, check_rules_as_defined);
}

TEST_CASE("any mix of rules is solved to the optimum that the manual defines") {
  for_seeds(200, check_rules_solved);
}

TEST_CASE("any mix of keys is solved to the optimum of brute force") {
  for_seeds(150, check_solved_as_loaded);
}

TEST_CASE("any mix of keys gives the entries and limits that the manual defines") {
  for_seeds(600, check_loaded_as_defined);
}

}  // namespace
}  // namespace normpack::test
