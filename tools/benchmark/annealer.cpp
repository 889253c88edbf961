// A plain simulated annealer: the baseline for solutions without a bound.
// Prints "seconds reward" for each improvement, and then the items of the best solution.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <fstream>
#include <functional>
#include <future>
#include <iostream>
#include <random>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

using Number = std::int64_t;
using List = std::vector<Number>;

struct Problem {
  List sizes, rewards, machines;  // of each item; no machines if items are only selected
  Number machine_count = 0, most_open = 0;
  List limits, capacities, topic_weights;
  std::vector<List> weights;  // of each budget; none for a sum
  std::vector<List> members;  // of each quota
  std::vector<List> quotas_of, topics_of;
};

List read_list(std::istream& in) {
  std::size_t length = 0;
  in >> length;
  List list(length);
  for (Number& number : list) in >> number;
  if (!in) throw std::runtime_error("the problem file is missing or cut short");
  return list;
}

std::vector<List> read_lists(std::istream& in, std::size_t count) {
  std::vector<List> lists(count);
  for (List& list : lists) list = read_list(in);
  return lists;
}

Problem read_problem(const std::string& path) {
  std::ifstream in(path);
  Problem problem;
  problem.sizes = read_list(in);
  problem.rewards = read_list(in);
  problem.machines = read_list(in);
  const List fleet = read_list(in);
  problem.machine_count = fleet.at(0);
  problem.most_open = fleet.at(1);
  problem.limits = read_list(in);
  problem.weights = read_lists(in, problem.limits.size());
  problem.capacities = read_list(in);
  problem.members = read_lists(in, problem.capacities.size());
  problem.topic_weights = read_list(in);
  problem.topics_of = read_lists(in, problem.sizes.size());
  problem.quotas_of.resize(problem.sizes.size());
  for (Number quota = 0; quota < std::ssize(problem.members); ++quota)
    for (const Number item : problem.members[quota]) problem.quotas_of.at(item).push_back(quota);
  return problem;
}

struct Best {
  Number reward = 0;
  List items;
  std::vector<std::pair<double, Number>> trace;
};

class Chain {
 public:
  Chain(const Problem& problem, std::uint64_t seed)
      : problem_(problem),
        random_(seed),
        place_(problem.sizes.size(), absent),
        loads_(problem.machine_count),
        times_covered_(problem.topic_weights.size()),
        in_quota_(problem.members.size()),
        on_machine_(problem.machine_count),
        entries_(loads_.begin(), loads_.end()) {}

  Best anneal(double seconds) {
    const auto start = std::chrono::steady_clock::now();
    const double hottest = 0.3 * mean_reward();
    Best best;
    for (double now = 0; now < seconds;) {
      const double temperature = hottest * std::pow(0.005, now / seconds);
      const Number before = best.reward;
      for (int moves = 0; moves < 256; ++moves) {
        step(temperature);
        if (reward_ <= best.reward) continue;
        best.reward = reward_;
        best.items = chosen_;
      }
      now = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      if (best.reward > before) best.trace.emplace_back(now, best.reward);
    }
    return best;
  }

 private:
  static constexpr Number absent = -1;

  [[nodiscard]] double mean_reward() const {
    Number sum = 0;
    for (const Number reward : problem_.rewards) sum += reward;
    for (const List& topics : problem_.topics_of)
      for (const Number topic : topics) sum += problem_.topic_weights[topic];
    return static_cast<double>(sum) / static_cast<double>(place_.size());
  }

  Number pick(const List& list) { return list[random_() % list.size()]; }

  // Drops a random item, or adds it and evicts others until everything fits.
  void step(double temperature) {
    const double slack = temperature * std::exponential_distribution<>()(random_);
    const Number least_accepted = reward_ - static_cast<Number>(slack);
    const auto item = static_cast<Number>(random_() % place_.size());
    flipped_.clear();
    move(item);
    if (place_[item] != absent) {
      make_room(item);
      const Number evicted = flipped_.back();
      if (evicted != item && place_[item] != absent) try_substitute(evicted);
    }
    if (reward_ < least_accepted)
      for (const Number undone : flipped_) flip(undone);
  }

  void make_room(Number item) {
    for (const Number quota : problem_.quotas_of[item])
      if (over_quota(quota)) move(pick_other(in_quota_[quota], item));
    while (open_ > problem_.most_open) {
      const List& closing = on_machine_[problem_.machines[pick(chosen_)]];
      while (!closing.empty()) move(closing.back());
    }
    while (!within_budgets()) {
      const bool nearby =
          !loads_.empty() && random_() % 2 == 0 && !on_machine_[problem_.machines[item]].empty();
      const List& pool = nearby ? on_machine_[problem_.machines[item]] : chosen_;
      // Evicting small items cannot mend a budget on the largest, so give up soon.
      move(flipped_.size() > 4 && place_[item] != absent ? item : pick(pool));
    }
  }

