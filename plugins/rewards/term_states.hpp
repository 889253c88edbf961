#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "normpack/reward_shapes.hpp"
#include "normpack/toolkit/compensated_sum.hpp"

// A state for each kind of term.
namespace normpack::rewards {

// Terms of one kind, and the entries of each item in them.
struct TermGroup {
  std::vector<RewardTerm> terms;
  std::vector<std::size_t> starts;  // of each item's entries, and their end
  std::vector<Index> term_of;       // by entry
  std::vector<double> amount_of;    // by entry; times the weight if the term has no curve

  [[nodiscard]] std::span<const Index> terms_of(Index item) const {
    return std::span(term_of).subspan(starts[item], starts[item + 1] - starts[item]);
  }
  template <class Visit>
  void for_entries(Index item, const Visit& visit) const {
    for (std::size_t entry = starts[item], end = starts[item + 1]; entry < end; ++entry) {
      visit(term_of[entry], amount_of[entry]);
    }
  }
};

// Terms with no curve and equal amounts, which any one member earns in full.
class TopicState final : public RewardState {
 public:
  explicit TopicState(const TermGroup& group)
      : group_(&group), sole_(group.terms.size()), covers_(group.terms.size()) {
    worth_.reserve(group.terms.size());
    for (const RewardTerm& term : group.terms) worth_.push_back(term.weight * term.amounts.front());
    open_ = worth_;
  }

  [[nodiscard]] double gain(Index item) override { return sum_over(item, open_); }
  [[nodiscard]] double loss(Index member) override { return sum_over(member, sole_); }
  void add(Index item) override {
    for (const Index topic : group_->terms_of(item)) {
      ++covers_[topic];
      sole_[topic] = open_[topic];
      open_[topic] = 0;
    }
  }
  void remove(Index member) override {
    for (const Index topic : group_->terms_of(member)) {
      open_[topic] = sole_[topic];
      sole_[topic] = worth_[topic] * static_cast<double>(--covers_[topic] == 1);
    }
  }

 private:
  // Two sums, so that one addition need not wait for the last.
  [[nodiscard]] double sum_over(Index item, const std::vector<double>& by_topic) const {
    const std::span<const Index> topics = group_->terms_of(item);
    double even = topics.size() % 2 == 1 ? by_topic[topics.back()] : 0;
    double odd = 0;
    for (std::size_t k = 1; k < topics.size(); k += 2) {
      even += by_topic[topics[k - 1]];
      odd += by_topic[topics[k]];
    }
    return even + odd;
  }

  const TermGroup* group_;
  std::vector<double> worth_;
  std::vector<double> open_;  // the worth if no member covers it, else 0
  std::vector<double> sole_;  // the worth if just one does, else 0
  std::vector<Index> covers_;
};

// Other terms with no curve.
class LargestState final : public RewardState {
 public:
  explicit LargestState(const TermGroup& group)
      : group_(&group), held_(group.terms.size()), best_(held_.size()), second_(held_.size()) {}

  [[nodiscard]] double gain(Index item) override { return excess_over(item, best_); }
  [[nodiscard]] double loss(Index member) override { return excess_over(member, second_); }
  void add(Index item) override {
    group_->for_entries(item, [&](Index term, double amount) {
      held_[term].insert(std::ranges::upper_bound(held_[term], amount), amount);
      read_top(term);
    });
  }
  void remove(Index member) override {
    group_->for_entries(member, [&](Index term, double amount) {
      held_[term].erase(std::ranges::lower_bound(held_[term], amount));
      read_top(term);
    });
  }

 private:
  [[nodiscard]] double excess_over(Index item, const std::vector<double>& levels) const {
    double sum = 0;
    group_->for_entries(item, [&](Index term, double amount) {
      sum += std::max(amount, levels[term]) - levels[term];
    });
    return sum;
  }
  void read_top(Index term) {
    const std::vector<double>& held = held_[term];
    best_[term] = held.empty() ? 0 : held.back();
    second_[term] = held.size() < 2 ? 0 : held[held.size() - 2];
  }

  const TermGroup* group_;
  std::vector<std::vector<double>> held_;  // the members' amounts, rising
  std::vector<double> best_;
  std::vector<double> second_;
};

// Terms with a curve.
class CurveState final : public RewardState {
 public:
  explicit CurveState(const TermGroup& group) : group_(&group), levels_(group.terms.size()) {}

  [[nodiscard]] double gain(Index item) override {
    double sum = 0;
    group_->for_entries(item, [&](Index term, double amount) {
      sum += std::max(0.0, moved(term, amount).worth - levels_[term].worth);
    });
    return sum;
  }
  [[nodiscard]] double loss(Index member) override {
    double sum = 0;
    group_->for_entries(member, [&](Index term, double amount) {
      sum += std::max(0.0, levels_[term].worth - moved(term, -amount).worth);
    });
    return sum;
  }
  void add(Index item) override {
    group_->for_entries(item,
                        [&](Index term, double amount) { levels_[term] = moved(term, amount); });
  }
  void remove(Index member) override {
    group_->for_entries(member,
                        [&](Index term, double amount) { levels_[term] = moved(term, -amount); });
  }

 private:
  struct Level {
    CompensatedSum total;
    int members = 0;
    double worth = 0;
  };

  // An emptied term starts afresh, since a square root would magnify what rounding left behind.
  [[nodiscard]] Level moved(Index term, double change) const {
    Level level = levels_[term];
    level.members += change > 0 ? 1 : -1;
    if (level.members == 0) return {};
    level.total.add(change);
    const RewardTerm& shape = group_->terms[term];
    level.worth = shape.weight * shape.curve->value(std::max(0.0, level.total.value()));
    return level;
  }

  const TermGroup* group_;
  std::vector<Level> levels_;
};

}  // namespace normpack::rewards
