#pragma once

#include <cstddef>
#include <cstring>
#include <span>

// Loops over vectors of an even length, two numbers at a time: -O2 does not vectorise them.
namespace normpack::kernels::mdkp {

using TwoDoubles = double __attribute__((vector_size(16)));

template <class Lanes, class Number>
[[nodiscard]] Lanes load(const Number* numbers) {
  Lanes lanes;
  std::memcpy(&lanes, numbers, sizeof lanes);
  return lanes;
}

[[nodiscard]] inline double dot(std::span<const double> a, std::span<const double> b) {
  TwoDoubles total = {};
  for (std::size_t k = 0; k < a.size(); k += 2) {
    total += load<TwoDoubles>(&a[k]) * load<TwoDoubles>(&b[k]);
  }
  return total[0] + total[1];
}

// to += factor x from
inline void add_multiple(std::span<double> to, double factor, std::span<const double> from) {
  for (std::size_t k = 0; k < to.size(); k += 2) {
    const TwoDoubles sum = load<TwoDoubles>(&to[k]) + (factor * load<TwoDoubles>(&from[k]));
    std::memcpy(&to[k], &sum, sizeof sum);
  }
}

}  // namespace normpack::kernels::mdkp
