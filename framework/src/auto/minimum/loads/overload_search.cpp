#include "auto/minimum/loads/overload_search.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace normpack::automatic {

OverloadSearch::OverloadSearch(Bins bins, std::vector<Index> active, std::span<const Index> bin_of)
    : bins_(std::move(bins)),
      active_(std::move(active)),
      bin_of_(bin_of.size(), absent_item),
      jobs_(bins_.bin_count()),
      nothing_(bins_.resources) {
  for (std::size_t k = 0; k < bins_.rooms.size(); ++k) {
    excess_.push_back(-bins_.rooms[k]);
    weights_.push_back(bins_.scales[k % bins_.resources]);
  }
  std::vector<bool> is_active(bins_.bin_count());
  for (const Index bin : active_) is_active[bin] = true;
  for (Index job = 0; job < bin_of.size(); ++job) {
    if (is_active[bin_of[job]]) move(job, bin_of[job]);
  }
  for (Index job = 0; job < bin_of.size(); ++job) {
    if (is_active[bin_of[job]]) continue;
    move(job, std::ranges::min(active_, {}, [&](Index bin) {
           return penalty(bin, bins_.size_of(job).data(), nothing_.data()) - penalty(bin);
         }));
    work_ += 4 * excess_.size();
  }
}

inline double OverloadSearch::penalty(Index bin, const double* gained, const double* lost) const {
  const std::size_t first = bin * bins_.resources;
  double total = 0;
  for (std::size_t r = 0; r < bins_.resources; ++r) {
    total += weights_[first + r] * std::max(0.0, excess_[first + r] + gained[r] - lost[r]);
  }
  return total;
}

void OverloadSearch::move(Index job, Index bin) {
  const Index from = std::exchange(bin_of_[job], bin);
  if (from != absent_item) std::erase(jobs_[from], job);
  jobs_[bin].push_back(job);
  for (std::size_t r = 0; r < bins_.resources; ++r) {
    if (from != absent_item) excess_[(from * bins_.resources) + r] -= bins_.size_of(job)[r];
    excess_[(bin * bins_.resources) + r] += bins_.size_of(job)[r];
  }
  work_ += 40;
}

// The empty one comes first. Of a bin with many jobs, it takes a few.
void OverloadSearch::list_bundles(Index bin, std::vector<Bundle>& bundles,
                                  std::vector<double>& sizes, base::QuickRandom& random) {
  constexpr std::size_t most_single = 8;
  constexpr std::size_t most_paired = 4;
  std::vector<Index>& jobs = jobs_[bin];
  const std::size_t singles = std::min(jobs.size(), most_single);
  for (std::size_t k = 0; k < singles && jobs.size() > most_paired; ++k) {
    std::swap(jobs[k], jobs[k + random.below(jobs.size() - k)]);
  }
  bundles.assign(1, {});
  for (std::size_t k = 0; k < singles; ++k) {
    bundles.push_back({jobs[k]});
    for (std::size_t earlier = 0; earlier < k && k < most_paired; ++earlier)
      bundles.push_back({jobs[k], jobs[earlier]});
  }
  sizes.assign(bundles.size() * bins_.resources, 0);
  for (std::size_t k = 1; k < bundles.size(); ++k) {
    const auto [first, second] = bundles[k];
    for (std::size_t r = 0; r < bins_.resources; ++r) {
      sizes[(k * bins_.resources) + r] =
          bins_.size_of(first)[r] + (second != absent_item ? bins_.size_of(second)[r] : 0);
    }
  }
  work_ += 30 + (4 * sizes.size());
}

void OverloadSearch::try_bin(Index own, Index other, Exchange& best, base::QuickRandom& random) {
  list_bundles(other, other_bundles_, other_sizes_, random);
  const double before = (penalty(own) + penalty(other)) * (1 - 1e-9);
  for (std::size_t a = 1; a < own_bundles_.size(); ++a) {
    const double* leaving = &own_sizes_[a * bins_.resources];
    for (std::size_t b = 0; b < other_bundles_.size(); ++b) {
      const double* coming = &other_sizes_[b * bins_.resources];
      double change = penalty(own, coming, leaving) - before;
      if (change >= best.change) continue;
      change += penalty(other, leaving, coming);
      if (change < best.change) best = {change, own_bundles_[a], other, other_bundles_[b]};
    }
  }
  work_ += own_bundles_.size() * other_bundles_.size() * (4 + bins_.resources);
}

void OverloadSearch::make(Index own, const Exchange& exchange) {
  for (const Index job : {exchange.own.first, exchange.own.second}) {
    if (job != absent_item) move(job, exchange.bin);
  }
  for (const Index job : {exchange.other.first, exchange.other.second}) {
    if (job != absent_item) move(job, own);
  }
}

void OverloadSearch::shuffle(base::QuickRandom& random) {
  constexpr int tries = 100;
  for (int k = 0; k < tries; ++k) {
    const Index job = random.below(bin_of_.size());
    const Index other = random.below(bin_of_.size());
    const Index from = bin_of_[job];
    const Index to = bin_of_[other];
    const double* leaving = bins_.size_of(job).data();
    const double* coming = bins_.size_of(other).data();
    work_ += 20 + (6 * bins_.resources);
    if (from == to ||
        penalty(from, coming, leaving) + penalty(to, leaving, coming) > penalty(from) + penalty(to))
      continue;
    move(job, to);
    move(other, from);
  }
}

void OverloadSearch::raise_weights(std::span<const Index> overloaded) {
  for (const Index bin : overloaded) {
    for (std::size_t k = bin * bins_.resources; k < (bin + 1) * bins_.resources; ++k) {
      if (excess_[k] > 0) weights_[k] *= 1.2;
    }
  }
  if (++raises_ % 16 != 0) return;
  for (std::size_t k = 0; k < weights_.size(); ++k) {
    const double least = bins_.scales[k % bins_.resources];
    weights_[k] = std::clamp(weights_[k] * 0.95, least, 1e6 * least);
  }
  work_ += 3 * weights_.size();
}

bool OverloadSearch::search(Run& run, std::uint64_t most_work, base::QuickRandom& random) {
  constexpr std::size_t most_tried = 24;
  std::vector<Index> overloaded;
  for (const std::uint64_t first_work = run.work();
       run.work() - first_work < most_work && !run.stop().requested();) {
    overloaded.clear();
    std::ranges::copy_if(active_, std::back_inserter(overloaded),
                         [&](Index bin) { return penalty(bin) > 0; });
    run.add_work(std::exchange(work_, 0) + (active_.size() * (3 + bins_.resources)));
    if (overloaded.empty()) return true;
    bool has_moved = false;
    for (std::size_t step = 0; step <= active_.size() / 256; ++step) {
      const Index own = overloaded[random.below(overloaded.size())];
      list_bundles(own, own_bundles_, own_sizes_, random);
      Exchange best;
      const std::size_t start = random.below(active_.size());
      for (std::size_t k = 0; k < std::min(active_.size(), most_tried); ++k) {
        const Index other = active_[(start + k) % active_.size()];
        if (other != own) try_bin(own, other, best, random);
      }
      if (best.bin != absent_item) make(own, best);
      has_moved = has_moved || best.bin != absent_item;
    }
    if (has_moved) continue;
    raise_weights(overloaded);
    shuffle(random);
  }
  return false;
}

}  // namespace normpack::automatic
