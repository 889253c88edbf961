#include "mip/formulation/rule_rows.hpp"

#include <cmath>
#include <utility>

#include "base/common_step.hpp"
#include "normpack/toolkit/compensated_sum.hpp"
#include "normpack/toolkit/groups.hpp"

namespace normpack::mip {
namespace {

// One part of a rule's row.
struct PartTotal {
  std::vector<LinearModel::Term> terms;
  CompensatedSum fixed;
};

class ChoicesByItem {
 public:
  explicit ChoicesByItem(const Program& program)
      : program_(&program),
        columns_(program.model->problem->sizes.size()),
        fixed_machine_(columns_.size(), absent_item) {
    for (Index column = 0; column < program.choices.size(); ++column) {
      columns_[program.choices[column].item].push_back(column);
    }
    const Solution& fixed = program.fixed;
    for (std::size_t k = 0; k < fixed.items.size(); ++k) {
      fixed_machine_[fixed.items[k]] = fixed.machines.empty() ? 0 : fixed.machines[k];
    }
  }

  [[nodiscard]] std::size_t count_terms(const NamedRule& rule) const {
    std::size_t count = 0;
    for (const RuleRow& row : rule.stated->rows) {
      for (const RuleRow::Term& term : row.terms) count += columns_of(term).size();
    }
    return count;
  }

  // Of the parts that have a choice or need one.
  [[nodiscard]] std::map<Index, PartTotal> totals(const RuleRow& row) const {
    std::map<Index, PartTotal> found;
    const bool may_need_one = !row.ranges.empty() || !row.range.admits(0);
    for (Index part = 0; may_need_one && part < row.part_count(); ++part) {
      if (!row.range_of(part).admits(0)) found.try_emplace(part);
    }
    for (const RuleRow::Term& term : row.terms) {
      const Index held = fixed_machine_[term.item];
      if (const double amount = held != absent_item ? row.amount(term, held) : 0; amount != 0) {
        found[row.part_of(held)].fixed.add(amount);
      }
      for (const Index column : columns_of(term)) {
        const Index machine = program_->choices[column].machine;
        const double amount = row.amount(term, machine);
        if (amount != 0) found[row.part_of(machine)].terms.push_back({column, amount});
      }
    }
    return found;
  }

 private:
  [[nodiscard]] std::span<const Index> columns_of(const RuleRow::Term& term) const {
    const std::vector<Index>& all = columns_[term.item];
    if (term.machine == RuleRow::any_machine) return all;
    return std::ranges::equal_range(
        all, term.machine, {}, [&](Index column) { return program_->choices[column].machine; });
  }

