#include "auto/minimum/location/site_swaps.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "run/time_left.hpp"

namespace normpack::automatic {

SiteSwaps::SiteSwaps(Run& run, const Sites& sites)
    : run_(&run),
      sites_(&sites),
      reaches_(sites.options.size()),
      starts_(sites.site_count() + std::size_t{1}),
      clients_(sites.client_count()),
      losses_(starts_.size()),
      changes_(starts_.size()) {
  for (const Sites::Option option : sites.options) ++starts_[option.site + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<std::size_t> next = starts_;
  for (Index client = 0; client < sites.client_count(); ++client) {
    for (const auto [item, site] : sites.of_client(client)) reaches_[next[site]++] = {client, item};
  }
  run.add_work(10 * reaches_.size());
}

void SiteSwaps::set_costs(std::span<const double> costs) {
  costs_.assign(costs.begin(), costs.end());
  penalty_ = std::reduce(sites_->rents.begin(), sites_->rents.end());
  for (Index client = 0; client < sites_->client_count(); ++client) {
    double most = 0;
    for (const Sites::Option option : sites_->of_client(client)) {
      if (costs[option.item] < HUGE_VAL) most = std::max(most, costs[option.item]);
    }
    penalty_ += most;
  }
  penalty_ = penalty_ > 0 ? 2 * penalty_ : 1;
  for (Reach& reach : reaches_) reach.cost = costs[reach.item];
  run_->add_work(6 * reaches_.size());
}

void SiteSwaps::find_cheapest(Index client) {
  const Index none = sites_->site_count();
  Client& own = clients_[client] = {none, none, 0, penalty_, penalty_};
  std::uint64_t work = 10;
  for (const auto [item, site] : sites_->of_client(client)) {
    work += 2;
    if (!is_open_[site] || costs_[item] >= own.second_cost) continue;
    if (costs_[item] < own.first_cost) {
      own = {site, own.first, item, costs_[item], own.first_cost};
    } else {
      own.second = site;
      own.second_cost = costs_[item];
    }
    if (own.second != none && sites_->chords.has_one_vector()) break;
  }
  run_->add_work(work);
}

void SiteSwaps::start_from(const std::vector<bool>& is_open) {
  is_open_ = is_open;
  open_.clear();
  for (Index site = 0; site < is_open.size(); ++site) {
    if (is_open[site]) open_.push_back(site);
  }
  for (Index client = 0; client < clients_.size(); ++client) find_cheapest(client);
}

void SiteSwaps::open(Index site) {
  is_open_[site] = true;
  open_.push_back(site);
  for (const auto [client, item, cost] : reach_of(site)) {
    Client& own = clients_[client];
    if (cost < own.first_cost) {
      own = {site, own.first, item, cost, own.first_cost};
    } else if (cost < own.second_cost) {
      own.second = site;
      own.second_cost = cost;
    }
  }
}

void SiteSwaps::close(Index site) {
  is_open_[site] = false;
  std::erase(open_, site);
  for (const Reach& reach : reach_of(site)) {
    if (clients_[reach.client].first == site || clients_[reach.client].second == site)
      find_cheapest(reach.client);
  }
  run_->add_work(6 * reach_of(site).size());
}

void SiteSwaps::find_losses() {
  for (const Index site : open_)
    losses_[site] = sites_->is_kept[site] ? HUGE_VAL : -sites_->rents[site];
  for (const Client& own : clients_) losses_[own.first] += own.second_cost - own.first_cost;
  run_->add_work(3 * clients_.size());
}

bool SiteSwaps::try_site(Index site) {
  const double least_gain = 1e-14 * penalty_;
  if (is_open_[site]) {
    if (losses_[site] >= -least_gain) return false;
    close(site);
    return true;
  }
  double change = sites_->rents[site];
  for (const auto [client, item, cost] : reach_of(site)) {
    const Client& own = clients_[client];
    if (cost >= own.second_cost) continue;
    change += std::min(0.0, cost - own.first_cost);
    changes_[own.first] += std::max(cost, own.first_cost) - own.second_cost;
  }
  double least = open_.size() < sites_->most_open ? 0 : HUGE_VAL;
  Index closed = site;
  for (const Index other : open_) {
    const double loss = losses_[other] + std::exchange(changes_[other], 0);
    if (loss >= least) continue;
    least = loss;
    closed = other;
  }
  run_->add_work(20 + (3 * (reach_of(site).size() + open_.size())));
  if (change + least >= -least_gain) return false;
  open(site);
  if (closed != site) close(closed);
  return true;
}

void SiteSwaps::perturb(base::QuickRandom& random) {
  const Index client = random.below(clients_.size());
  const std::span<const Sites::Option> own = sites_->of_client(client);
  if (own.empty() || open_.empty()) return;
  const Index opened = own[random.below(1 + random.below(own.size()))].site;
  Index closed = clients_[client].first;
  if (closed == sites_->site_count() || random.below(2) == 0)
    closed = open_[random.below(open_.size())];
  if (!sites_->is_kept[closed] && (open_.size() == sites_->most_open || random.below(2) == 0))
    close(closed);
  if (!is_open_[opened] && open_.size() < sites_->most_open) open(opened);
}

void SiteSwaps::descend(base::QuickRandom& random) {
  const Index count = sites_->site_count();
  // Neighbours in the table are often neighbours on the map.
  std::size_t stride = 1 + random.below(count);
  while (std::gcd(stride, count) != 1) ++stride;
  find_losses();
  std::size_t site = random.below(count);
  // Rounding could make it go round in a circle.
  std::size_t moves_left = 100 * (sites_->most_open + 1);
  for (Index idle = 0; idle < count && moves_left > 0; ++idle) {
    site = (site + stride) % count;
    if (idle % 16 == 0 && run::should_abort(*run_)) break;
    if (!try_site(static_cast<Index>(site))) continue;
    find_losses();
    idle = 0;
    --moves_left;
  }
  std::vector<Index> items;
  for (const Client& own : clients_) {
    if (own.first == count) return;
    items.push_back(own.item);
  }
  if (sites_->resources.empty()) sites_->offer(*run_, std::move(items));
}

double SiteSwaps::cost() const {
  double total = 0;
  for (const Client& own : clients_) total += own.first_cost;
  for (const Index site : open_) total += sites_->rents[site];
  return total;
}

}  // namespace normpack::automatic