  // Lets an evicted job move to another machine, or an edge to another node.
  void try_substitute(Number evicted) {
    if (problem_.quotas_of[evicted].empty()) return;
    const Number item = pick(problem_.members[pick(problem_.quotas_of[evicted])]);
    if (place_[item] != absent) return;
    move(item);
    const bool crowded = std::ranges::any_of(problem_.quotas_of[item],
                                             [this](Number quota) { return over_quota(quota); });
    if (crowded || open_ > problem_.most_open || !within_budgets()) move(item);
  }

  Number pick_other(const List& list, Number item) {
    const Number other = list[random_() % (list.size() - 1)];
    return other == item ? list.back() : other;
  }

  [[nodiscard]] bool over_quota(Number quota) const {
    return std::ssize(in_quota_[quota]) > problem_.capacities[quota];
  }

  [[nodiscard]] bool within_budgets() const {
    for (std::size_t budget = 0; budget < problem_.limits.size(); ++budget) {
      Number used = problem_.weights[budget].empty() ? total_ : 0;
      auto entry = entries_.begin();
      for (const Number weight : problem_.weights[budget]) {
        if (entry == entries_.end()) break;
        used += weight * *entry++;
      }
      if (used > problem_.limits[budget]) return false;
    }
    return true;
  }

  void move(Number item) {
    flipped_.push_back(item);
    flip(item);
  }

  void flip(Number item) {
    const bool adding = place_[item] == absent;
    const Number sign = adding ? 1 : -1;
    if (adding) {
      place_[item] = std::ssize(chosen_);
      chosen_.push_back(item);
    } else {
      chosen_[place_[item]] = chosen_.back();
      place_[chosen_.back()] = place_[item];
      chosen_.pop_back();
      place_[item] = absent;
    }
    total_ += sign * problem_.sizes[item];
    reward_ += sign * problem_.rewards[item];
    for (const Number topic : problem_.topics_of[item]) {
      times_covered_[topic] += sign;
      if (times_covered_[topic] == (adding ? 1 : 0))
        reward_ += sign * problem_.topic_weights[topic];
    }
    for (const Number quota : problem_.quotas_of[item]) update(in_quota_[quota], item, adding);
    update_entries(item, adding);
  }

  void update_entries(Number item, bool adding) {
    const Number size = problem_.sizes[item];
    if (loads_.empty()) {
      if (adding)
        entries_.insert(size);
      else
        entries_.erase(entries_.find(size));
      return;
    }
    const Number machine = problem_.machines[item];
    entries_.erase(entries_.find(loads_[machine]));
    loads_[machine] += adding ? size : -size;
    entries_.insert(loads_[machine]);
    if (on_machine_[machine].empty()) ++open_;
    update(on_machine_[machine], item, adding);
    if (on_machine_[machine].empty()) --open_;
  }

  static void update(List& list, Number item, bool adding) {
    if (adding)
      list.push_back(item);
    else
      std::erase(list, item);
  }

  const Problem& problem_;
  std::mt19937_64 random_;
  List place_;  // of each item in chosen_
  List chosen_, flipped_, loads_, times_covered_;
  std::vector<List> in_quota_, on_machine_;
  std::multiset<Number, std::greater<>> entries_;  // what the norms see
  Number reward_ = 0, total_ = 0, open_ = 0;
};

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 5) throw std::runtime_error("usage: annealer PROBLEM SECONDS SEED THREADS");
    const Problem problem = read_problem(argv[1]);
    const double seconds = std::stod(argv[2]);
    std::mt19937_64 seeds(std::stoull(argv[3]));
    std::vector<std::future<Best>> chains(std::stoul(argv[4]));
    for (auto& chain : chains)
      chain = std::async(std::launch::async, [&problem, seconds, seed = seeds()] {
        return Chain(problem, seed).anneal(seconds);
      });
    Best best;
    for (auto& chain : chains) {
      Best found = chain.get();
      for (const auto& [at, reward] : found.trace) std::cout << at << ' ' << reward << '\n';
      if (found.reward > best.reward) best = std::move(found);
    }
    for (const Number item : best.items) std::cout << item << ' ';
    std::cout << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "annealer: " << error.what() << '\n';
    return 2;
  }
}
