#include "auto/minimum/location/site_assignment.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "normpack/toolkit/groups.hpp"

namespace normpack::automatic {
namespace {

using SiteOption = Sites::Option;

class SiteAssignment {
 public:
  SiteAssignment(const Sites& sites, std::span<const double> costs, std::vector<bool> is_open)
      : sites_(&sites),
        costs_(costs),
        is_open_(std::move(is_open)),
        chosen_(sites.client_count(), {absent_item, 0}),
        members_(sites.site_count()),
        near_(sites.client_count()) {
    for (const Sites::Resource& resource : sites.resources) rooms_.push_back(resource.rooms);
    for (Index client = 0; client < near_.size(); ++client) find_near(client);
  }

  [[nodiscard]] std::uint64_t work() const { return work_; }

  void keep(std::span<const Index> items) {
    for (Index client = 0; client < items.size(); ++client) {
      const auto found = std::ranges::find(near_[client], items[client], &SiteOption::item);
      if (found != near_[client].end() && fits(*found, absent_item)) place(client, *found);
    }
  }

  // False if some client finds no room.
  bool place_rest() {
    std::vector<std::pair<double, Index>> waiting;
    for (Index client = 0; client < near_.size(); ++client) {
      if (chosen_[client].item != absent_item) continue;
      const std::vector<SiteOption>& near = near_[client];
      waiting.emplace_back(
          near.size() < 2 ? -HUGE_VAL : costs_[near[0].item] - costs_[near[1].item], client);
    }
    std::ranges::sort(waiting);
    return std::ranges::all_of(
        waiting, [&](const auto& one) { return improve(one.second) || open_for(one.second); });
  }

  void see_new_sites() {
    for (Index client = 0; has_opened_ && client < near_.size(); ++client) find_near(client);
  }

  // Says whether any client has moved.
  bool sweep() {
    bool has_moved = false;
    for (Index client = 0; client < near_.size(); ++client)
      has_moved = improve(client) || has_moved;
    return has_moved;
  }

  [[nodiscard]] std::vector<Index> items() const {
    std::vector<Index> found;
    found.reserve(chosen_.size());
    for (const SiteOption option : chosen_) found.push_back(option.item);
    return found;
  }

 private:
  void find_near(Index client) {
    constexpr std::size_t most_near = 10;
    near_[client].clear();
    for (const SiteOption option : sites_->of_client(client)) {
      work_ += 3;
      if (is_open_[option.site] && costs_[option.item] < HUGE_VAL) near_[client].push_back(option);
      if (near_[client].size() == most_near) break;
    }
    work_ += 60;
  }

  // Once the item `leaving` has left the site.
  [[nodiscard]] bool fits(SiteOption option, Index leaving) const {
    for (std::size_t r = 0; r < rooms_.size(); ++r) {
      const std::vector<double>& sizes = sites_->resources[r].sizes;
      if (sizes[option.item] >
          rooms_[r][option.site] + (leaving != absent_item ? sizes[leaving] : 0))
        return false;
    }
    return true;
  }

  void place(Index client, SiteOption to) {
    const SiteOption from = std::exchange(chosen_[client], to);
    for (std::size_t r = 0; r < rooms_.size(); ++r) {
      if (from.item != absent_item) rooms_[r][from.site] += sites_->resources[r].sizes[from.item];
      rooms_[r][to.site] -= sites_->resources[r].sizes[to.item];
    }
    if (from.item != absent_item) std::erase(members_[from.site], client);
    members_[to.site].push_back(client);
    work_ += 60;
  }

  struct Chain {
    double cost = HUGE_VAL;
    SiteOption to = {};
    Index ejected = absent_item;
    SiteOption onwards = {};
  };

  void try_ejections(SiteOption from, SiteOption to, Chain& best) {
    for (const Index other : members_[to.site]) {
      const Index leaving = chosen_[other].item;
      work_ += 5;
      if (!fits(to, leaving)) continue;
      for (const SiteOption onwards : near_[other]) {
        const double cost = costs_[to.item] + costs_[onwards.item] - costs_[leaving];
        work_ += 4;
        if (cost >= best.cost) break;
        if (onwards.site != to.site &&
            fits(onwards, onwards.site == from.site ? from.item : absent_item)) {
          best = {cost, to, other, onwards};
        }
      }
    }
  }

  // Says whether the client has moved, or has been placed.
  bool improve(Index client) {
    const SiteOption from = chosen_[client];
    Chain best{from.item != absent_item ? costs_[from.item] * (1 - 1e-12) : HUGE_VAL,
               {absent_item, 0}};
    for (const SiteOption to : near_[client]) {
      work_ += 5;
      if (costs_[to.item] >= best.cost) continue;
      if (fits(to, absent_item)) {
        best = {costs_[to.item], to};
      } else {
        try_ejections(from, to, best);
      }
    }
    if (best.to.item == absent_item) return false;
    if (best.ejected != absent_item) place(best.ejected, best.onwards);
    place(client, best.to);
    return true;
  }

  // Any site with room, if it is open or may be.
  bool open_for(Index client) {
    const bool may_open =
        std::cmp_less(std::count(is_open_.begin(), is_open_.end(), true), sites_->most_open);
    Chain best;
    for (const SiteOption to : sites_->of_client(client)) {
      const double cost = costs_[to.item] + (is_open_[to.site] ? 0 : sites_->rents[to.site]);
      if (cost < best.cost && (may_open || is_open_[to.site]) && fits(to, absent_item))
        best = {cost, to};
    }
    work_ += 10 * sites_->of_client(client).size();
    if (best.cost == HUGE_VAL) return false;
    place(client, best.to);
    if (is_open_[best.to.site]) return true;
    is_open_[best.to.site] = true;
    has_opened_ = true;
    return true;
  }

  const Sites* sites_;
  std::span<const double> costs_;
  std::vector<bool> is_open_;
  bool has_opened_ = false;
  std::vector<SiteOption> chosen_;  // by client
  std::vector<std::vector<Index>> members_;
  std::vector<std::vector<SiteOption>> near_;  // by client: its first open sites
  std::vector<std::vector<double>> rooms_;     // by resource and site
  std::uint64_t work_ = 0;
};

}  // namespace

void assign_to_sites(Run& run, const Sites& sites, std::span<const double> costs,
                     const std::vector<bool>& is_open, std::span<const Index> items) {
  constexpr int most_sweeps = 20;
  SiteAssignment assignment(sites, costs, is_open);
  assignment.keep(items);
  if (assignment.place_rest()) {
    assignment.see_new_sites();
    for (int sweep = 0; sweep < most_sweeps && !run.stop().requested(); ++sweep) {
      if (!assignment.sweep()) break;
    }
    sites.offer(run, assignment.items());
  }
  run.add_work(assignment.work());
}

}  // namespace normpack::automatic
