#pragma once

#include <span>
#include <vector>

#include "auto/minimum/location/sites.hpp"
#include "base/quick_random.hpp"

namespace normpack::automatic {

// A descent that opens, closes and swaps sites, with linear costs and no capacities. As in
// Whitaker's method and FasterPAM, each client knows its two cheapest open sites, so one pass over
// a candidate's clients prices its swap with every open site.
class SiteSwaps {
 public:
  // Both must outlive it.
  SiteSwaps(Run& run, const Sites& sites);

  // By item. Follow it with `start_from`.
  void set_costs(std::span<const double> costs);
  void start_from(const std::vector<bool>& is_open);
  // Opens a site of some client in place of the one that serves it, or beside it if there is room.
  void perturb(base::QuickRandom& random);
  // Until no candidate helps. It offers the result.
  void descend(base::QuickRandom& random);

  [[nodiscard]] const std::vector<bool>& is_open() const { return is_open_; }
  [[nodiscard]] double cost() const;

 private:
  struct Client {
    Index first = 0;  // site; one past the last if there is none
    Index second = 0;
    Index item = 0;
    double first_cost = 0;
    double second_cost = 0;
  };
  struct Reach {
    Index client = 0;
    Index item = 0;
    double cost = 0;
  };

  [[nodiscard]] std::span<const Reach> reach_of(Index site) const {
    return std::span(reaches_).subspan(starts_[site], starts_[site + 1] - starts_[site]);
  }
  void find_cheapest(Index client);
  void open(Index site);
  void close(Index site);
  void find_losses();
  [[nodiscard]] bool try_site(Index site);

  Run* run_;
  const Sites* sites_;
  std::vector<double> costs_;   // by item
  double penalty_ = 1;          // for a client with no open site; above any solution's cost
  std::vector<Reach> reaches_;  // by site
  std::vector<std::size_t> starts_;
  std::vector<Client> clients_;
  std::vector<bool> is_open_;
  std::vector<Index> open_;
  std::vector<double> losses_;  // by site: what closing it costs
  std::vector<double> changes_;
};

}  // namespace normpack::automatic
