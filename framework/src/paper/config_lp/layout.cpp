#include "paper/config_lp/layout.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "paper/inner_epsilon.hpp"

namespace normpack::paper {

Layout layout_of_machines(std::span<const double> thresholds) {
  Layout layout;
  for (Index machine = 0; machine < thresholds.size(); ++machine) {
    if (thresholds[machine] >= 0) layout.openings.push_back({machine, thresholds[machine]});
  }
  return layout;
}

Layout LoadClasses::layout_for(std::span<const double> thresholds) const {
  const auto next = [&](std::size_t position) { return next_position(position, precision); };
  Layout layout = layout_of_machines(thresholds);
  const std::size_t open = layout.openings.size();
  std::size_t guessed = 0;
  for (std::size_t position = 1, last = 0; last < guessed_machines && guessed < open;) {
    last = std::exchange(position, next(position));
    guessed = position - 1;
  }
  if (guessed >= open) return layout;

  std::vector<Opening> ranked = std::exchange(layout.openings, {});
  std::ranges::sort(ranked, {},
                    [](const Opening& one) { return std::pair(-one.threshold, one.machine); });
  std::vector<double> class_thresholds;
  for (std::size_t position = guessed + 1; position <= open; position = next(position)) {
    const std::size_t last = std::min(next(position) - 1, open);
    class_thresholds.push_back(ranked[position - 1].threshold);
    layout.classes.push_back(
        {.planned = last - guessed, .drawn = last + (last / precision) - guessed});
  }
  std::vector<bool> is_guessed(thresholds.size());
  for (const Opening& opening : std::span(ranked).first(guessed))
    is_guessed[opening.machine] = true;
  for (Index machine = 0; machine < thresholds.size(); ++machine) {
    if (is_guessed[machine]) {
      layout.openings.push_back({machine, thresholds[machine]});
      continue;
    }
    for (Index load_class = 0; load_class < class_thresholds.size(); ++load_class) {
      layout.openings.push_back({machine, class_thresholds[load_class], load_class});
    }
  }
  return layout;
}

double class_violation(std::uint64_t precision) {
  const double inner = 1 / static_cast<double>(precision);
  return (1 + (4 * inner)) * (1 + (3 * inner));
}

std::uint64_t class_precision_for(double violation) {
  constexpr std::uint64_t finest = 1'000'000'000;  // each position is then a class of its own
  if (violation <= class_violation(finest)) return finest;
  auto precision = std::max(std::uint64_t{1}, static_cast<std::uint64_t>(7 / (violation - 1)));
  while (class_violation(precision) > violation) ++precision;
  return precision;
}

std::size_t machines_to_guess(std::uint64_t precision) {
  const auto inverse = static_cast<double>(precision);
  const double count = 12 * inverse * inverse * std::log(15 * inverse * inverse * inverse);
  return static_cast<std::size_t>(std::ceil(std::min(count, 1e18)));
}

std::vector<double> envelope_of(const Layout& layout, std::size_t most_used) {
  std::vector<double> entries;
  std::vector<double> class_thresholds(layout.classes.size());
  for (const Opening& opening : layout.openings) {
    if (opening.load_class) {
      double& threshold = class_thresholds[*opening.load_class];
      threshold = std::max(threshold, opening.threshold);
    } else {
      entries.push_back(opening.threshold);
    }
  }
  const std::size_t guessed = entries.size();
  for (std::size_t load_class = 0; load_class < class_thresholds.size(); ++load_class) {
    entries.resize(guessed + layout.classes[load_class].drawn, class_thresholds[load_class]);
  }
  std::ranges::sort(entries, std::greater{});
  entries.resize(std::min(entries.size(), most_used));
  return entries;
}

}  // namespace normpack::paper
