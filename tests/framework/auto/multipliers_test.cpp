#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernels/multipliers/adam.hpp"
#include "kernels/multipliers/bundle.hpp"
#include "kernels/multipliers/kelley.hpp"
#include "kernels/multipliers/polyak.hpp"

namespace normpack::test {
namespace {

class UnscaledAdam final : public kernels::Adam {
 public:
  using Adam::Adam;

 private:
  void move(const kernels::Observation& seen, double rate) override {
    for (std::size_t i = 0; i < point().size(); ++i) lower(seen, i, rate, 0.1);
  }
};

// Of sum |u_i - target_i|, whose least value over u >= 0 is 3, and which is 17.5 at the start.
double least_found_by(kernels::MultiplierMethod&& method) {
  const std::vector<double> target = {3, -2, 0.5, 7, -1, 0, 4, 1};
  double least = HUGE_VAL;
  for (int step = 0; step < 200; ++step) {
    double value = 0;
    std::vector<double> subgradient;
    for (std::size_t i = 0; i < target.size(); ++i) {
      REQUIRE(method.point()[i] >= 0);
      value += std::abs(method.point()[i] - target[i]);
      subgradient.push_back(method.point()[i] < target[i] ? -1 : 1);
    }
    least = std::min(least, value);
    if (!method.observe({.value = value, .subgradient = subgradient, .gap = least - 2})) break;
  }
  return least;
}

TEST_CASE("every multiplier method finds the least of a piecewise linear function") {
  const std::vector<double> start(8, 1);
  CHECK(least_found_by(kernels::Bundle(start)) < 3.003);
  CHECK(least_found_by(kernels::Kelley(start, 3, 200)) < 3.003);
  CHECK(least_found_by(UnscaledAdam(start, 200, 1, 1e-3)) < 3.03);
  CHECK(least_found_by(kernels::Polyak(start)) < 3.1);
}

}  // namespace
}  // namespace normpack::test
