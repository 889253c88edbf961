#include "auto/general/bound/linear_parts.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "auto/effort.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::automatic {
namespace {

const NumberedVector* owner_of_openings(const NumberedVector& vector) {
  return vector.item_sizes.empty() && vector.item_keys.empty() ? nullptr : &vector;
}

bool is_alike_on(const NumberedVector& vector, const std::vector<Index>& pool) {
  return std::ranges::all_of(pool, [&](Index i) {
    return vector.machine_keys[i] == vector.machine_keys[pool.front()] &&
           vector.machine_sizes[i] == vector.machine_sizes[pool.front()];
  });
}

}  // namespace

std::vector<double> LinearPart::entries_at(std::span<const double> values) const {
  std::vector<double> entries;
  double count = 0;
  for (const auto& [column, size] : sizes) {
    count += values[column];
    if (count > static_cast<double>(entries.size()) + 0.5) entries.push_back(size);
  }
  for (const Total& total : totals) {
    const double added = total.term ? total.term->coefficient * values[total.term->column] : 0;
    entries.push_back((total.base + added) * total.scale);
  }
  std::ranges::sort(entries, std::greater{});
  return entries;
}

LinearParts::LinearParts(mip::Program& program, const Constraints& constraints,
                         const Columns& columns)
    : program_(&program), columns_(&columns), by_pool_(columns.pools.size()) {
  for (Index c = 0; c < columns.count(); ++c) by_pool_[columns.all[c].pool].push_back(c);
  for (const NumberedVector& vector : constraints.vectors) {
    if (vector.is_over_used) add_openings(vector);
  }
  binary_count_ = static_cast<Index>(program.columns.size());
}

void LinearParts::add_openings(const NumberedVector& vector) {
  const NumberedVector* owner = owner_of_openings(vector);
  const auto opening = [&](Index item_key, Index machine) {
    const auto [found, is_new] = openings_.try_emplace({owner, item_key, machine});
    if (is_new) found->second = program_->add_binary();
    return found->second;
  };
  for (Index i = 0; i < vector.machine_sizes.size(); ++i) {
    if (vector.machine_sizes[i] == 0 || openings_.contains({owner, 0, i})) continue;
    const Index pool = columns_->pool_of[i];
    if (columns_->pools[pool].size() > 1) {
      has_left_out_ = has_left_out_ || owner != nullptr;
      if (owner == nullptr) opening(0, i);
      continue;
    }
    for (const Index column : by_pool_[pool]) {
      const Index item = columns_->all[column].item;
      if (vector.size_of(item, i) == 0) continue;
      program_->rows.push_back(
          {.terms = {{column, 1}, {opening(vector.item_key(item), i), -1}}, .upper = 0});
    }
  }
}

std::vector<LinearParts::Terms> LinearParts::terms_over_used(const NumberedVector& vector) const {
  std::vector<Terms> terms(vector.entries.size());
  for (const auto& [key, column] : openings_) {
    const auto [owner, item_key, i] = key;
    if (owner != owner_of_openings(vector) || vector.machine_sizes[i] == 0) continue;
    terms[(item_key * vector.machine_key_count) + vector.machine_keys[i]].push_back(
        {column, vector.machine_sizes[i]});
  }
  return terms;
}

std::vector<LinearParts::Terms> LinearParts::terms_of_choices(const NumberedVector& vector) {
  std::vector<Terms> terms(vector.entries.size());
  std::vector<Index> mixed;
  for (Index pool = 0; pool < by_pool_.size(); ++pool) {
    if (!is_alike_on(vector, columns_->pools[pool])) {
      mixed.push_back(pool);
      continue;
    }
    const Index machine = columns_->pools[pool].front();
    for (const Index column : by_pool_[pool]) {
      const Index item = columns_->all[column].item;
      const double size = vector.size_of(item, machine);
      if (size > 0) terms[vector.entry_of(item, machine)].push_back({column, size});
    }
  }
  if (mixed.empty()) return terms;
  const std::size_t loads = std::size_t{vector.item_key_count} * columns_->pool_of.size();
  if (vector.is_by_choice || (vector.item_key_count > 1 && loads > effort::most_pooled_loads)) {
    has_left_out_ = true;
  } else {
    add_pooled_terms(vector, mixed, terms);
  }
  return terms;
}

void LinearParts::add_pooled_terms(const NumberedVector& vector, const std::vector<Index>& mixed,
                                   std::vector<Terms>& terms) {
  auto loads = std::ranges::find_if(loads_, [&](const Loads& known) {
    return known.vector->item_sizes == vector.item_sizes &&
           known.vector->item_keys == vector.item_keys;
  });
  if (loads == loads_.end()) loads = loads_.insert(loads, {&vector, {}});
  for (const Index pool : mixed) {
    for (Index key = 0; key < vector.item_key_count; ++key) {
      Index column = first_load(*loads, key, pool);
      if (column == absent_item) continue;
      for (const Index i : columns_->pools[pool]) {
        const Index entry = (key * vector.machine_key_count) + vector.machine_keys[i];
        if (vector.machine_sizes[i] > 0) terms[entry].push_back({column, 1});
        ++column;
      }
    }
  }
}

