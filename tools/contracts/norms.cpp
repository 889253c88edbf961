#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <ranges>
#include <vector>

#include "contracts/kinds.hpp"
#include "normpack/norm.hpp"

namespace normpack::contracts {
namespace {

using Vector = std::vector<double>;

// A norm seen only through its yes/no test, which is what everything else must agree with.
class PlainNorm : public Norm {
 public:
  explicit PlainNorm(const Norm& norm) : norm_(&norm) {}

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return answer_of([&] { return norm_->within(entries, limit); },
                     [&] { return fmt::format("within({}, {})", shown(entries), shown(limit)); });
  }

  // The least limit that it accepts.
  [[nodiscard]] double at(const Vector& entries) const { return norm_value(*this, entries); }

 private:
  const Norm* norm_;
};

Vector largest_first(Vector entries) {
  std::ranges::sort(entries, std::greater{});
  return entries;
}

// Two vectors of one length, in no order.
struct VectorPair {
  Vector x;
  Vector y;
  double unit = 1;
};

VectorPair draw_vectors(RandomSource& random) {
  VectorPair pair{{}, {}, random.pick({1.0, 1.0, 1.0, 0x1p-4, 0x1p-8, 0x1p6, 0x1p12})};
  const auto longest = random.pick<std::size_t>({4, 10, 40});
  random.amount();  // draws the scale, which must not be cut with the first entry
  while (random.extends(pair.x.size(), longest)) {
    pair.x.push_back(pair.unit * random.amount());
    pair.y.push_back(pair.unit * random.amount());
  }
  return pair;
}

// Rising limits that lie clear of the value, on both sides of it.
Vector limits_around(double value, double unit) {
  constexpr double margin = 1e-6;
  Vector limits{0, unit, 2 * unit, 5 * unit, 20 * unit, 1000 * unit, 1e9 * unit};
  for (const double share : {0.1, 0.5, 0.9, 1 - margin, 1 + margin, 1.1, 2.0, 10.0}) {
    if (std::isfinite(share * value)) limits.push_back(share * value);
  }
  std::erase_if(limits, [&](double limit) { return std::abs(limit - value) < value * margin / 2; });
  std::ranges::sort(limits);
  return limits;
}

void check_limits(const PlainNorm& plain, const Vector& x, double unit) {
  const Vector limits = limits_around(plain.at(x), unit);
  const auto accepts = [&](double limit) { return plain.within(x, limit); };
  const auto accepted = std::ranges::find_if(limits, accepts);
  const auto refused = std::find_if_not(accepted, limits.end(), accepts);
  if (refused == limits.end()) return;
  breach("what is within a limit is within every higher one", "{} is within {}, and not within {}",
         shown(x), shown(*accepted), shown(*refused));
}

void check_monotone_and_symmetric(const PlainNorm& plain, const VectorPair& pair) {
  if (!plain.within({}, 0)) breach("it is 0 on the empty vector", "within([], 0) is false");
  const Vector x = largest_first(pair.x);
  check_limits(plain, x, pair.unit);
  const double value = plain.at(x);

  Vector padded = x;
  for (int zeros = 0; zeros < 3; ++zeros) {
    padded.push_back(0);
    if (!differs(plain.at(padded), value)) continue;
    breach("appending zeros keeps the norm", "the norm of {} is {}, and that of {} is {}", shown(x),
           shown(value), shown(padded), shown(plain.at(padded)));
  }

  for (std::size_t i = 0; i < x.size(); ++i) {
    Vector raised = pair.x;
    raised[i] += pair.y[i];
    raised = largest_first(raised);
    if (!exceeds(value, plain.at(raised))) continue;
    breach("raising an entry never lowers the norm", "the norm of {} is {}, and that of {} only {}",
           shown(x), shown(value), shown(raised), shown(plain.at(raised)));
  }
}

void check_true_norm(const PlainNorm& plain, const VectorPair& pair) {
  const Vector x = largest_first(pair.x);
  const double value = plain.at(x);
  for (const double factor : {2.0, 3.0, 0.5, 100.0}) {
    Vector scaled = x;
    for (double& entry : scaled) entry *= factor;
    if (std::isfinite(value) && !differs(plain.at(scaled), factor * value)) continue;
    breach("a true norm (is_true_norm) is finite and homogeneous: scaling a vector scales its norm",
           "the norm of {} is {}, and that of {} times it, {}, is {}", shown(x), shown(value),
           shown(factor), shown(scaled), shown(plain.at(scaled)));
  }

  Vector sum = pair.x;
  std::ranges::transform(sum, pair.y, sum.begin(), std::plus{});
  const double other = plain.at(largest_first(pair.y));
  const double together = plain.at(largest_first(sum));
  if (!exceeds(together, value + other)) return;
  breach("a true norm (is_true_norm) is convex: a sum's norm is at most the sum of the norms",
         "the norms of {} and {} are {} and {}, and that of their sum {} is {}", shown(pair.x),
         shown(pair.y), shown(value), shown(other), shown(sum), shown(together));
}

void check_weight_list(const Vector& weights, std::size_t length, const std::string& call) {
  if (weights.size() == length && std::ranges::all_of(weights, is_amount) &&
      std::ranges::adjacent_find(weights, [](double first, double second) {
        return exceeds(second, first);
      }) == weights.end()) {
    return;
  }
  breach("there is a weight for each entry, and they are non-negative and non-increasing",
         "{} is {}", call, shown(weights));
}

// Missing weights are 0.
double weighted_sum(const Vector& weights, const Vector& entries) {
  const auto length = static_cast<std::ptrdiff_t>(std::min(weights.size(), entries.size()));
  return std::inner_product(weights.begin(), weights.begin() + length, entries.begin(), 0.0);
}

void check_ordered(const OrderedWeights& ordered, const Vector& x, double value) {
  const Vector weights = ordered.weights(x.size());
  check_weight_list(weights, x.size(), fmt::format("weights({})", x.size()));
  if (!differs(weighted_sum(weights, x), value)) return;
  breach("OrderedWeights agrees with within()",
         "the weights {} give {} for {}, and the least limit that within() accepts is {}",
         shown(weights), shown(weighted_sum(weights, x)), shown(x), shown(value));
}

void check_separable(const SeparableForm& form, const PlainNorm& plain, const Vector& x,
                     double limit) {
  constexpr std::string_view shape =
      "a SeparableForm's cost is 0 at 0, never falls, and is finite for an entry within the limit";
  double lower = form.cost(0, limit);
  if (lower != 0) breach(shape, "cost(0, {}) is {}", shown(limit), shown(lower));
  double total = 0;
  for (const double entry : std::views::reverse(x)) {
    const double cost = form.cost(entry, limit);
    if (exceeds(lower, cost) || (std::isinf(cost) && plain.within({&entry, 1}, limit))) {
      breach(shape, "cost({}, {}) is {}, and a smaller entry costs {}", shown(entry), shown(limit),
             shown(cost), shown(lower));
    }
    lower = cost;
    total += cost;
  }
  const double capacity = form.capacity(limit);
  const bool is_within = plain.within(x, limit);
  if (is_within ? !exceeds(total, capacity) : total > capacity) return;
  breach("SeparableForm agrees with within()",
         "within({}, {}) is {}, and the costs sum to {} for a capacity of {}", shown(x),
         shown(limit), is_within, shown(total), shown(capacity));
}

void check_subgradient(const Subgradient& tangent, const PlainNorm& plain, const VectorPair& pair) {
  const Vector x = largest_first(pair.x);
  const Vector weights = tangent.subgradient(x);
  const std::string call = fmt::format("subgradient({})", shown(x));
  check_weight_list(weights, x.size(), call);
  if (differs(weighted_sum(weights, x), plain.at(x))) {
    breach("a Subgradient's weighted sum equals the norm at its own vector",
           "{} is {}, which gives {}, and the norm is {}", call, shown(weights),
           shown(weighted_sum(weights, x)), shown(plain.at(x)));
  }
  for (Vector y = largest_first(pair.y); !y.empty(); y.pop_back()) {
    if (!exceeds(weighted_sum(weights, y), plain.at(y))) continue;
    breach("a Subgradient's weighted sum is at most the norm at every vector",
           "{} is {}, which gives {} for {}, whose norm is {}", call, shown(weights),
           shown(weighted_sum(weights, y)), shown(y), shown(plain.at(y)));
  }
}

void check_norm(const Norm& norm, const VectorPair& pair, Trial& trial);

void check_maximum(const MaximumOfParts& maximum, const VectorPair& pair, double value,
                   Trial& trial) {
  const Vector x = largest_first(pair.x);
  double largest = 0;
  std::size_t number = 0;
  for (const MaximumOfParts::Part& part : maximum.parts()) {
    trial.note("at fault: part {} of its MaximumOfParts", ++number);
    if (!part.norm || !is_amount(part.factor) || part.factor == 0) {
      breach("each part has a norm and a positive factor", "it has {} norm and the factor {}",
             part.norm ? "a" : "no", shown(part.factor));
    }
    check_norm(*part.norm, pair, trial);
    trial.facts.pop_back();
    largest = std::max(largest, part.factor * PlainNorm(*part.norm).at(x));
  }
  if (!differs(largest, value)) return;
  breach("MaximumOfParts agrees with within()",
         "the largest part gives {} for {}, and the least limit that within() accepts is {}",
         shown(largest), shown(x), shown(value));
}

void check_norm(const Norm& norm, const VectorPair& pair, Trial& trial) {
  const PlainNorm plain(norm);
  check_monotone_and_symmetric(plain, pair);
  if (norm.is_true_norm()) check_true_norm(plain, pair);

  const Vector x = largest_first(pair.x);
  const double value = plain.at(x);
  if (const auto* direct = norm.capability<NormValue>()) {
    const auto call = [&] { return fmt::format("value({})", shown(x)); };
    const double claimed = answer_of([&] { return direct->value(x); }, call);
    if (differs(claimed, value)) {
      breach("NormValue agrees with within()",
             "{} is {}, and the least limit that within() accepts is {}", call(), shown(claimed),
             shown(value));
    }
  }
  if (const auto* ordered = norm.capability<OrderedWeights>()) check_ordered(*ordered, x, value);
  if (const auto* form = norm.capability<SeparableForm>()) {
    for (const double limit : limits_around(value, pair.unit)) {
      check_separable(*form, plain, x, limit);
    }
  }
  if (const auto* tangent = norm.capability<Subgradient>()) {
    if (!norm.is_true_norm()) {
      breach("only a true norm offers a Subgradient", "is_true_norm() is false");
    }
    check_subgradient(*tangent, plain, pair);
  }
  if (const auto* maximum = norm.capability<MaximumOfParts>()) {
    check_maximum(*maximum, pair, value, trial);
  }
}

}  // namespace

void try_norm(const Subject& subject, Trial& trial) {
  const auto norm = subject.make<Norm>();
  check_norm(*norm, draw_vectors(trial.random), trial);
}

}  // namespace normpack::contracts
