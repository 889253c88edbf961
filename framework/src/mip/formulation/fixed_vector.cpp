#include "mip/formulation/fixed_vector.hpp"

#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"
#include "presolve/fleet/highest_load.hpp"

namespace normpack::mip {
namespace {

auto part_and_entry(const model::Summand& summand) {
  return std::pair(summand.part, summand.entry);
}

bool has_groups(const model::Vector& vector) {
  return !vector.item_groups.empty() || !vector.machine_groups.empty();
}

double entry_ceiling(const model::Vector& vector, std::span<const double> divisors) {
  double least = divisors.empty() ? 1 : HUGE_VAL;
  for (const double divisor : divisors) {
    if (divisor > 0) least = std::min(least, divisor);
  }
  const double total = std::accumulate(vector.sizes.begin(), vector.sizes.end(), 0.0) +
                       std::accumulate(vector.bases.begin(), vector.bases.end(), 0.0);
  return std::min(total / least * (1 + 1e-6), std::numeric_limits<double>::max());
}

}  // namespace

FixedVector::FixedVector(const Program& program, Index number)
    : model_(program.model),
      number_(number),
      source_(&model_->vectors[number]),
      is_by_job_(model_->problem->fleet && source_->over == model::Vector::Over::choices &&
                 !has_groups(*source_)) {
  const Fleet* fleet = model_->problem->fleet.get();
  if (source_->over == model::Vector::Over::machines) divisors_ = source_->divisors(*fleet);
  ceiling_ = entry_ceiling(*source_, divisors_);
  has_limits_by_part_ = std::ranges::any_of(model_->budgets, [&](const auto& budget) {
    return budget.vector == number && budget.source != nullptr && !budget.source->limits.empty();
  });

  std::vector<model::Summand> summands =
      model::summands_of(*source_, program.fixed, model_->kept_open, true);
  if (is_by_job_) {
    for (model::Summand& summand : summands) summand.entry = fleet->job_of(summand.entry);
    std::ranges::sort(summands, {}, part_and_entry);
  }
  CompensatedSum total;
  for (const model::Summand& summand : summands) {
    if (totals_.empty() || part_and_entry(totals_.back()) != part_and_entry(summand)) {
      totals_.push_back(summand);
      total = {};
    }
    total.add(summand.size);
    totals_.back().size = total.value();
  }
  if (source_->over == model::Vector::Over::used) used_ = std::move(summands);
}

model::Summand FixedVector::summand_of(const presolve::Pair& choice) const {
  model::Summand found{
      .part = source_->part_of(choice.item, choice.machine),
      .entry = is_by_job_ ? choice.job : source_->entry_of(choice.item, choice.machine),
      .machine = choice.machine,
      .size = source_->size_of(choice.item, choice.machine)};
  if (std::ranges::binary_search(used_, found.place(), {}, &model::Summand::place)) found.size = 0;
  return found;
}

double FixedVector::divisor(Index entry) const { return divisors_.empty() ? 1 : divisors_[entry]; }

std::vector<model::VectorBudget> FixedVector::budgets_in(std::uint64_t part) const {
  std::vector<model::VectorBudget> found;
  for (const model::VectorBudget& budget : model_->budgets) {
    if (budget.vector == number_) found.push_back(budget.in_part(part));
  }
  // These limit nothing, but name the vector.
  for (const model::VectorBudget& term : model_->terms_as_budgets()) {
    if (term.vector == number_) found.push_back(term);
  }
  return found;
}

double FixedVector::highest_alone(std::uint64_t part) {
  const auto [known, is_new] = highest_alone_.try_emplace(has_limits_by_part_ ? part : 0);
  if (is_new) known->second = presolve::highest_entry(budgets_in(part), ceiling_);
  return known->second;
}

bool FixedVector::has_room_for(const presolve::Pair& choice) {
  const model::Summand added = summand_of(choice);
  if (added.size == 0) return true;
  const auto held = std::ranges::equal_range(totals_, part_and_entry(added), {}, part_and_entry);
  // A sum in another order may round lower.
  const double total = held.empty() ? added.size : (held.front().size + added.size) * (1 - 1e-15);
  return total / divisor(added.entry) <= highest_alone(added.part);
}

LinearVector FixedVector::constant_part(std::uint64_t part) {
  LinearVector vector{
      .source = source_,
      .part = part,
      .budgets = budgets_in(part),
      .highest_alone = highest_alone(part),
      .is_binary = source_->over != model::Vector::Over::machines && !has_groups(*source_)};
  for (const auto& total : std::ranges::equal_range(totals_, part, {}, &model::Summand::part)) {
    vector.entries.push_back(
        {.number = total.entry, .constant = total.size, .divisor = divisor(total.entry)});
  }
  return vector;
}

std::vector<LinearVector> FixedVector::parts_raised_by(std::span<const presolve::Pair> choices) {
  std::vector<std::tuple<std::uint64_t, Index, Index, double>> terms;
  terms.reserve(choices.size());
  for (Index column = 0; column < choices.size(); ++column) {
    const model::Summand added = summand_of(choices[column]);
    if (added.size > 0) terms.emplace_back(added.part, added.entry, column, added.size);
  }
  if (!std::ranges::is_sorted(terms)) std::ranges::sort(terms);

  std::vector<LinearVector> parts;
  std::size_t constants = 0;  // the first entries of the last part
  for (const auto& [part, number, column, size] : terms) {
    if (parts.empty() || parts.back().part != part) {
      parts.push_back(constant_part(part));
      constants = parts.back().entries.size();
    }
    std::vector<LinearVector::Entry>& entries = parts.back().entries;
    const auto held = std::ranges::equal_range(std::span(entries).first(constants), number, {},
                                               &LinearVector::Entry::number);
    if (held.empty() && (entries.empty() || entries.back().number != number)) {
      entries.push_back({.number = number, .divisor = divisor(number)});
    }
    (held.empty() ? entries.back() : held.front()).terms.push_back({column, size});
  }
  return parts;
}

}  // namespace normpack::mip
