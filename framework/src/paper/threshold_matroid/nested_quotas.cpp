#include "paper/threshold_matroid/nested_quotas.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace normpack::paper {
namespace {

class QuotaState final : public SystemState {
 public:
  explicit QuotaState(const NestedQuotas& nested)
      : tier_of_(&nested.tier_of), room_(nested.quotas) {
    find_open_tiers();
  }

  bool can_add(Index item) override { return (*tier_of_)[item] >= first_open_; }

  void add(Index item) override {
    members_.push_back(item);
    for (std::size_t tier = (*tier_of_)[item]; tier < room_.size(); ++tier) --room_[tier];
    find_open_tiers();
  }

  void remove(Index item) override {
    std::erase(members_, item);
    for (std::size_t tier = (*tier_of_)[item]; tier < room_.size(); ++tier) ++room_[tier];
    find_open_tiers();
  }

  // The members under the innermost full quota that covers the item.
  std::vector<Index> blockers(Index item) override {
    std::size_t full = (*tier_of_)[item];
    while (full < room_.size() && room_[full] > 0) ++full;
    std::vector<Index> found;
    std::ranges::copy_if(members_, std::back_inserter(found),
                         [&](Index member) { return (*tier_of_)[member] <= full; });
    return found;
  }

 private:
  void find_open_tiers() {
    first_open_ = room_.size();
    while (first_open_ > 0 && room_[first_open_ - 1] > 0) --first_open_;
  }

  const std::vector<Index>* tier_of_;
  std::vector<std::size_t> room_;
  std::size_t first_open_ = 0;  // no quota from this tier on is full
  std::vector<Index> members_;
};

class QuotaMatroid final : public IndependenceSystem, public IncrementalSystem, public LinearRows {
 public:
  QuotaMatroid(NestedQuotas nested, std::size_t memory_limit) : nested_(std::move(nested)) {
    // Each distinct quota may be a row of nearly all the items.
    std::size_t more_rows = 0;
    for (std::size_t tier = 1; tier < nested_.quotas.size(); ++tier) {
      if (nested_.quotas[tier] != nested_.quotas[tier - 1]) ++more_rows;
    }
    constexpr std::size_t entry_bytes = 64;  // by the time that a solver holds it
    lists_rows_ = more_rows * nested_.tier_of.size() * entry_bytes <= memory_limit / 2;
  }

  [[nodiscard]] bool offers(std::string_view name) const override {
    return lists_rows_ || name != LinearRows::capability_name;
  }

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    std::vector<std::size_t> counts(nested_.quotas.size());
    for (const Index item : items) {
      if (nested_.tier_of[item] < counts.size()) ++counts[nested_.tier_of[item]];
    }
    std::size_t total = 0;
    for (std::size_t tier = 0; tier < counts.size(); ++tier) {
      total += counts[tier];
      if (total > nested_.quotas[tier]) return false;
    }
    return true;
  }

  [[nodiscard]] std::size_t k() const override { return 1; }

  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return std::make_unique<QuotaState>(nested_);
  }

  // Leaves out each quota that the next one, or the earlier ones, imply.
  [[nodiscard]] std::vector<SystemRow> rows() const override {
    const std::vector<std::size_t>& quotas = nested_.quotas;
    std::vector<std::vector<Index>> tiers(quotas.size());
    for (Index item = 0; item < nested_.tier_of.size(); ++item) {
      if (nested_.tier_of[item] < tiers.size()) tiers[nested_.tier_of[item]].push_back(item);
    }
    std::vector<SystemRow> found;
    std::vector<Index> covered;
    std::size_t implied = 0;
    for (std::size_t tier = 0; tier < tiers.size(); ++tier) {
      covered.insert(covered.end(), tiers[tier].begin(), tiers[tier].end());
      implied += tiers[tier].size();
      if (quotas[tier] >= implied) continue;
      if (tier + 1 < tiers.size() && quotas[tier + 1] == quotas[tier]) continue;
      found.push_back({.items = covered, .capacity = quotas[tier]});
      implied = quotas[tier];
    }
    return found;
  }

 private:
  NestedQuotas nested_;
  bool lists_rows_ = true;
};

}  // namespace

std::shared_ptr<const IndependenceSystem> under_quotas(
    std::shared_ptr<const IndependenceSystem> system, NestedQuotas quotas,
    std::size_t memory_limit) {
  auto matroid = std::make_shared<const QuotaMatroid>(std::move(quotas), memory_limit);
  if (!system) return matroid;
  const std::size_t k = system->k() + 1;
  return intersection_of({std::move(system), std::move(matroid)}, k);
}

}  // namespace normpack::paper
