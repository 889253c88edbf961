#include <algorithm>
#include <memory>
#include <utility>

#include "greedy.hpp"
#include "maximisers.hpp"

namespace normpack {
namespace {

// The greedy set, with the first item of the optimum that it had no room for, gains 1 - 1 / e of
// the optimum. So the set or the best single item gains half of that.
class DensityGreedy final : public KnapsackMaximiser {
 public:
  [[nodiscard]] Factor factor() const override { return {.constant = 2 * greedy_factor}; }

  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::span<const double> sizes,
                                    double capacity) const override {
    Gains gains(query);
    GreedyFilling single;
    for (Index place = 0; place < sizes.size() && !gains.stopped(); ++place) {
      const double gain = sizes[place] <= capacity ? gains.of(place) : 0;
      if (gain > single.gain) single = {.places = {place}, .gain = gain};
    }
    const GreedyFilling filled = fill_greedily(gains, sizes, capacity);
    return gains.answer(filled.gain >= single.gain ? filled.places : single.places, true);
  }
};

// Sviridenko's algorithm for max g(S) subject to size(S) <= capacity, with g monotone submodular:
// greedy by gain per size from every seed of up to three items, so O(n^3) passes and the factor e /
// (e - 1). Here smaller seeds come first, and one is pruned once its bound,
//
//   g(T) + the fractional knapsack of the marginal gains over T,  for T the seed or its filling,
//
// is at most the factor times the best gain. Most queries end at the empty seed.
class SeedSearch {
 public:
  SeedSearch(const GainQuery& query, std::span<const double> sizes, double capacity)
      : gains_(query),
        sizes_(sizes),
        capacity_(capacity),
        most_seeds_(query.stop.memory_limit / 4 / (3 * sizeof(Seed))) {}

  GainAnswer run() {
    std::vector<Seed> seeds = {tried({})};
    const double root_bound = seeds.front().bound;
    for (std::size_t next = 0; next < seeds.size() && is_open(root_bound); ++next) {
      const Seed seed = std::move(seeds[next]);
      for (Index place = seed.places.empty() ? 0 : seed.places.back() + 1;
           place < sizes_.size() && is_open(std::min(seed.bound, root_bound)); ++place) {
        if (gains_.stopped() || gains_.out_of_work() || seeds.size() > most_seeds_) {
          return gains_.answer(best_.places, false);
        }
        if (seed.size + sizes_[place] > capacity_) continue;
        Seed grown = seed;
        grown.places.push_back(place);
        grown.size += sizes_[place];
        grown = tried(std::move(grown));
        if (grown.places.size() < largest_seed && is_open(grown.bound)) {
          seeds.push_back(std::move(grown));
        }
      }
    }
    return gains_.answer(best_.places, true);
  }

 private:
  static constexpr std::size_t largest_seed = 3;

  struct Seed {
    std::vector<Index> places;  // rising
    double size = 0;
    double bound = 0;
  };

  [[nodiscard]] bool is_open(double bound) const { return bound > greedy_factor * best_.gain; }

  Seed tried(Seed seed) {
    const GreedyFilling filling = fill_greedily(gains_, sizes_, capacity_, seed.places);
    if (filling.gain > best_.gain) best_ = filling;
    seed.bound = filling.bound;
    if (seed.places.size() < largest_seed && is_open(seed.bound)) {
      seed.bound =
          std::min(seed.bound, bound_past_picks(gains_, filling, sizes_, capacity_ - seed.size));
    }
    return seed;
  }

  Gains gains_;
  std::span<const double> sizes_;
  double capacity_;
  std::size_t most_seeds_;
  GreedyFilling best_;
};

class PartialEnumeration final : public KnapsackMaximiser {
 public:
  [[nodiscard]] Factor factor() const override { return {.constant = greedy_factor}; }

  [[nodiscard]] GainAnswer maximise(const GainQuery& query, std::span<const double> sizes,
                                    double capacity) const override {
    return SeedSearch(query, sizes, capacity).run();
  }
};

}  // namespace

void add_knapsack_maximisers(Registry& registry) {
  registry.add<KnapsackMaximiser>(
      {.name = "partial_enumeration",
       .help = "Sviridenko's greedy from every seed of up to three items, until its own bound "
               "shows the factor",
       .guarantee = "factor e / (e - 1) = 1.582",
       .thread_safe = true},
      [](const Arguments&) { return std::make_shared<PartialEnumeration>(); });
  registry.add<KnapsackMaximiser>(
      {.name = "density_greedy",
       .help = "the better of greedy by gain per size and the best single item",
       .guarantee = "factor 2e / (e - 1) = 3.164",
       .thread_safe = true},
      [](const Arguments&) { return std::make_shared<DensityGreedy>(); });
}

}  // namespace normpack
