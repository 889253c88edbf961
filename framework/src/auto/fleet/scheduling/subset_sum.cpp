#include "auto/fleet/scheduling/subset_sum.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace normpack::automatic {
namespace {

// The totals that some sizes can make, and for each the size that first made it.
class Totals {
 public:
  explicit Totals(std::size_t target)
      : target_(target), words_((target / 64) + 1), makers_(words_.size() * 64) {
    words_[0] = 1;
  }

  [[nodiscard]] bool has(std::size_t total) const {
    return ((words_[total / 64] >> (total % 64)) & 1U) != 0;
  }
  [[nodiscard]] std::size_t maker(std::size_t total) const { return makers_[total]; }
  [[nodiscard]] std::size_t highest() const {
    std::size_t total = target_;
    while (!has(total)) --total;
    return total;
  }

  // Says whether that made a new total.
  bool add(std::size_t size, std::size_t position) {
    const std::size_t skipped = size / 64;
    const std::size_t shift = size % 64;
    bool has_grown = false;
    for (std::size_t word = words_.size(); word-- > skipped;) {
      std::uint64_t shifted = words_[word - skipped] << shift;
      if (shift > 0 && word > skipped) shifted |= words_[word - skipped - 1] >> (64 - shift);
      for (std::uint64_t fresh = shifted & ~words_[word]; fresh != 0; fresh &= fresh - 1) {
        makers_[(word * 64) + std::countr_zero(fresh)] = static_cast<std::uint32_t>(position);
        has_grown = true;
      }
      words_[word] |= shifted;
    }
    return has_grown;
  }

 private:
  std::size_t target_;
  std::vector<std::uint64_t> words_;
  std::vector<std::uint32_t> makers_;
};

}  // namespace

std::vector<std::size_t> fullest_subset(std::span<const double> sizes, double capacity,
                                        double size_step) {
  // Greedy takes the largest while five more would fit, which leaves the bitset a small capacity.
  double rest = 0;
  for (const double size : sizes) rest += size;
  const bool all_fit = rest <= capacity;
  std::vector<std::size_t> taken;
  std::size_t next = 0;
  for (; next < sizes.size() && (all_fit || 5 * sizes[next] <= capacity); ++next) {
    capacity -= sizes[next];
    taken.push_back(next);
  }
  if (all_fit || capacity <= 0) return taken;

  constexpr double finest = 1U << 15U;
  const double step =
      size_step > 0 && capacity <= finest * size_step ? size_step : capacity / finest;
  const auto steps_in = [&](double size) {
    return static_cast<std::size_t>(std::ceil(size / step));
  };
  const auto target = static_cast<std::size_t>(capacity / step);
  Totals totals(target);
  double useless = -1;
  for (; next < sizes.size() && !totals.has(target); ++next) {
    if (sizes[next] > capacity || sizes[next] == useless) continue;
    if (!totals.add(steps_in(sizes[next]), next)) useless = sizes[next];
  }
  for (std::size_t total = totals.highest(); total > 0; total -= steps_in(sizes[taken.back()])) {
    taken.push_back(totals.maker(total));
  }
  std::ranges::sort(taken);
  return taken;
}

}  // namespace normpack::automatic
