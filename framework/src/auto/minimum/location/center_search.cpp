#include "auto/minimum/location/center_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "auto/effort.hpp"
#include "auto/minimum/lower_bound.hpp"

namespace normpack::automatic {

bool CenterSearch::serves(const Sites& sites) {
  return sites.resources.empty() && std::ranges::max(sites.rents) == 0 &&
         sites.chords.is_bottleneck();
}

CenterSearch::CenterSearch(Run& run, const Sites& sites)
    : run_(&run),
      sites_(&sites),
      costs_(sites.chords.ranks()),
      bisection_(effort::first_cover_work + (effort::cover_work_per_option * sites.options.size()),
                 [](double place) { return std::ceil(place); }),
      random_(run.options().seed) {
  for (const Sites::Option option : sites.options) {
    if (costs_[option.item] <= objective_in(run) * (1 + 1e-12))
      radii_.push_back(costs_[option.item]);
  }
  run.add_work(60 * radii_.size());
  std::ranges::sort(radii_);
  radii_.erase(std::ranges::unique(radii_).begin(), radii_.end());
  found_ = radii_.size();
}

// The sites that are kept open have covered their clients already.
kernels::SetCover CenterSearch::cover_within(double radius) const {
  kernels::SetCover cover{{}, sites_->site_count()};
  for (Index client = 0; client < sites_->client_count(); ++client) {
    std::vector<Index> row;
    for (const auto [item, site] : sites_->of_client(client)) {
      if (costs_[item] > radius) break;
      row.push_back(site);
    }
    run_->add_work(100 + (20 * row.size()));
    if (std::ranges::none_of(row, [&](Index site) { return sites_->is_kept[site]; }))
      cover.rows.push_back(std::move(row));
  }
  return cover;
}

void CenterSearch::offer(std::span<const Index> columns) {
  std::vector<bool> is_open = sites_->is_kept;
  for (const Index site : columns) is_open[site] = true;
  std::vector<Index> items;
  for (Index client = 0; client < sites_->client_count(); ++client) {
    const auto own = sites_->of_client(client);
    items.push_back(
        std::ranges::find_if(own, [&](Sites::Option one) { return is_open[one.site]; })->item);
  }
  sites_->offer(*run_, std::move(items));
}

void CenterSearch::step() {
  const auto count_below = [&](double value) {
    return static_cast<std::size_t>(std::ranges::lower_bound(radii_, value) - radii_.begin());
  };
  refuted_ = std::max(refuted_, count_below(lower_bound_in(*run_) * (1 - 1e-14)));
  found_ = std::min(found_, count_below(objective_in(*run_) * (1 - 1e-14)));
  if (refuted_ >= found_) {
    run_->tighten_bound(run_->reward());
    return;
  }
  const double limit =
      bisection_.pick(static_cast<double>(refuted_), static_cast<double>(found_ - 1));
  const auto place = static_cast<std::size_t>(limit);
  kernels::SetCover cover = cover_within(radii_[place]);
  const std::size_t most =
      sites_->most_open - std::count(sites_->is_kept.begin(), sites_->is_kept.end(), true);
  std::vector<Index> start;
  const std::vector<bool> is_open = sites_->open_in(run_->best());
  for (Index site = 0; site < is_open.size(); ++site) {
    if (is_open[site] && !sites_->is_kept[site]) start.push_back(site);
  }

  std::uint64_t last_work = run_->work() + (bisection_.work() / 4);
  const kernels::WorkMeter meter = [&](std::uint64_t work) {
    run_->add_work(work);
    return run_->work() > last_work || run_->stop().requested();
  };
  kernels::CoverAnswer answer{kernels::search_cover(cover, most, start, random_, meter)};
  last_work += bisection_.work();
  if (!answer.columns) answer = kernels::decide_cover(std::move(cover), most, meter);
  if (answer.columns) {
    offer(*answer.columns);
  } else if (answer.is_refuted) {
    refuted_ = place + 1;
    raise_lower_bound(*run_, refuted_ < radii_.size() ? radii_[refuted_] : HUGE_VAL);
  } else {
    bisection_.leave_open(limit);
  }
}

}  // namespace normpack::automatic
