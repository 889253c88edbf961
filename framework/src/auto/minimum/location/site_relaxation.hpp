#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "auto/minimum/location/sites.hpp"
#include "kernels/lp/block_lp.hpp"

namespace normpack::automatic {

// The Lagrangian relaxation of "each client is served", at linear costs c:
//
//   L(u) = sum_j u_j + the least total of r_i over a set of sites that may open,
//   r_i  = rent_i - the most that a set of clients which fits site i gains, at u_j - c_ij each.
//
// That set is a knapsack, on the resource that its candidates overfill most.
class SiteRelaxation {
 public:
  struct Answer {
    double bound = -HUGE_VAL;         // with its margin for rounding
    std::vector<bool> is_open = {};   // these three by site
    std::vector<double> losses = {};  // what the bound gains if a free one is the other way
    std::vector<double> mean = {};    // about its value in the LP
    std::vector<Index> items = {};    // by client: the cheapest that the open sites take, if any
  };

  // Both must outlive it.
  SiteRelaxation(Run& run, const Sites& sites) : run_(&run), sites_(&sites) {}

  // False if some client has no option left. The fixings are by site, and must outlive its use.
  [[nodiscard]] bool load(const LinearCosts& linear, std::span<const kernels::Fixing> fixings);
  // Above the cost of any solution, as loaded.
  [[nodiscard]] double ceiling() const { return ceiling_; }

  // By client, as loaded.
  [[nodiscard]] std::vector<Index> cheapest_items() const;

  // Starts at the multipliers, unless they are empty, and leaves the best there. It ends early once
  // the bound closes the gap or passes the ceiling.
  [[nodiscard]] Answer maximise(std::vector<double>& multipliers, int iterations);

 private:
  struct Entry {
    double cost = 0;
    Index site = 0;
    Index item = 0;
  };
  struct Candidate {
    double gain = 0;
    Index client = 0;
    Index item = 0;
  };

  [[nodiscard]] std::span<const Entry> of_client(Index client) const {
    return std::span(entries_).subspan(starts_[client], starts_[client + 1] - starts_[client]);
  }
  [[nodiscard]] std::vector<double> first_multipliers() const;
  [[nodiscard]] double evaluate(std::span<const double> multipliers);
  void price_sites(std::span<const double> multipliers);
  void fill(Index site);
  [[nodiscard]] double open_sites();
  void count_services(std::span<const double> multipliers);
  void record(Answer& answer) const;

  Run* run_;
  const Sites* sites_;
  std::span<const kernels::Fixing> fixings_;
  std::vector<Entry> entries_;  // by client, the cheapest first
  std::vector<std::size_t> starts_;
  std::vector<double> scales_;  // by client, of its multiplier
  double constant_ = 0;
  double ceiling_ = 0;

  // At the last multipliers.
  std::vector<double> values_;                      // r, by site
  std::vector<std::vector<Candidate>> candidates_;  // by site, with capacities
  std::vector<Index> ranked_;                       // the free sites, those that open first
  std::size_t free_opened_ = 0;
  std::size_t free_places_ = 0;
  std::vector<std::uint8_t> is_open_;
  std::vector<double> excess_;  // by client: its services less 1
  std::vector<Index> items_;
  std::vector<double> gains_;  // these two for a knapsack
  std::vector<double> weights_;
};

}  // namespace normpack::automatic
