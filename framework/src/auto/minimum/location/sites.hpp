#pragma once

#include <memory>
#include <span>
#include <vector>

#include "auto/minimum/chord_costs.hpp"
#include "normpack/run.hpp"

namespace normpack::automatic {

// A location problem: every client is served, at most so many sites open, and the objective is
// ordered norms of the clients' own costs plus the open sites' rents. Sites may have capacities.
struct Sites {
  struct Option {
    Index item = 0;
    Index site = 0;
  };
  struct Resource {
    std::vector<double> sizes;  // by item
    std::vector<double> rooms;  // by site
  };

  // Null if the model has another form, or if no site need ever be closed.
  [[nodiscard]] static std::unique_ptr<Sites> of(const Run& run, const presolve::Domains& domains);

  [[nodiscard]] Index client_count() const { return static_cast<Index>(starts.size() - 1); }
  [[nodiscard]] Index site_count() const { return static_cast<Index>(rents.size()); }
  [[nodiscard]] std::span<const Option> of_client(Index client) const {
    return std::span(options).subspan(starts[client], starts[client + 1] - starts[client]);
  }

  // With one item for each client. Offers it, unless it is no better than the incumbent.
  void offer(Run& run, std::vector<Index> items) const;
  // By site: those that the solution uses, and those that are kept open.
  [[nodiscard]] std::vector<bool> open_in(const Solution& solution) const;

  ChordCosts chords;
  std::vector<Option> options = {};  // by client, the cheapest first if the costs have one vector
  std::vector<std::size_t> starts = {0};
  std::vector<double> rents = {};
  std::vector<bool> is_kept = {};
  std::size_t most_open = 0;
  std::vector<Resource> resources = {};  // those that can bind
};

}  // namespace normpack::automatic
