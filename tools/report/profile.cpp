#include "report/profile.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace normpack::report {
namespace {

// Geometric steps keep the norms' work at a few passes over the entries for each test.
std::vector<std::size_t> ranks_to_draw(std::size_t count, Profile::Scale scale) {
  constexpr std::size_t most_ranks = 64;
  const double growth = count <= most_ranks || scale == Profile::Scale::linear
                            ? 1
                            : std::pow(static_cast<double>(count), 1.0 / most_ranks);
  const std::size_t step = scale == Profile::Scale::linear ? 1 + (count / 256) : 1;
  std::vector<std::size_t> ranks{1};
  while (ranks.back() < count) {
    const auto grown = static_cast<std::size_t>(static_cast<double>(ranks.back()) * growth);
    ranks.push_back(std::min(std::max(grown, ranks.back() + step), count));
  }
  return ranks;
}

}  // namespace

Profile::Profile(std::vector<double> sorted, double headroom, Scale ranks_scale)
    : entries(std::move(sorted)),
      ranks(ranks_to_draw(entries.size(), ranks_scale)),
      height(std::min(headroom * entries.front(), std::numeric_limits<double>::max())),
      scale(ranks_scale) {}

Chart Profile::chart(bool of_shares) const {
  Chart chart(axis(), {.to = height, .is_share = of_shares});
  add_bars(chart, entries.size(), "neutral");
  return chart;
}

void Profile::add_bars(Chart& chart, std::size_t count, std::string_view style) const {
  std::vector<Point> outline{{0.5, 0}};
  for (const std::size_t rank : ranks) {
    if (rank > count) break;
    const auto place = static_cast<double>(rank);
    const double half_width = is_sampled() ? 0.5 : 0.42;
    outline.push_back({place - half_width, entries[rank - 1]});
    if (!is_sampled()) outline.push_back({place + half_width, 0});
  }
  outline.push_back({static_cast<double>(count) + 0.5, 0});
  chart.add_area(as_steps(outline), style);
}

}  // namespace normpack::report
