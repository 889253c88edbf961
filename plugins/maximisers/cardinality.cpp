#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <random>
#include <utility>

#include "greedy.hpp"
#include "maximisers.hpp"

namespace normpack {
namespace {

// Nemhauser, Wolsey and Fisher's greedy, with Minoux's lazy evaluation.
class LazyGreedy final : public CardinalityMaximiser {
 public:
  [[nodiscard]] Factor factor() const override { return {.constant = greedy_factor}; }

  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::size_t count) const override {
    Gains gains(query);
    const std::vector<double> ones(query.items.size(), 1);
    return gains.answer(fill_greedily(gains, ones, static_cast<double>(count)).places, true);
  }
};

// Each pick is the best of a sample of (n / count) ln(1 / s) items, which earns 1 - 1 / e - s of
// the optimum in expectation (Mirzasoleiman and others). No answer is certain to.
class StochasticGreedy final : public CardinalityMaximiser {
 public:
  [[nodiscard]] Factor factor() const override {
    return {.constant = greedy_factor, .with_epsilon = true};
  }

  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::size_t count) const override {
    Gains gains(query);
    std::vector<Index> pool(query.items.size());
    std::iota(pool.begin(), pool.end(), Index{0});
    std::mt19937_64 random(query.seed);
    while (gains.picks().size() < count && !pool.empty() && !gains.stopped()) {
      pick_from_sample(gains, pool, sample_size(query, count), random);
    }
    return gains.answer(gains.picks(), false);
  }

 private:
  static std::size_t sample_size(const GainQuery& query, std::size_t count) {
    const auto all = static_cast<double>(query.items.size());
    const double shortfall = query.epsilon / (1 + query.epsilon) / greedy_factor;
    const double wanted = std::ceil(all / static_cast<double>(count) * -std::log(shortfall));
    return static_cast<std::size_t>(std::clamp(wanted, 1.0, all));
  }

  // The pick leaves the pool, and so does each item that is seen to gain nothing.
  static void pick_from_sample(Gains& gains, std::vector<Index>& pool, std::size_t size,
                               std::mt19937_64& random) {
    const auto remove = [&](std::size_t at) {
      pool[at] = pool.back();
      pool.pop_back();
    };
    std::size_t best = 0;
    double best_gain = 0;
    for (std::size_t drawn = 0; drawn < std::min(size, pool.size()) && !gains.stopped();) {
      std::swap(pool[drawn], pool[drawn + (random() % (pool.size() - drawn))]);
      const double gain = gains.of(pool[drawn]);
      if (gain > best_gain) {
        best = drawn;
        best_gain = gain;
      }
      if (gain > 0) {
        ++drawn;
      } else {
        remove(drawn);
      }
    }
    if (best_gain == 0) return;
    gains.pick(pool[best]);
    remove(best);
  }
};

}  // namespace

void add_cardinality_maximisers(Registry& registry) {
  registry.add<CardinalityMaximiser>(
      {.name = "lazy_greedy",
       .help = "always adds the item that gains the most, valuing as few as it can",
       .guarantee = "factor e / (e - 1) = 1.582",
       .thread_safe = true},
      [](const Arguments&) { return std::make_shared<LazyGreedy>(); });
  registry.add<CardinalityMaximiser>(
      {.name = "stochastic_greedy",
       .help = "always adds the best item of a random sample",
       .guarantee = "factor 1.582 (1 + epsilon) in expectation only, so it proves nothing",
       .thread_safe = true},
      [](const Arguments&) { return std::make_shared<StochasticGreedy>(); });
}

}  // namespace normpack
