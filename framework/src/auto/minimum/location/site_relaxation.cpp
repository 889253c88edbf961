#include "auto/minimum/location/site_relaxation.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

#include "auto/minimum/lower_bound.hpp"
#include "kernels/knapsack/linear_knapsack.hpp"
#include "kernels/multipliers/volume.hpp"
#include "normpack/toolkit/groups.hpp"

namespace normpack::automatic {

using kernels::Fixing;

bool SiteRelaxation::load(const LinearCosts& linear, std::span<const Fixing> fixings) {
  fixings_ = fixings;
  constant_ = linear.constant;
  ceiling_ = constant_ + std::reduce(sites_->rents.begin(), sites_->rents.end());
  entries_.clear();
  starts_.assign(1, 0);
  const bool is_sorted = sites_->chords.has_one_vector();
  // With no capacities, nobody goes past a site that is open for sure.
  const bool stops_early = is_sorted && sites_->resources.empty();
  std::uint64_t work = 0;
  for (Index client = 0; client < sites_->client_count(); ++client) {
    for (const auto [item, site] : sites_->of_client(client)) {
      work += 3;
      if (fixings[site] == Fixing::zero || linear.costs[item] == HUGE_VAL) continue;
      entries_.push_back({linear.costs[item], site, item});
      if (stops_early && fixings[site] == Fixing::one) break;
    }
    const std::span<Entry> own = std::span(entries_).subspan(starts_.back());
    if (own.empty()) return false;
    if (!is_sorted)
      std::ranges::sort(own, {}, [](const Entry& one) { return std::pair(one.cost, one.site); });
    ceiling_ += own.back().cost;
    starts_.push_back(entries_.size());
  }
  ceiling_ = ceiling_ > 0 ? ceiling_ * (1 + 1e-6) : 1;
  run_->add_work(is_sorted ? work : 10 * work);
  return true;
}

std::vector<Index> SiteRelaxation::cheapest_items() const {
  std::vector<Index> items;
  items.reserve(sites_->client_count());
  for (Index client = 0; client < sites_->client_count(); ++client)
    items.push_back(of_client(client).front().item);
  return items;
}

// The cost of the option that is as far down the client's list as the open sites are rare.
std::vector<double> SiteRelaxation::first_multipliers() const {
  const double share =
      static_cast<double>(sites_->site_count()) / static_cast<double>(sites_->most_open + 1);
  const double rent = std::ranges::min(sites_->rents) / sites_->client_count();
  std::vector<double> found;
  for (Index client = 0; client < sites_->client_count(); ++client) {
    const std::span<const Entry> own = of_client(client);
    found.push_back(own[std::min(own.size() - 1, 1 + static_cast<std::size_t>(share / 2))].cost +
                    rent);
  }
  return found;
}

void SiteRelaxation::price_sites(std::span<const double> multipliers) {
  const bool has_capacities = !sites_->resources.empty();
  values_ = sites_->rents;
  candidates_.resize(has_capacities ? values_.size() : 0);
  for (std::vector<Candidate>& own : candidates_) own.clear();
  std::uint64_t work = 0;
  for (Index client = 0; client < multipliers.size(); ++client) {
    const double multiplier = multipliers[client];
    for (const auto& [cost, site, item] : of_client(client)) {
      if (cost >= multiplier) break;
      values_[site] += cost - multiplier;
      if (has_capacities) candidates_[site].push_back({multiplier - cost, client, item});
      work += has_capacities ? 8 : 2;
    }
  }
  run_->add_work(work + (30 * multipliers.size()) + (15 * values_.size()));
  for (Index site = 0; site < candidates_.size(); ++site) {
    if (values_[site] < 0 || fixings_[site] == Fixing::one) fill(site);
  }
}

void SiteRelaxation::fill(Index site) {
  std::vector<Candidate>& own = candidates_[site];
  const Sites::Resource* tightest = nullptr;
  double most_load = 1;
  for (const Sites::Resource& resource : sites_->resources) {
    double total = 0;
    for (const Candidate& candidate : own) total += resource.sizes[candidate.item];
    if (total <= most_load * resource.rooms[site]) continue;
    most_load = total / resource.rooms[site];
    tightest = &resource;
  }
  if (tightest == nullptr) return;
  gains_.clear();
  weights_.clear();
  for (const Candidate& candidate : own) {
    gains_.push_back(candidate.gain);
    weights_.push_back(tightest->sizes[candidate.item]);
  }
  KnapsackAnswer best =
      kernels::solve_metered_knapsack({.rewards = gains_,
                                       .weights = weights_,
                                       .capacity = tightest->rooms[site],
                                       .epsilon = 1e-7,
                                       .stop = {}},
                                      {.most_states = 2000}, [&](std::uint64_t work) {
                                        run_->add_work(work);
                                        return false;
                                      });
  run_->add_work(500 + (60 * own.size()));
  values_[site] = sites_->rents[site] - best.upper_bound;
  std::ranges::sort(best.items);
  for (std::size_t k = 0; k < best.items.size(); ++k) own[k] = own[best.items[k]];
  own.resize(best.items.size());
}

double SiteRelaxation::open_sites() {
  is_open_.assign(values_.size(), 0);
  ranked_.clear();
  free_places_ = sites_->most_open;
  double total = 0;
  for (Index site = 0; site < values_.size(); ++site) {
    if (fixings_[site] == Fixing::free && values_[site] < 0) ranked_.push_back(site);
    if (fixings_[site] != Fixing::one) continue;
    is_open_[site] = 1;
    total += values_[site];
    --free_places_;
  }
  free_opened_ = std::min(free_places_, ranked_.size());
  std::ranges::nth_element(ranked_, ranked_.begin() + static_cast<std::ptrdiff_t>(free_opened_), {},
                           [&](Index site) { return std::pair(values_[site], site); });
  for (const Index site : std::span(ranked_).first(free_opened_)) {
    is_open_[site] = 1;
    total += values_[site];
  }
  return total;
}

void SiteRelaxation::count_services(std::span<const double> multipliers) {
  excess_.assign(multipliers.size(), -1);
  if (candidates_.empty()) {
    for (Index client = 0; client < multipliers.size(); ++client) {
      Index services = 0;
      for (const Entry& entry : of_client(client)) {
        if (entry.cost >= multipliers[client]) break;
        services += is_open_[entry.site];
      }
      excess_[client] += services;
    }
    return;
  }
  items_.assign(multipliers.size(), absent_item);
  gains_.assign(multipliers.size(), 0);
  for (Index site = 0; site < candidates_.size(); ++site) {
    if (is_open_[site] == 0) continue;
    for (const auto [gain, client, item] : candidates_[site]) {
      ++excess_[client];
      if (gain > gains_[client]) items_[client] = item;
      gains_[client] = std::max(gains_[client], gain);
    }
  }
}

double SiteRelaxation::evaluate(std::span<const double> multipliers) {
  price_sites(multipliers);
  const double opened = open_sites();
  count_services(multipliers);
  const double paid = std::reduce(multipliers.begin(), multipliers.end());
  const double roundings = 1e-15 * static_cast<double>(20 + multipliers.size() + values_.size());
  const double value = constant_ + paid + opened;
  return value - (roundings * (constant_ + paid + std::abs(opened) + std::abs(value)));
}

void SiteRelaxation::record(Answer& answer) const {
  answer.is_open.assign(is_open_.begin(), is_open_.end());
  answer.items = items_;
  double last_opened = free_opened_ < free_places_ ? 0 : -HUGE_VAL;
  for (const Index site : std::span(ranked_).first(free_opened_))
    last_opened = std::max(last_opened, values_[site]);
  const double next = free_opened_ < ranked_.size() ? values_[ranked_[free_opened_]] : 0;
  answer.losses.clear();
  for (Index site = 0; site < values_.size(); ++site) {
    const double loss = is_open_[site] != 0 ? next - values_[site] : values_[site] - last_opened;
    answer.losses.push_back((loss * (1 - 1e-9)) -
                            (1e-9 * (std::abs(values_[site]) + sites_->rents[site])));
  }
}

SiteRelaxation::Answer SiteRelaxation::maximise(std::vector<double>& multipliers, int iterations) {
  const bool is_first = multipliers.empty();
  if (is_first) multipliers = first_multipliers();
  // Clients with large costs need long steps.
  const double mean = std::reduce(multipliers.begin(), multipliers.end()) / sites_->client_count();
  std::vector<double> scaled;
  scales_.clear();
  for (const double multiplier : multipliers) {
    scales_.push_back(mean > 0 ? std::sqrt(0.5 + (multiplier / mean / 2)) : 1);
    scaled.push_back(multiplier / scales_.back());
  }
  const auto unscale = [&](std::span<const double> point) {
    std::ranges::transform(point, scales_, multipliers.begin(), std::multiplies{});
  };

  kernels::Volume method(scaled, 4 + (iterations / 100));
  Answer answer{.mean = std::vector<double>(sites_->site_count())};
  for (bool goes_on = true; goes_on && iterations > 0; --iterations) {
    unscale(method.point());
    const double value = evaluate(multipliers);
    if (value > answer.bound) {
      answer.bound = value;
      record(answer);
    }
    std::ranges::transform(excess_, scales_, excess_.begin(), std::multiplies{});
    const double target = std::min(objective_in(*run_), 2 * ceiling_);
    const double gap = std::max(target - value, 0.001 * target);
    goes_on = method.observe({-value, excess_, gap}) && answer.bound <= ceiling_ &&
              !run_->closes_gap(-answer.bound) && !run_->stop().requested();
    for (std::size_t site = 0; site < is_open_.size(); ++site) {
      answer.mean[site] += method.share() * (is_open_[site] - answer.mean[site]);
    }
  }
  unscale(method.best());
  return answer;
}

}  // namespace normpack::automatic
