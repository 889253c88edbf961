#pragma once

#include <memory>
#include <string_view>

#include "normpack/norm.hpp"
#include "normpack/registry.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

namespace normpack::norms {

inline constexpr const char* true_norm = "a true norm";
inline constexpr const char* not_a_norm = "monotone and symmetric, but not a true norm";

// Capability within this plugin: the value is the sum of a term for each entry. Unlike a separable
// form, it survives adding norms together.
class EntryTerms {
 public:
  static constexpr std::string_view capability_name = "entry_terms";
  virtual ~EntryTerms() = default;

  [[nodiscard]] virtual double term(double entry) const = 0;
};

// Capability within this plugin: a cost that is above 0 at every size above 0, even where it
// underflows.
class NeverFree {
 public:
  static constexpr std::string_view capability_name = "never_free";
  virtual ~NeverFree() = default;
};

// The term must be non-decreasing, so that after a 0 the rest need no reading.
template <class Term>
[[nodiscard]] double sum_of_terms(Entries entries, const Term& term) {
  CompensatedSum total;
  for (const double entry : entries) {
    const double next = term(entry);
    if (next == 0) break;
    total.add(next);
  }
  return total.value();
}

[[nodiscard]] inline bool is_zero(Entries entries) { return entries.empty() || entries[0] == 0; }

[[nodiscard]] std::shared_ptr<Norm> make_sum();
[[nodiscard]] std::shared_ptr<Norm> make_max();
[[nodiscard]] std::shared_ptr<Norm> scaled_by(std::shared_ptr<const Norm> inner, double factor);

void add_entry_sums(Registry& registry);
void add_ordered_norms(Registry& registry);
void add_lp(Registry& registry);
void add_gauge(Registry& registry);
void add_costs(Registry& registry);
void add_wrappers(Registry& registry);
void add_norms_of_several(Registry& registry);

}  // namespace normpack::norms
