#include "term_reward.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "normpack/problem.hpp"
#include "summed_state.hpp"
#include "term_states.hpp"

namespace normpack::rewards {
namespace {

void drop_zeros(RewardTerm& term) {
  std::size_t kept = 0;
  for (std::size_t k = 0; k < term.items.size() && term.weight > 0; ++k) {
    if (term.amounts[k] == 0) continue;
    term.items[kept] = term.items[k];
    term.amounts[kept++] = term.amounts[k];
  }
  term.items.resize(kept);
  term.amounts.resize(kept);
}

void index_by_item(TermGroup& group, std::size_t item_count, const Arguments& arguments) {
  group.starts.assign(item_count + 1, 0);
  for (const RewardTerm& term : group.terms) {
    for (const Index item : term.items) ++group.starts[item + 1];
  }
  std::partial_sum(group.starts.begin(), group.starts.end(), group.starts.begin());
  group.term_of.resize(group.starts.back());
  group.amount_of.resize(group.starts.back());
  std::vector<std::size_t> next = group.starts;
  for (Index number = 0; number < group.terms.size(); ++number) {
    if (number % 4096 == 4095) arguments.throw_if_stopped();
    const RewardTerm& term = group.terms[number];
    for (std::size_t k = 0; k < term.items.size(); ++k) {
      const std::size_t entry = next[term.items[k]]++;
      group.term_of[entry] = number;
      group.amount_of[entry] = term.curve ? term.amounts[k] : term.weight * term.amounts[k];
    }
  }
}

struct LargestAmount {
  double largest = 0;

  void add(double amount) { largest = std::max(largest, amount); }
  [[nodiscard]] double worth(const RewardTerm& /*term*/) const { return largest; }
};

struct TotalAmount : CompensatedSum {
  [[nodiscard]] double worth(const RewardTerm& term) const {
    return std::isfinite(value()) ? term.weight * term.curve->value(value()) : value();
  }
};

// A small set sorts its few entries, so that valuing it does not cost a pass over all the terms.
template <class Tally>
void add_worth(const TermGroup& group, std::span<const Index> items, CompensatedSum& sum) {
  if (group.terms.empty()) return;
  if (items.size() == 1) {
    group.for_entries(items.front(), [&](Index term, double amount) {
      Tally tally;
      tally.add(amount);
      sum.add(tally.worth(group.terms[term]));
    });
    return;
  }
  std::size_t entry_count = 0;
  for (const Index item : items) entry_count += group.terms_of(item).size();
  if (8 * entry_count >= group.terms.size()) {
    std::vector<Tally> tallies(group.terms.size());
    for (const Index item : items) {
      group.for_entries(item, [&](Index term, double amount) { tallies[term].add(amount); });
    }
    for (std::size_t term = 0; term < tallies.size(); ++term)
      sum.add(tallies[term].worth(group.terms[term]));
    return;
  }
  std::vector<std::pair<Index, double>> entries;
  entries.reserve(entry_count);
  for (const Index item : items) {
    group.for_entries(item, [&](Index term, double amount) { entries.emplace_back(term, amount); });
  }
  std::ranges::sort(entries);
  for (auto entry = entries.begin(); entry != entries.end();) {
    const Index term = entry->first;
    Tally tally;
    for (; entry != entries.end() && entry->first == term; ++entry) tally.add(entry->second);
    sum.add(tally.worth(group.terms[term]));
  }
}

class TermReward final : public Reward,
                         public IncrementalReward,
                         public SumOfTerms,
                         public RewardSummands {
 public:
  TermReward(const Arguments& arguments, std::size_t item_count, std::vector<RewardTerm> terms,
             std::vector<double> summands)
      : item_count_(item_count), summands_(std::move(summands)) {
    for (RewardTerm& term : terms) {
      drop_zeros(term);
      if (!term.items.empty()) group_for(term).terms.push_back(std::move(term));
    }
    for (TermGroup* group : {&topics_, &largest_, &curved_}) {
      index_by_item(*group, item_count_, arguments);
    }
  }

  [[nodiscard]] bool offers(std::string_view name) const override {
    return name != RewardSummands::capability_name || curved_.terms.empty() || !summands_.empty();
  }

  [[nodiscard]] double value(std::span<const Index> items) const override {
    CompensatedSum sum;
    add_worth<LargestAmount>(topics_, items, sum);
    add_worth<LargestAmount>(largest_, items, sum);
    add_worth<TotalAmount>(curved_, items, sum);
    return sum.value();
  }

  [[nodiscard]] std::unique_ptr<RewardState> empty_state() const override {
    std::vector<SummedState::Part> parts;
    if (!topics_.terms.empty()) parts.push_back({std::make_unique<TopicState>(topics_)});
    if (!largest_.terms.empty()) parts.push_back({std::make_unique<LargestState>(largest_)});
    if (!curved_.terms.empty()) parts.push_back({std::make_unique<CurveState>(curved_)});
    if (parts.size() == 1) return std::move(parts.front().state);
    return std::make_unique<SummedState>(std::move(parts));
  }

  [[nodiscard]] double state_work(std::size_t /*members*/) const override {
    const std::size_t work =
        topics_.term_of.size() + (3 * largest_.term_of.size()) + (20 * curved_.term_of.size());
    return 10 + (static_cast<double>(work) / static_cast<double>(item_count_ + 1));
  }

  [[nodiscard]] std::vector<RewardTerm> terms() const override {
    std::vector<RewardTerm> all;
    for (const TermGroup* group : {&topics_, &largest_, &curved_}) {
      all.insert(all.end(), group->terms.begin(), group->terms.end());
    }
    return all;
  }

  [[nodiscard]] std::vector<double> summands() const override {
    if (!curved_.terms.empty()) return summands_;
    std::vector<double> all = largest_.amount_of;
    all.reserve(all.size() + topics_.terms.size());
    for (const RewardTerm& term : topics_.terms) all.push_back(term.weight * term.amounts.front());
    return all;
  }

 private:
  TermGroup& group_for(const RewardTerm& term) {
    if (term.curve) return curved_;
    return std::ranges::min(term.amounts) == std::ranges::max(term.amounts) ? topics_ : largest_;
  }

  std::size_t item_count_;
  std::vector<double> summands_;
  TermGroup topics_;
  TermGroup largest_;
  TermGroup curved_;
};

}  // namespace

std::shared_ptr<Reward> term_reward(const Arguments& arguments, std::size_t item_count,
                                    std::vector<RewardTerm> terms, std::vector<double> summands) {
  auto reward =
      std::make_shared<TermReward>(arguments, item_count, std::move(terms), std::move(summands));
  if (!std::isfinite(reward_ceiling(*reward, item_count))) {
    arguments.refuse(
        "all the items together earn more than a number can hold (1.8e308); write the "
        "weights or amounts in larger units");
  }
  return reward;
}

std::shared_ptr<Reward> term_reward(const Arguments& arguments, std::vector<RewardTerm> terms,
                                    std::vector<double> summands) {
  return term_reward(arguments, arguments.problem().ids.size(), std::move(terms),
                     std::move(summands));
}

bool are_integers(std::span<const double> numbers) {
  return std::ranges::all_of(numbers, [](double number) { return number == std::floor(number); });
}

}  // namespace normpack::rewards
