#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "auto/minimum/loads/bins.hpp"
#include "base/quick_random.hpp"
#include "normpack/run.hpp"
#include "normpack/toolkit/groups.hpp"

namespace normpack::automatic {

// Seeks a packing into some of the bins. Every job stays placed, and the overloads are weighed. A
// step takes an overloaded bin, and makes the best exchange of one or two of its jobs for up to two
// of another. If none helps, the overloaded bins' weights rise, and some jobs trade places for
// free.
class OverloadSearch {
 public:
  // A job whose bin is not among the active ones goes where it overloads least.
  OverloadSearch(Bins bins, std::vector<Index> active, std::span<const Index> bin_of);

  [[nodiscard]] const std::vector<Index>& bin_of() const { return bin_of_; }
  // Says whether it has found one.
  [[nodiscard]] bool search(Run& run, std::uint64_t most_work, base::QuickRandom& random);

 private:
  // Up to two jobs of one bin.
  struct Bundle {
    Index first = absent_item;
    Index second = absent_item;
  };
  struct Exchange {
    double change = 0;
    Bundle own = {};
    Index bin = absent_item;
    Bundle other = {};
  };

  // The weighted overload once the bin has gained these amounts, less those.
  [[nodiscard]] double penalty(Index bin, const double* gained, const double* lost) const;
  [[nodiscard]] double penalty(Index bin) const {
    return penalty(bin, nothing_.data(), nothing_.data());
  }
  void move(Index job, Index bin);
  void list_bundles(Index bin, std::vector<Bundle>& bundles, std::vector<double>& sizes,
                    base::QuickRandom& random);
  void try_bin(Index own, Index other, Exchange& best, base::QuickRandom& random);
  void make(Index own, const Exchange& exchange);
  void shuffle(base::QuickRandom& random);
  void raise_weights(std::span<const Index> overloaded);

  Bins bins_;
  std::vector<Index> active_;
  std::vector<Index> bin_of_;
  std::vector<std::vector<Index>> jobs_;  // by bin
  std::vector<double> excess_;            // by bin and resource: load - room
  std::vector<double> weights_;
  std::vector<double> nothing_;
  std::vector<Bundle> own_bundles_;
  std::vector<double> own_sizes_;
  std::vector<Bundle> other_bundles_;
  std::vector<double> other_sizes_;
  std::uint64_t raises_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace normpack::automatic
