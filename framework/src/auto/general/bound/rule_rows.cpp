#include "auto/general/bound/rule_rows.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "base/indices.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {
namespace {

// The parts of a split, joined wherever a pool has machines of several.
struct JoinedParts {
  struct Factors {
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
  };

  JoinedParts(const MachineParts* split, const Columns& columns)
      : leaders(base::indices_below(split != nullptr ? split->names.size() : 1)),
        of_pool(columns.pools.size(), MachineParts::none),
        factors(columns.pools.size()) {
    for (Index machine = 0; machine < columns.pool_of.size(); ++machine) {
      const Index pool = columns.pool_of[machine];
      const Index part = split != nullptr ? split->parts[machine] : 0;
      double factor = split != nullptr && !split->factors.empty() ? split->factors[machine] : 1;
      if (part == MachineParts::none) {
        factor = 0;
      } else if (of_pool[pool] == MachineParts::none) {
        of_pool[pool] = part;
      } else {
        leaders[leader_of(part)] = leader_of(of_pool[pool]);
      }
      factors[pool] = {std::min(factors[pool].least, factor), std::max(factors[pool].most, factor)};
    }
    for (Index part = 0; part < leaders.size(); ++part) members[leader_of(part)].push_back(part);
    for (Index& part : of_pool) part = part == MachineParts::none ? part : leader_of(part);
  }

  Index leader_of(Index part) {
    while (leaders[part] != part) part = leaders[part] = leaders[leaders[part]];
    return part;
  }

  std::vector<Index> leaders;                   // by part
  std::vector<Index> of_pool;                   // a leader, or none
  std::vector<Factors> factors;                 // by pool
  std::map<Index, std::vector<Index>> members;  // by leader
};

// For the row times `sign`: the sum of the parts' upper limits, with their tolerance.
double joint_limit(const RuleRow& row, const std::vector<Index>& parts, double sign) {
  const auto limit_of = [&](Index part) {
    const TotalRange range = row.range_of(part);
    const double limit = sign > 0 ? range.highest : -range.lowest;
    return limit + (1e-11 * std::abs(limit));
  };
  if (row.ranges.empty()) return limit_of(0) * static_cast<double>(parts.size());
  double total = 0;
  for (const Index part : parts) total += limit_of(part);
  return total;
}

// The least that the term adds to the row times `sign`, if its item is in the pool.
double least_amount(const RuleRow& row, const RuleRow::Term& term, double sign, Index pool,
                    const JoinedParts& joined, const Columns& columns) {
  if (term.machine == RuleRow::any_machine) {
    const auto [least, most] = joined.factors[pool];
    return std::min(sign * term.coefficient * least, sign * term.coefficient * most);
  }
  if (columns.pool_of[term.machine] != pool) return 0;
  const double amount = sign * row.amount(term, term.machine);
  return columns.pools[pool].size() == 1 ? amount : std::min(0.0, amount);
}

// Of terms by rising column.
double highest_activity(std::span<const LinearModel::Term> terms, const Columns& columns) {
  CompensatedSum most;
  for (std::size_t next = 0; next < terms.size();) {
    const Index job = columns.all[terms[next].column].job;
    const std::size_t first = next;
    double own = -HUGE_VAL;
    for (; next < terms.size() && columns.all[terms[next].column].job == job; ++next) {
      own = std::max(own, terms[next].coefficient);
    }
    const bool must_add = columns.is_required[job] && next - first == columns.of_job(job).size();
    most.add(must_add ? own : std::max(0.0, own));
  }
  return most.value();
}

// Unless no solution can break it.
void add_if_binding(mip::Program& program, LinearModel::Row row, const Columns& columns) {
  std::ranges::sort(row.terms, {},
                    [](auto& term) { return std::pair(term.column, term.coefficient); });
  std::vector<LinearModel::Term> terms;
  double magnitude = 0;
  bool is_integer = true;
  for (const LinearModel::Term& term : row.terms) {
    magnitude += std::abs(term.coefficient);
    is_integer = is_integer && term.coefficient == std::floor(term.coefficient);
    if (terms.empty() || terms.back().column != term.column) terms.push_back({term.column, 0});
    terms.back().coefficient += term.coefficient;
  }
  const double upper =
      is_integer && magnitude < 0x1p52 ? std::floor(row.upper) : row.upper + (1e-13 * magnitude);
  if (highest_activity(terms, columns) > upper)
    program.rows.push_back({.terms = std::move(terms), .upper = upper});
}

void add_side(mip::Program& program, const RuleRow& row, double sign, const JoinedParts& joined,
              const Columns& columns) {
  if (row.ranges.empty() && joint_limit(row, {0}, sign) == HUGE_VAL) return;
  std::map<Index, LinearModel::Row> by_leader;
  for (const RuleRow::Term& term : row.terms) {
    for (const Index j : columns.of_item(term.item)) {
      const Index pool = columns.all[j].pool;
      const double amount = least_amount(row, term, sign, pool, joined, columns);
      if (amount != 0) by_leader[joined.of_pool[pool]].terms.push_back({j, amount});
    }
  }
  if (!row.ranges.empty() || !row.range.admits(0)) {
    for (const auto& [leader, parts] : joined.members) by_leader.try_emplace(leader);
  }
  for (auto& [leader, own] : by_leader) {
    own.upper = joint_limit(row, joined.members.at(leader), sign);
    if (std::isfinite(own.upper)) add_if_binding(program, std::move(own), columns);
  }
}

}  // namespace

void add_rule_rows(mip::Program& program, const RuleIndex& rules, const Columns& columns) {
  std::map<const MachineParts*, JoinedParts> known;
  for (const RuleRow* row : rules.rows()) {
    const MachineParts* split = row->machines.get();
    const JoinedParts& joined = known.try_emplace(split, split, columns).first->second;
    for (const double sign : {1.0, -1.0}) add_side(program, *row, sign, joined, columns);
  }
}

}  // namespace normpack::automatic
