#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>

#include "support/case_counter.hpp"
#include "support/instances.hpp"

namespace normpack::test {
namespace {

using Vector = std::vector<double>;
constexpr double rounding = 1e-13;

Vector sorted(Vector entries) {
  std::ranges::sort(entries, std::greater{});
  return entries;
}

Vector added(Vector x, const Vector& y) {
  std::ranges::transform(x, y, x.begin(), std::plus{});
  return x;
}

bool close(double a, double b) { return std::abs(a - b) <= rounding * std::max(a, b); }

double weighted_sum(const Vector& weights, const Vector& entries) {
  return std::inner_product(entries.begin(), entries.end(), weights.begin(), 0.0);
}

void check_shape(const Vector& weights, std::size_t length) {
  REQUIRE(weights.size() == length);
  CHECK(std::ranges::is_sorted(weights, std::greater{}));
  CHECK((weights.empty() || weights.back() >= 0));
}

// A norm and two unsorted vectors of one length.
struct Sample {
  std::shared_ptr<const Norm> norm;
  Vector x;
  Vector y;

  [[nodiscard]] double at(const Vector& vector) const { return norm_value(*norm, sorted(vector)); }
  // Just below and above the value at x, and far from it.
  [[nodiscard]] Vector limits() const {
    const double value = at(x);
    return {0, value / 2, value * (1 - rounding), value * (1 + rounding), (value * 3) + 1};
  }
};

void for_each_sample(const std::function<void(const Sample&)>& check) {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    const std::string yaml = random_norm(seed);
    CAPTURE(seed);
    CAPTURE(yaml);
    std::mt19937 random(seed);
    const double unit = Vector{1, 1, 0.1, 1e-200, 1e200}[seed % 5];
    Sample sample{.norm = make_norm(yaml), .x = {}, .y = {}};
    for (auto length = random() % 9; length > 0; --length) {
      sample.x.push_back(unit * static_cast<double>(random() % 15));
      sample.y.push_back(unit * static_cast<double>(random() % 15));
    }
    check(sample);
  }
}

// Also fails if too few of the samples have the capability for the check to mean anything.
template <class Capability>
void for_each_with(const std::function<void(const Sample&, const Capability&)>& check) {
  int checked = 0;
  for_each_sample([&](const Sample& sample) {
    if (const auto* capability = sample.norm->capability<Capability>()) {
      check(sample, *capability);
      ++checked;
    }
  });
  CHECK(checked > 50);
}

TEST_CASE("every norm is 0 on nothing, ignores zeros and is monotone") {
  for_each_sample([](const Sample& sample) {
    CHECK(sample.norm->within({}, 0));
    CHECK(sample.norm->within(Vector{0, 0}, 0));
    Vector padded = sample.x;
    padded.push_back(0);
    CHECK(sample.at(padded) == sample.at(sample.x));
    CHECK(std::isfinite(sample.at(sample.x)));
    CHECK(sample.at(sample.x) <= sample.at(added(sample.x, sample.y)) * (1 + rounding));
  });
}

TEST_CASE("a true norm is positive, homogeneous and subadditive") {
  CaseCounter cases(100);
  for_each_sample([&](const Sample& sample) {
    if (!sample.norm->is_true_norm()) return;
    cases.add();
    const Vector& x = sample.x;
    CHECK((sample.at(x) > 0) == std::ranges::any_of(x, [](double entry) { return entry > 0; }));
    CHECK(close(sample.at(added(x, added(x, x))), 3 * sample.at(x)));
    CHECK(sample.at(added(x, sample.y)) <= (sample.at(x) + sample.at(sample.y)) * (1 + rounding));
  });
}

TEST_CASE("the value agrees with the yes/no test") {
  for_each_with<NormValue>([](const Sample& sample, const NormValue& direct) {
    const Vector entries = sorted(sample.x);
    for (const double limit : sample.limits()) {
      CHECK((direct.value(entries) <= limit) == sample.norm->within(entries, limit));
    }
  });
}

TEST_CASE("ordered weights agree with the yes/no test") {
  for_each_with<OrderedWeights>([](const Sample& sample, const OrderedWeights& ordered) {
    const Vector entries = sorted(sample.x);
    const Vector weights = ordered.weights(entries.size());
    check_shape(weights, entries.size());
    for (const double limit : sample.limits()) {
      CHECK((weighted_sum(weights, entries) <= limit) == sample.norm->within(entries, limit));
    }
  });
}

TEST_CASE("a separable form agrees with the yes/no test") {
  for_each_with<SeparableForm>([](const Sample& sample, const SeparableForm& form) {
    const Vector entries = sorted(sample.x);
    for (const double limit : sample.limits()) {
      Vector costs;
      for (const double entry : entries) {
        costs.push_back(form.cost(entry, limit));
        if (sample.norm->within({&entry, 1}, limit)) CHECK(std::isfinite(costs.back()));
      }
      check_shape(costs, entries.size());
      CHECK(form.cost(0, limit) == 0);
      CHECK((std::reduce(costs.begin(), costs.end()) <= form.capacity(limit)) ==
            sample.norm->within(entries, limit));
    }
  });
}

TEST_CASE("a subgradient touches the norm from below") {
  for_each_with<Subgradient>([](const Sample& sample, const Subgradient& tangent) {
    CHECK(sample.norm->is_true_norm());
    const Vector weights = tangent.subgradient(sorted(sample.x));
    check_shape(weights, sample.x.size());
    CHECK(close(weighted_sum(weights, sorted(sample.x)), sample.at(sample.x)));
    for (const Vector& other : {sorted(sample.y), sorted(added(sample.x, sample.y))}) {
      const double below = weighted_sum(weights, other) * (1 - rounding);
      CHECK(sample.norm->within(other, below) == (sample.at(other) == 0));
    }
  });
}

TEST_CASE("the parts of a maximum agree with the yes/no test") {
  for_each_with<MaximumOfParts>([](const Sample& sample, const MaximumOfParts& maximum) {
    const Vector entries = sorted(sample.x);
    for (const double limit : sample.limits()) {
      const auto fits = [&](const auto& part) {
        return part.norm->within(entries, limit / part.factor);
      };
      CHECK(std::ranges::all_of(maximum.parts(), fits) == sample.norm->within(entries, limit));
    }
  });
}

}  // namespace
}  // namespace normpack::test