// The machines of the pool have adjacent columns, unless no job has a size there.
Index LinearParts::first_load(Loads& loads, Index item_key, Index pool) {
  const NumberedVector& vector = *loads.vector;
  if (const auto known = loads.first_columns.find({item_key, pool});
      known != loads.first_columns.end()) {
    return known->second;
  }
  std::vector<Terms> by_key(vector.item_key_count);
  for (const Index column : by_pool_[pool]) {
    const Index item = columns_->all[column].item;
    const double size = vector.item_sizes[item];
    if (size > 0) by_key[vector.item_key(item)].push_back({column, size});
  }
  for (Index key = 0; key < by_key.size(); ++key) {
    Terms& terms = by_key[key];
    loads.first_columns[{key, pool}] =
        terms.empty() ? absent_item : static_cast<Index>(program_->columns.size());
    if (terms.empty()) continue;
    CompensatedSum total;
    for (const LinearModel::Term& term : terms) total.add(term.coefficient);
    for (std::size_t k = 0; k < columns_->pools[pool].size(); ++k) {
      terms.push_back({program_->add_column({.upper = total.value() * relaxed_room}), -1});
    }
    program_->rows.push_back({.terms = std::move(terms), .upper = 0});
  }
  return loads.first_columns[{item_key, pool}];
}

LinearPart::Total LinearParts::add_total(const NumberedVector& vector, Index entry, Terms terms) {
  const auto [base, scale, capacity, part] = vector.entries[entry];
  const double room = std::max(0.0, capacity - base) * relaxed_room;
  CompensatedSum all;
  for (const auto& [column, size] : terms) {
    double& upper = program_->columns[column].upper;
    if (column >= binary_count_) upper = std::min(upper, room);
    all.add(size * upper);
  }
  const double most = std::min(room, all.value() * relaxed_room);
  LinearPart::Total total{{}, base, scale, (base + most) * scale * relaxed_room};
  if (terms.empty()) return total;

  const bool binds = all.value() > room;
  if (vector.has_norms() && (binds || terms.size() > 1)) {
    const Index value = program_->add_column({.upper = most});
    terms.push_back({value, -1});
    total_rows_[entry] = static_cast<Index>(program_->rows.size());
    program_->rows.push_back({.terms = std::exchange(terms, {{value, 1}}), .upper = 0});
  } else if (binds) {
    program_->rows.push_back({.terms = terms, .upper = room});
  }
  total.term = terms.front();
  // With a key for each machine, keys are machines.
  if (vector.is_over_used || vector.machine_key_count != columns_->pool_of.size()) return total;
  const auto opening = openings_.find({nullptr, 0, entry % vector.machine_key_count});
  const bool is_by_machine = program_->model->vectors[vector.number].item_groups.empty();
  if (opening != openings_.end() && is_by_machine) {
    terms.push_back({opening->second, -most});
    program_->rows.push_back({.terms = std::move(terms), .upper = 0});
  }
  return total;
}

std::vector<LinearPart> LinearParts::add(const NumberedVector& vector) {
  total_rows_.assign(vector.entries.size(), absent_item);
  if (vector.is_by_choice && !vector.has_norms()) return {};
  std::vector<Terms> terms =
      vector.is_over_used ? terms_over_used(vector) : terms_of_choices(vector);
  bool is_binary = vector.is_over_used && vector.has_norms();
  for (Index e = 0; is_binary && e < terms.size(); ++e) {
    is_binary = terms[e].size() <= 1 && vector.entries[e].base == 0;
  }
  std::vector<LinearPart> parts(vector.has_norms() ? vector.part_count : 0);
  for (Index e = 0; e < terms.size(); ++e) {
    const NumberedVector::Entry& entry = vector.entries[e];
    if (is_binary || vector.is_by_choice) {
      // One that does not fit alone is 0 in every solution.
      std::ranges::copy_if(terms[e], std::back_inserter(parts[entry.part].sizes),
                           [&](auto& term) { return term.coefficient <= entry.capacity; });
    } else if (const auto total = add_total(vector, e, std::move(terms[e]));
               total.highest > 0 && !parts.empty()) {
      parts[entry.part].totals.push_back(total);
    }
  }
  for (LinearPart& part : parts) {
    std::ranges::sort(part.sizes, {},
                      [](auto& term) { return std::pair(-term.coefficient, term.column); });
  }
  return parts;
}

}  // namespace normpack::automatic
