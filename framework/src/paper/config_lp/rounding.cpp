#include "paper/config_lp/rounding.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace normpack::paper {
namespace {

// The standard fixes the engine's numbers but not the distributions'.
double fraction(std::mt19937_64& random) { return static_cast<double>(random() >> 11U) * 0x1p-53; }

// Dependent rounding: shifts probability between two machines at a time, until at most one is
// fractional. The marginals and the total stay. The expected reward is convex along such a shift,
// so it does not fall.
void round_dependently(std::vector<double>& chances, std::mt19937_64& random) {
  double* fractional = nullptr;
  for (double& chance : chances) {
    if (chance <= 0 || chance >= 1) continue;
    if (fractional != nullptr) {
      const double high = std::min(1.0, *fractional + chance);
      const double low = *fractional + chance - high;
      const bool gets_high = fraction(random) * (high - low) < chance - low;
      chance = gets_high ? high : low;
      *fractional = gets_high ? low : high;
    }
    if (chance > 0 && chance < 1) {
      fractional = &chance;
    } else if (fractional != nullptr && (*fractional <= 0 || *fractional >= 1)) {
      fractional = nullptr;
    }
  }
}

}  // namespace

Rounding::Rounding(const presolve::Pairs& pairs, const Layout& layout,
                   std::span<const WeightedColumn> solution, std::size_t most_used,
                   ClassDraw class_draw)
    : pairs_(&pairs),
      layout_(&layout),
      most_used_(most_used),
      class_draw_(class_draw),
      columns_(pairs.machine_count()),
      total_weights_(columns_.size()) {
  for (const WeightedColumn& column : solution) {
    const Index machine = layout.openings[column.opening].machine;
    columns_[machine].push_back(&column);
    total_weights_[machine] += column.weight;
  }
}

std::vector<const WeightedColumn*> Rounding::draw_columns(std::mt19937_64& random) const {
  std::vector<double> chances = total_weights_;
  if (class_draw_ == ClassDraw::paired) round_dependently(chances, random);
  std::vector<const WeightedColumn*> drawn;
  for (std::size_t machine = 0; machine < columns_.size(); ++machine) {
    if (fraction(random) >= chances[machine]) continue;
    double point = fraction(random) * total_weights_[machine];
    for (const WeightedColumn* column : columns_[machine]) {
      point -= column->weight;
      if (point >= 0) continue;
      drawn.push_back(column);
      break;
    }
  }
  return drawn;
}

bool Rounding::overfills_a_class(std::span<const WeightedColumn* const> drawn) const {
  std::vector<std::size_t> counts(layout_->classes.size());
  for (const WeightedColumn* column : drawn) {
    if (const auto load_class = layout_->openings[column->opening].load_class)
      ++counts[*load_class];
  }
  std::size_t so_far = 0;
  for (std::size_t load_class = 0; load_class < counts.size(); ++load_class) {
    so_far += counts[load_class];
    if (so_far > layout_->classes[load_class].drawn) return true;
  }
  return false;
}

RoundedSolution Rounding::draw(std::mt19937_64& random) const {
  const std::vector<const WeightedColumn*> drawn = draw_columns(random);
  if (overfills_a_class(drawn)) return {};

  std::vector<const presolve::Pair*> places(pairs_->job_pairs.size());
  std::vector<Index> openings;
  for (const WeightedColumn* column : drawn) {
    if (layout_->openings[column->opening].load_class) openings.push_back(column->opening);
    for (const Index number : column->pairs) {
      const presolve::Pair& pair = pairs_->all[number];
      const presolve::Pair*& place = places[pair.job];
      if (place == nullptr || pair.reward > place->reward) place = &pair;
    }
  }
  for (Index opening = 0; opening < layout_->openings.size(); ++opening) {
    if (!layout_->openings[opening].load_class) openings.push_back(opening);
  }
  std::erase(places, nullptr);
  std::vector<double> earned(columns_.size());
  for (const presolve::Pair* pair : places) earned[pair->machine] += pair->reward;
  std::ranges::sort(openings, {}, [&](Index opening) {
    return std::pair(-earned[layout_->openings[opening].machine], opening);
  });
  for (; openings.size() > most_used_; openings.pop_back()) {
    earned[layout_->openings[openings.back()].machine] = 0;
  }

  RoundedSolution rounded{.openings = std::move(openings), .pairs = {}};
  for (const presolve::Pair* pair : places) {
    if (earned[pair->machine] == 0) continue;
    rounded.pairs.push_back(pairs_->number_of(*pair));
    rounded.reward += pair->reward;
  }
  return rounded;
}

void fill_leftover(Pricer& pricer, const Layout& layout, RoundedSolution& rounded) {
  const presolve::Pairs& pairs = pricer.pairs();
  std::vector<Configuration> held(pairs.machine_count());
  std::vector<double> prices(pairs.job_pairs.size());
  const auto set_prices = [&](const Configuration& numbers, double price) {
    for (const Index number : numbers) prices[pairs.all[number].job] = price;
  };
  constexpr double barred = std::numeric_limits<double>::infinity();
  set_prices(rounded.pairs, barred);
  for (const Index number : std::exchange(rounded.pairs, {})) {
    held[pairs.all[number].machine].push_back(number);
  }
  for (const Index opening : rounded.openings) {
    Configuration& own = held[layout.openings[opening].machine];
    set_prices(own, 0);
    Configuration again = pricer.best_for(layout.openings[opening], prices).pairs;
    if (pricer.reward_of(again) > pricer.reward_of(own)) own = std::move(again);
    set_prices(own, barred);
    rounded.pairs.insert(rounded.pairs.end(), own.begin(), own.end());
  }
  rounded.reward = pricer.reward_of(rounded.pairs);
}

}  // namespace normpack::paper
