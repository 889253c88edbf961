#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "normpack/reporting.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "report/html.hpp"
#include "report/measures.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"

namespace normpack::report {
namespace {

struct RuleTotal {
  std::string name;
  double total = 0;
  TotalRange range;

  [[nodiscard]] bool is_at(double limit) const {
    return std::isfinite(limit) && std::abs(total - limit) <= 1e-9 * std::abs(limit);
  }
  [[nodiscard]] bool is_at_a_limit() const { return is_at(range.lowest) || is_at(range.highest); }
};

// Decimals that cancel leave a last bit in a total, and a rule allows for that in its range.
RuleTotal without_last_bits(RuleTotal one, const RuleRow& row) {
  double magnitude = 0;
  for (const RuleRow::Term& term : row.terms) magnitude += std::abs(term.coefficient);
  for (double* number : {&one.total, &one.range.lowest, &one.range.highest}) {
    if (std::abs(*number) <= 1e-15 * magnitude) *number = 0;
  }
  return one;
}

// Parts that hold nothing may be too many to list: one for each pair of a job and a machine.
std::vector<RuleTotal> totals_of(const RuleRows& stated,
                                 const std::vector<Index>& machine_by_item) {
  constexpr std::size_t most_with_empty = 10'000;
  const bool lists_empty = row_count_of(stated) <= most_with_empty;
  std::vector<RuleTotal> totals;
  for (const RuleRow& row : stated.rows) {
    std::map<Index, CompensatedSum> sums;
    for (Index part = 0; (lists_empty || !row.machines) && part < row.part_count(); ++part) {
      sums.try_emplace(part);
    }
    for (const RuleRow::Term& term : row.terms) {
      const Index machine = machine_by_item[term.item];
      if (machine == no_machine || row.amount(term, machine) == 0) continue;
      sums[row.part_of(machine)].add(row.amount(term, machine));
    }
    for (const auto& [part, sum] : sums) {
      totals.push_back(
          without_last_bits({row.name_of(part), sum.value(), row.range_of(part)}, row));
    }
  }
  return totals;
}

std::string end_figure(double limit) { return std::isinf(limit) ? "" : in_full(limit); }

std::string totals_table(const std::string& name, const std::vector<RuleTotal>& totals,
                         const Words& words) {
  using Role = SearchColumn::Role;
  std::vector<SearchColumn> columns{{"For", Role::text},
                                    {words.heading("Total", name)},
                                    {"At least"},
                                    {"At most"},
                                    {"Room", Role::choice}};
  const auto shown = [&](const std::string& number) {
    return in_column(number, words.unit_of(name));
  };
  for (const RuleTotal& one : totals) {
    append_row(columns, {one.name, shown(in_full(one.total)), shown(end_figure(one.range.lowest)),
                         shown(end_figure(one.range.highest)),
                         one.is_at_a_limit() ? "at a limit" : "has room"});
  }
  std::erase_if(columns, [&](const SearchColumn& column) {
    return std::ranges::count(column.cells, "") == std::ssize(totals);
  });
  return folded_table(name + ", for each value", columns);
}

std::string totals_in_words(const std::vector<RuleTotal>& totals, std::size_t count,
                            const std::string& unit) {
  auto [least, most] = std::ranges::minmax(totals, {}, &RuleTotal::total);
  if (totals.size() < count) {
    least.total = std::min(least.total, 0.0);
    most.total = std::max(most.total, 0.0);
  }
  std::string text = escaped(with_unit(in_full(least.total), unit));
  if (most.total > least.total) text += " to " + escaped(with_unit(in_full(most.total), unit));
  const auto tight = std::ranges::count_if(totals, &RuleTotal::is_at_a_limit);
  if (count == 1) return text + (tight > 0 ? below("at its limit") : "");
  if (totals.size() < count) return text;
  return text + below(fmt::format("{} of {} at a limit", amount(static_cast<double>(tight)),
                                  amount(static_cast<double>(count))));
}

// The rows of any other rule are its own way to say yes or no, and their totals mean nothing.
bool limits_a_total(const NamedRule& rule, const Value& written) {
  return rule.rule->capability<EarlierPlan>() == nullptr &&
         std::ranges::any_of(written.keys, [](const std::string& key) {
           return key == "at_least" || key == "at_most" || key == "exactly";
         });
}

}  // namespace

std::string rules_part(const ResultPage& page) {
  const Solution& solution = page.result.solution;
  std::vector<Index> machine_by_item(page.problem.ids.size(), no_machine);
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    machine_by_item[solution.items[k]] = solution.machines.empty() ? 0 : solution.machines[k];
  }
  const auto rules = rules_of(page.problem);
  std::vector<Cells> rows;
  std::string details;
  for (std::size_t k = 0; k < rules.size(); ++k) {
    const NamedRule& rule = rules[k];
    if (!rule.rule && page.words.sense.minimises) continue;  // the objective implies it
    const Value& written = page.written("rules", k);
    std::string figures;
    if (rule.rule && limits_a_total(rule, written)) {
      const std::vector<RuleTotal> totals = totals_of(*rule.stated, machine_by_item);
      const std::size_t count = row_count_of(*rule.stated);
      if (!totals.empty()) figures = totals_in_words(totals, count, page.words.unit_of(rule.name));
      if (!totals.empty() && count > 1) details += totals_table(rule.name, totals, page.words);
    } else if (const auto moves = moves_under(page, rule)) {
      figures = amount(static_cast<double>(moves->size())) + " moved";
    }
    const bool holds = broken_rows(*rule.stated, solution).empty();
    rows.push_back(
        {isolated(rule.name) + " " + (holds ? badge("good", "holds") : badge("bad", "broken")),
         isolated(rule_in_brief(written)), figures});
  }
  if (rows.empty()) return "";
  return section(
      "Rules",
      table({{"Rule", "text"}, {"What it asks", "text"}, {"In this solution"}}, rows) + details);
}

}  // namespace normpack::report
