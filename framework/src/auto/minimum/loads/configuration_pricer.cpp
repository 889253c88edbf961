#include "auto/minimum/loads/configuration_pricer.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace normpack::automatic {
namespace {

class ConfigurationPricer {
 public:
  ConfigurationPricer(std::span<const PricedSize> jobs, std::span<const double> room)
      : left_(room.begin(), room.end()) {
    for (const double amount : room) scales_.push_back(amount > 0 ? 1 / amount : 0);
    for (const PricedSize& job : jobs) {
      if (fits(job)) jobs_.push_back({job, volume(job.sizes)});
    }
    std::ranges::sort(jobs_, {},
                      [](const Job& job) { return std::pair(job.volume / job.price, job.number); });
  }

  Pricing search(double least_price, std::uint64_t most_nodes) {
    Pricing found{.bound = least_price};
    for (Index k = 0; k < jobs_.size(); ++k) stack_.push_back(k);
    const std::size_t count = stack_.size();
    for (std::size_t first = 0; first < count; ++first) {
      const double most = relaxed(first, count);
      if (most <= least_price) break;
      best_price_ = least_price;
      best_.clear();
      nodes_left_ = 1 + (most_nodes / count);
      take(first, count, 0);
      found.bound = std::max(found.bound, nodes_left_ > 0 ? best_price_ : most);
      std::ranges::sort(best_);
      if (!best_.empty()) found.configurations.push_back(best_);
    }
    found.work = work_;
    return found;
  }

 private:
  struct Job : PricedSize {
    double volume = 0;
  };

  [[nodiscard]] bool fits(const PricedSize& job) const {
    return std::ranges::equal(job.sizes, left_, std::less_equal{});
  }
  [[nodiscard]] double volume(std::span<const double> amounts) const {
    double total = 0;
    for (std::size_t r = 0; r < amounts.size(); ++r) total += amounts[r] * scales_[r];
    return total;
  }

  // For the jobs in this range of the stack.
  [[nodiscard]] double relaxed(std::size_t first, std::size_t end) {
    double room = volume(left_) + 1e-12;
    double total = 0;
    for (; first < end; ++first, work_ += 4) {
      const Job& job = jobs_[stack_[first]];
      if (job.volume * job.copies > room) return total + (job.price * room / job.volume);
      room -= job.volume * job.copies;
      total += job.price * job.copies;
    }
    return total;
  }

  // Takes a copy of the job at `place` of the stack, and goes on with those from there to `end`.
  // NOLINTNEXTLINE(misc-no-recursion): as deep as a bin holds jobs
  void take(std::size_t place, std::size_t end, double price) {
    Job& job = jobs_[stack_[place]];
    price += job.price;
    --job.copies;
    taken_.push_back(job.number);
    const std::size_t saved = saved_.size();
    saved_.insert(saved_.end(), left_.begin(), left_.end());
    std::ranges::transform(left_, job.sizes, left_.begin(), std::minus{});
    if (price > best_price_) {
      best_price_ = price;
      best_ = taken_;
    }
    const std::size_t first = stack_.size();
    for (std::size_t k = place; k < end; ++k) {
      if (jobs_[stack_[k]].copies > 0 && fits(jobs_[stack_[k]])) stack_.push_back(stack_[k]);
    }
    work_ += 40 + (5 * (end - place));
    const std::size_t last = stack_.size();
    nodes_left_ = taken_.size() < deepest ? nodes_left_ - 1 : 0;
    for (std::size_t k = first;
         k < last && nodes_left_ > 0 && price + relaxed(k, last) > best_price_; ++k) {
      take(k, last, price);
    }
    stack_.resize(first);
    std::ranges::copy(std::span(saved_).subspan(saved), left_.begin());
    saved_.resize(saved);
    taken_.pop_back();
    ++job.copies;
  }

  static constexpr std::size_t deepest = 1000;

  std::vector<Job> jobs_;  // the densest first
  std::vector<double> left_;
  std::vector<double> scales_;
  std::vector<double> saved_;  // `left_` at each node on the path
  std::vector<Index> stack_;   // each such node's jobs
  std::vector<Index> taken_;
  std::vector<Index> best_;
  double best_price_ = 0;
  std::uint64_t nodes_left_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

Pricing price_configurations(std::span<const PricedSize> jobs, std::span<const double> room,
                             double least_price, std::uint64_t most_nodes) {
  return ConfigurationPricer(jobs, room).search(least_price, most_nodes);
}

}  // namespace normpack::automatic
