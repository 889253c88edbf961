#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "paper/config_lp/pricer.hpp"

// With a price on each job and class, the machines of a layout choose their jobs independently.
// Any such prices give a true bound on the configuration LP, whatever solver they came from.
namespace normpack::paper {

struct PricedLayout {
  std::vector<double> job_prices;
  std::vector<PricedConfiguration> best;  // by opening
  std::vector<Index> chosen;              // the openings that their machines prefer
  // The priced optimum as the oracles found it, which steers the prices, and as they bound it.
  double estimate = std::numeric_limits<double>::infinity();
  double bound = std::numeric_limits<double>::infinity();
};

// Prices are at least 0. `class_prices` are tried besides some of its own, and may be empty.
[[nodiscard]] PricedLayout price_layout(Pricer& pricer, const Layout& layout,
                                        std::vector<double> job_prices,
                                        std::span<const double> class_prices = {});

// Subgradient steps from these prices, for as long as `goes_on`, which sees each, says so. Returns
// the step of the least estimate, with the least bound of all.
[[nodiscard]] PricedLayout descend_prices(Pricer& pricer, const Layout& layout,
                                          const std::vector<double>& job_prices,
                                          const std::function<bool(const PricedLayout&)>& goes_on);

}  // namespace normpack::paper