  const Program* program_;
  std::vector<std::vector<Index>> columns_;  // rising, and so by machine
  std::vector<Index> fixed_machine_;
};

// A job may have one term for every machine and another for this one.
std::vector<LinearModel::Term> one_for_each_column(std::vector<LinearModel::Term> terms) {
  std::ranges::sort(terms, {}, &LinearModel::Term::column);
  std::vector<LinearModel::Term> merged;
  for (const auto& [column, amount] : terms) {
    if (merged.empty() || merged.back().column != column) merged.push_back({column, 0});
    merged.back().coefficient += amount;
  }
  return merged;
}

// The most that the free terms may add to `fixed`. For a lower limit, give both numbers negated.
double most_to_add(double limit, double fixed, const base::CommonStep& step) {
  const auto is_integer = [](double number) { return number == std::floor(number); };
  const bool is_exact =
      step.step() > 0 && is_integer(step.step()) && is_integer(limit) && is_integer(fixed);
  const double room = is_exact ? 0 : (1.01e-12 * std::abs(limit)) + (1e-14 * std::abs(fixed));
  return step.round_down(limit - fixed + room);
}

LinearModel::Row impossible_row() { return {.terms = {}, .upper = -1}; }

// Nothing if no choice of the columns breaks it.
std::optional<LinearModel::Row> linear_row(PartTotal total, TotalRange range, bool is_exact) {
  const double fixed = total.fixed.value();
  if (total.terms.empty()) {
    return range.admits(fixed) ? std::nullopt : std::optional(impossible_row());
  }
  LinearModel::Row row{.terms = one_for_each_column(std::move(total.terms))};
  std::vector<double> coefficients;
  double least = 0;
  double most = 0;
  for (const LinearModel::Term& term : row.terms) {
    coefficients.push_back(term.coefficient);
    (term.coefficient < 0 ? least : most) += term.coefficient;
  }
  const base::CommonStep step(coefficients);
  row.lower = 0 - most_to_add(-range.lowest, -fixed, step);
  row.upper = most_to_add(range.highest, fixed, step);
  const double far = 1e-9 * (most - least);
  if (row.lower > row.upper || row.lower > most + far || row.upper < least - far) {
    return impossible_row();
  }
  if (is_exact && step.step() == 0 && range.lowest == range.highest) {
    row.lower = row.upper = range.highest - fixed;
  }
  // Decimals that reach a limit may pass it in binary.
  if (!is_exact && step.step() != std::floor(step.step())) {
    row.lower -= 1e-15 * (most - least);
    row.upper += 1e-15 * (most - least);
  }
  if (row.lower <= least) row.lower = -LinearModel::infinity;
  if (row.upper >= most) row.upper = LinearModel::infinity;
  if (std::isinf(row.lower) && std::isinf(row.upper)) return std::nullopt;
  return row;
}

// LP files have no row with two limits.
void write_rule_row(Program& program, LinearModel::Row row) {
  if (program.is_exact() && row.lower < row.upper && std::isfinite(row.upper - row.lower)) {
    program.rows.push_back({.terms = row.terms, .lower = row.lower});
    row.lower = -LinearModel::infinity;
  }
  program.rows.push_back(std::move(row));
}

// To bring a total down, drop a choice that raises it or add one that lowers it. `sign` is -1 for
// a total that is too low.
LinearModel::Row change_one_of(std::span<const LinearModel::Term> terms, double sign,
                               const std::vector<bool>& is_chosen) {
  LinearModel::Row row = impossible_row();
  for (const auto& [column, coefficient] : terms) {
    if (is_chosen[column] != (sign * coefficient > 0)) continue;
    row.terms.push_back({column, is_chosen[column] ? 1.0 : -1.0});
    if (is_chosen[column]) ++row.upper;
  }
  return row;
}

void mark_needed(const RuleRow& row, std::vector<bool>& is_needed) {
  bool has_floor = false;
  bool has_ceiling = false;
  for (const TotalRange range : row.ranges.empty() ? std::span(&row.range, 1) : row.ranges) {
    has_floor = has_floor || std::isfinite(range.lowest);
    has_ceiling = has_ceiling || std::isfinite(range.highest);
  }
  const bool may_turn =
      row.machines && std::ranges::any_of(row.machines->factors, [](double by) { return by < 0; });
  for (const RuleRow::Term& term : row.terms) {
    if (may_turn || (term.coefficient > 0 ? has_floor : has_ceiling)) is_needed[term.item] = true;
  }
}

}  // namespace

std::vector<bool> items_that_rules_may_need(const model::Model& model) {
  std::vector<bool> is_needed(model.problem->sizes.size());
  for (const NamedRule& rule : model.rules) {
    for (const RuleRow& row : rule.stated->rows) mark_needed(row, is_needed);
  }
  return is_needed;
}

LinearRules::LinearRules(Program& program)
    : model_(program.model), choice_count_(static_cast<Index>(program.choices.size())) {
  const ChoicesByItem choices(program);
  for (Index number = 0; number < model_->rules.size(); ++number) {
    const NamedRule& rule = model_->rules[number];
    if (!program.reserve(choices.count_terms(rule), "the rule '" + rule.name + "'")) continue;
    for (Index place = 0; place < rule.stated->rows.size(); ++place) {
      const RuleRow& stated = rule.stated->rows[place];
      for (auto& [part, total] : choices.totals(stated)) {
        auto row = linear_row(std::move(total), stated.range_of(part), program.is_exact());
        if (!row) continue;
        write_rule_row(program, *row);
        rows_.emplace(std::tuple(number, place, part), std::move(*row));
        std::vector<std::string> subjects{rule.name, stated.name_of(part)};
        if (subjects.back().empty()) subjects.pop_back();
        program.label_as("rule", {}, std::move(subjects));
      }
    }
  }
}

std::vector<bool> LinearRules::flags_of(std::span<const Index> columns) const {
  std::vector<bool> is_chosen(choice_count_);
  for (const Index column : columns) is_chosen[column] = true;
  return is_chosen;
}

std::optional<LinearModel::Row> LinearRules::clear_cut(std::span<const Index> columns) const {
  const std::vector<bool> is_chosen = flags_of(columns);
  for (const auto& [place, row] : rows_) {
    double total = 0;
    double margin = 0;
    for (const auto& [column, coefficient] : row.terms) {
      if (!is_chosen[column]) continue;
      total += coefficient;
      margin += 1e-9 * std::abs(coefficient);
    }
    if (total - margin > row.upper) return change_one_of(row.terms, 1, is_chosen);
    if (total + margin < row.lower) return change_one_of(row.terms, -1, is_chosen);
  }
  return std::nullopt;
}

std::optional<LinearModel::Row> LinearRules::cut(const Solution& solution,
                                                 std::span<const Index> columns) const {
  if (model_->faults_in_rules(solution).empty()) return std::nullopt;
  const std::vector<bool> is_chosen = flags_of(columns);
  for (Index number = 0; number < model_->rules.size(); ++number) {
    const RuleRows& stated = *model_->rules[number].stated;
    for (const auto& [place, part, total] : broken_rows(stated, solution)) {
      const auto found = rows_.find({number, place, part});
      if (found == rows_.end()) continue;
      const bool is_high = total > stated.rows[place].range_of(part).highest;
      return change_one_of(found->second.terms, is_high ? 1 : -1, is_chosen);
    }
  }
  std::vector<LinearModel::Term> this_set;
  this_set.reserve(choice_count_);
  for (Index column = 0; column < choice_count_; ++column) {
    this_set.push_back({column, is_chosen[column] ? 1.0 : -1.0});
  }
  return change_one_of(this_set, 1, is_chosen);
}

}  // namespace normpack::mip
