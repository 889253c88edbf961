#include "presolve/rules/count_rows.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

#include "normpack/errors.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::presolve {
namespace {

// The number of counts from 0 to `most` that pass, for a test that passes up to some count.
template <class Test>
std::int64_t counts_that_pass(std::size_t most, const Test& passes) {
  const auto counts = std::views::iota(Index{0}, static_cast<Index>(most + 1));
  return std::ranges::partition_point(counts, passes) - counts.begin();
}

// Moves the items that are not free out of the row.
CountRow on_free_items(std::vector<Index> items, std::int64_t most, const Domains& domains) {
  most -= std::ranges::count_if(items, [&](Index item) { return domains.is_fixed(item); });
  std::erase_if(items, [&](Index item) { return !domains.is_free(item); });
  return {std::move(items), 0, most};
}

// Of these rising sizes, which become one entry if they have a divisor.
std::int64_t most_that_fit(const Budget& budget, const std::vector<double>& sizes, double base,
                           std::optional<double> divisor) {
  const auto fit = [&](Index count) {
    std::vector<double> entries(sizes.rend() - count, sizes.rend());
    if (divisor) {
      CompensatedSum total;
      total.add(base);
      for (const double size : entries) total.add(size);
      entries = {total.value() == 0 ? 0 : total.value() / *divisor};
      if (!std::isfinite(entries.front())) return false;
    }
    // The order of a sum can change its last bit.
    return budget.relaxed(1 + 1e-14).admits(entries);
  };
  return counts_that_pass(sizes.size(), fit) - 1;
}

}  // namespace

bool is_sum(const Norm& norm, std::size_t length) {
  const auto* ordered = norm.capability<OrderedWeights>();
  if (ordered == nullptr) return false;
  const std::vector<double> weights = ordered->weights(std::max<std::size_t>(length, 1));
  return weights.front() == weights.back();
}

std::optional<CountRow> count_row_of(const RuleRow& row, const Domains& domains) {
  CountRow counted;
  CompensatedSum fixed;
  double coefficient = 0;
  for (const RuleRow::Term& term : row.terms) {
    if (domains.is_fixed(term.item)) fixed.add(term.coefficient);
    if (!domains.is_free(term.item)) continue;
    if (!counted.items.empty() && term.coefficient != coefficient) return std::nullopt;
    coefficient = term.coefficient;
    counted.items.push_back(term.item);
  }
  const auto is_integer = [](const RuleRow::Term& term) {
    return term.coefficient == std::floor(term.coefficient) && std::abs(term.coefficient) < 1e6;
  };
  const auto is_alike = [&](const RuleRow::Term& term) {
    return (term.coefficient > 0) == (coefficient > 0);
  };
  // Decimals that cancel could be a last bit beside a limit.
  if (!std::ranges::all_of(row.terms, is_integer) && !std::ranges::all_of(row.terms, is_alike)) {
    return std::nullopt;
  }
  const double sign = coefficient < 0 ? -1 : 1;
  const TotalRange range = row.range_of(0);
  const TotalRange floor{.lowest = sign > 0 ? range.lowest : -range.highest};
  const TotalRange ceiling{.highest = sign > 0 ? range.highest : -range.lowest};
  const auto total = [&](Index count) { return sign * (fixed.value() + (coefficient * count)); };
  const std::size_t size = counted.items.size();
  counted.fewest = counts_that_pass(size, [&](Index k) { return !floor.admits(total(k)); });
  counted.most = counts_that_pass(size, [&](Index k) { return ceiling.admits(total(k)); }) - 1;
  return counted;
}

std::vector<CountRow> count_rows_of(const LinearRows& system, std::span<const Index> items,
                                    const Domains& domains) {
  std::vector<CountRow> rows;
  for (SystemRow& row : system.rows()) {
    for (Index& item : row.items) {
      if (item >= (items.empty() ? domains.is_live.size() : items.size())) {
        throw RunError("a system's row names an item that does not exist");
      }
      if (!items.empty()) item = items[item];
    }
    const auto most = static_cast<std::int64_t>(std::min(row.capacity, row.items.size()));
    rows.push_back(on_free_items(std::move(row.items), most, domains));
  }
  return rows;
}

std::vector<CountRow> job_rows(const Domains& domains) {
  std::vector<CountRow> rows(domains.fleet != nullptr ? domains.live_counts.size() : 0);
  for (Index item = 0; !rows.empty() && item < domains.is_live.size(); ++item) {
    if (!domains.is_free(item)) continue;
    CountRow& row = rows[domains.job_of(item)];
    row.items.push_back(item);
    row.fewest = domains.is_required[domains.job_of(item)] ? 1 : 0;
    row.most = 1;
  }
  return rows;
}

std::vector<CountRow> count_rows_of(const model::Model& model, const model::VectorBudget& budget,
                                    const Domains& domains) {
  const View& view = model.vectors[budget.vector];
  if (view.over == View::Over::used) return {};
  const std::vector<double> divisors =
      view.over == View::Over::machines ? view.divisors(*domains.fleet) : std::vector<double>();
  const bool has_totals =
      !divisors.empty() || !view.item_groups.empty() || !view.machine_groups.empty();
  const bool is_by_entry =
      has_totals && (std::ranges::any_of(divisors, [](double divisor) { return divisor != 1; }) ||
                     !is_sum(*budget.norm, std::max(divisors.size(), domains.is_live.size())));
  std::map<std::pair<std::uint64_t, Index>, std::vector<Index>> members;
  for (Index item = 0; item < domains.is_live.size(); ++item) {
    const Index machine = domains.machine_of(item);
    if (!domains.is_live[item] || view.size_of(item, machine) == 0) continue;
    const Index entry = is_by_entry ? view.entry_of(item, machine) : 0;
    members[{view.part_of(item, machine), entry}].push_back(item);
  }
  std::vector<CountRow> rows;
  for (auto& [place, items] : members) {
    const auto [part, entry] = place;
    std::vector<double> sizes;
    for (const Index item : items) sizes.push_back(view.sizes[item]);
    std::ranges::sort(sizes);
    std::optional<double> divisor;
    if (is_by_entry) divisor = divisors.empty() ? 1 : divisors[entry];
    const bool has_base = is_by_entry && !divisors.empty() && view.machine_groups.empty();
    const std::int64_t most =
        most_that_fit(budget.in_part(part), sizes, has_base ? view.base_of(entry) : 0, divisor);
    rows.push_back(on_free_items(std::move(items), most, domains));
  }
  return rows;
}

}  // namespace normpack::presolve
