#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

#include "api/conflict/variant.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/usage.hpp"
#include "normpack/view.hpp"
#include "run/run_model.hpp"
#include "support/ruled_instances.hpp"

namespace normpack::test {
namespace {

using api::Member;
using api::RulePart;
using api::Variant;

Problem problem_of(const Variant& variant) {
  Problem copy = *variant.problem;
  variant.install_in(copy);
  return copy;
}

bool has_any_solution(const Variant& variant) {
  return brute_force_optimum(problem_of(variant)) > -HUGE_VAL;
}

// A diagnosis knows rows by their names, so those must differ.
void number_rows(Problem& problem) {
  std::vector<NamedRule> rules;
  for (const NamedRule& rule : rules_of(problem)) {
    RuleRows stated = *rule.stated;
    for (std::size_t k = 0; k < stated.rows.size(); ++k) stated.rows[k].name = std::to_string(k);
    rules.push_back(named_rule(problem, rule.name, std::move(stated)));
  }
  set_rules(problem, std::move(rules));
}

// With only the members and the rows that the diagnosis names.
Variant named_in(const Problem& problem, const Diagnosis& diagnosis) {
  Variant variant(problem);
  for (const Member member : variant.members()) {
    const auto named =
        std::ranges::find(diagnosis.conflict, variant.name_of(member), &ConflictMember::name);
    if (named == diagnosis.conflict.end()) {
      variant = variant.without(member);
    } else if (!named->rows.empty()) {
      std::vector<RulePart> others = variant.parts_of(member.number);
      std::erase_if(others, [&](RulePart part) {
        return std::ranges::count(named->rows, variant.name_of(part)) > 0;
      });
      if (!others.empty()) variant = variant.without(others);
    }
  }
  return variant;
}

void change_budget(Budget& budget, const Change& change) {
  if (change.row.empty()) {
    budget.limit = change.to;
    return;
  }
  BudgetView own = *view_of(budget);
  for (std::uint64_t part = 0;
       part < own.view->item_part_count * std::uint64_t{own.view->machine_part_count}; ++part) {
    const std::string name = own.name_of(part);
    if ((name.empty() ? std::to_string(part) : name) == change.row) own.limits[part] = change.to;
  }
  budget = with_view(budget, own);
}

void change_rule(Variant& variant, Index rule, const Change& change) {
  for (const RulePart part : variant.parts_of(rule)) {
    if (!change.row.empty() && variant.name_of(part) != change.row) continue;
    if (change.kind == Change::Kind::give_up) {
      variant = variant.without({&part, 1});
      continue;
    }
    if (part.row == RulePart::kept_open) continue;
    RuleRows stated = *variant.rules[rule].stated;
    RuleRow& row = stated.rows[part.row];
    if (row.ranges.empty()) row.ranges.assign(row.part_count(), row.range);
    TotalRange& range = row.ranges[part.part];
    (change.kind == Change::Kind::at_least ? range.lowest : range.highest) = change.to;
    variant.rules[rule].stated = std::make_shared<const RuleRows>(stated);
  }
}

// Makes the changes as they are stated.
Variant mended(Variant variant, const std::string& name, const std::vector<Change>& changes) {
  const std::vector<Member> members = variant.members();
  const Member member =
      *std::ranges::find(members, name, [&](Member one) { return variant.name_of(one); });
  for (const Change& change : changes) {
    if (member.kind == Member::Kind::rule) {
      change_rule(variant, member.number, change);
    } else if (change.kind == Change::Kind::give_up) {
      variant = variant.without(member);
    } else if (change.kind == Change::Kind::open) {
      variant.most_used = static_cast<std::size_t>(change.to);
    } else {
      change_budget(variant.budgets[member.number], change);
    }
  }
  return variant;
}

void check_mend(const Variant& scope, const Mend& mend) {
  INFO(mend_in_words(mend));
  CHECK(is_feasible(problem_of(mended(scope, mend.name, mend.changes)), mend.solution));
  Change less = mend.changes.front();
  if (!mend.is_least || mend.changes.size() > 1 || less.kind == Change::Kind::give_up) return;
  const double step = 1e-5 * std::max(std::abs(less.to), std::abs(less.from));
  less.to += less.to > less.from ? -step : step;
  CHECK_FALSE(has_any_solution(mended(scope, mend.name, {less})));
}

TEST_CASE("a conflict is infeasible by itself and irreducible, and each mend is true") {
  unsigned conflicts = 0;
  unsigned irreducible = 0;
  unsigned least_mends = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    Instance instance = ruled_instance(seed, {.base = {.size = 4}});
    number_rows(instance.problem);
    INFO("seed ", seed, ": ", instance.description);
    const Result result = solve_with(instance.problem, "exhaustive");
    REQUIRE_MESSAGE(!result.failure, result.failure.value_or(""));
    const Diagnosis diagnosis = diagnosis_of(result);
    REQUIRE(diagnosis.conflict.empty() == has_solution(result));
    if (has_solution(result)) continue;
    ++conflicts;
    const Variant conflict = named_in(instance.problem, diagnosis);
    CHECK_FALSE(has_any_solution(conflict));
    for (const Mend& mend : diagnosis.mends) {
      check_mend(mend.mends_all ? Variant(instance.problem) : conflict, mend);
      if (mend.is_least) ++least_mends;
    }
    if (!diagnosis.is_irreducible) continue;
    ++irreducible;
    for (const Member member : conflict.members()) {
      CHECK(has_any_solution(conflict.without(member)));
      CHECK(std::ranges::count(diagnosis.mends, conflict.name_of(member), &Mend::name) > 0);
    }
  }
  CHECK(conflicts >= 80);
  CHECK(irreducible == conflicts);
  CHECK(least_mends >= 80);
}

// Items 0 and 1 are required, and weigh 13 together.
Problem two_promised(double limit) {
  Problem problem = knapsack({7, 6, 1, 2}, {1, 1, 5, 4}, {{"sum", limit}, {"max", 9}});
  const RuleRows rows{{{"a", {{0}}, {1}}, {"b", {{1}}, {1}}, {"spare", {{2}, {3}}, {0, 2}}}};
  set_rules(problem, {named_rule(problem, "promised", rows)});
  return problem;
}

TEST_CASE("a diagnosis names the rows and the least limit, and repeats exactly") {
  const Problem problem = two_promised(12);
  const Result result = solve_with(problem, "auto");
  const Diagnosis diagnosis = diagnosis_of(result);
  REQUIRE(diagnosis.conflict.size() == 2);
  CHECK(diagnosis.conflict[0].name == problem.budgets[0].name);
  CHECK(diagnosis.conflict[1].rows == std::vector<std::string>{"a", "b"});
  REQUIRE(diagnosis.mends.size() == 3);
  CHECK(mend_in_words(diagnosis.mends[0]).ends_with("would have to be 13, not 12"));
  CHECK(mend_in_words(diagnosis.mends[2]) == "'promised' for b would have to be given up");
  CHECK(solve_with(problem, "auto").counts == result.counts);
}

TEST_CASE("a run keeps the nearest of its misses, and takes one that breaks nothing") {
  const Problem problem = two_promised(13);
  Run run(problem, {}, {});
  CHECK(run::near_miss(run) == nullptr);
  for (const Solution& miss : {Solution{{0}}, Solution{{0, 1, 2}}, Solution{{0, 1, 3}}}) {
    run::offer_near_miss(run, miss);
  }
  CHECK(run::near_miss(run)->items == std::vector<Index>{0, 1, 2});
  CHECK_FALSE(run::has_incumbent(run));
  run::offer_near_miss(run, {{0, 1}});
  CHECK(run.reward() == 2);
}

TEST_CASE("threads agree with brute force under rules and signs, from any start") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    const Instance instance = ruled_instance(seed, {.base = {.size = 4}});
    INFO("seed ", seed, ": ", instance.description);
    const Problem& problem = instance.problem;
    Problem free = problem;
    set_rules(free, {});
    const RunControl control{.first_solution = solve_with(free, "exhaustive").solution};
    const auto algorithm = registry().make<Algorithm>(
        Value::scalar(seed % 2 == 0 ? "auto" : "exhaustive"), {.problem = &problem});
    const Result result =
        solve(problem, *algorithm, {.time_limit = 1e9, .gap = 0, .threads = 2}, control);
    check_solved(problem, result, brute_force_optimum(problem));
  }
}

}  // namespace
}  // namespace normpack::test
