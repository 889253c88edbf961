#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "faults.hpp"
#include "normpack/cost.hpp"

// NOLINTBEGIN(misc-multiple-inheritance): each is an interface with a fault mixed in
namespace normpack::test {
namespace {

double total(Entries entries) { return std::reduce(entries.begin(), entries.end()); }

// The sum, with no capability.
struct FaultyNorm : Norm, WithFault {
  using WithFault::WithFault;

  [[nodiscard]] bool within(Entries x, double limit) const override {
    if (x.empty()) return !has("empty");
    if (has("throws") && x.size() > 2) throw std::runtime_error("too long");
    if (has("window") && limit > 1e6) return false;
    if (has("length")) return total(x) * static_cast<double>(x.size()) <= limit;
    if (has("falls")) return x[0] - (x.size() > 1 ? x[1] : 0) <= limit;
    if (has("square")) return x[0] * x[0] <= limit;
    if (has("concave")) return x[0] + (x.size() > 1 ? 3 * x[1] : 0) <= limit;
    return total(x) <= limit;
  }
  [[nodiscard]] bool is_true_norm() const override { return true; }
};

// The sum, with every capability.
struct CapableNorm : Norm,
                     NormValue,
                     OrderedWeights,
                     SeparableForm,
                     Subgradient,
                     MaximumOfParts,
                     WithFault {
  CapableNorm(const std::string& fault, const Arguments& arguments)
      : WithFault(fault, arguments),
        part(std::make_shared<FaultyNorm>(has("part") ? "square" : "none", arguments)) {}

  [[nodiscard]] bool within(Entries x, double limit) const override { return total(x) <= limit; }
  [[nodiscard]] bool is_true_norm() const override { return !has("untrue"); }
  [[nodiscard]] double value(Entries x) const override { return total(x) + slip("value"); }
  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    std::vector<double> list(length + slip("long"), 1 + slip("weights"));
    return list;
  }
  [[nodiscard]] double cost(double entry, double /*limit*/) const override {
    return entry + slip("cost");
  }
  [[nodiscard]] double capacity(double limit) const override { return limit + slip("capacity"); }
  [[nodiscard]] std::vector<double> subgradient(Entries x) const override {
    std::vector<double> list(x.size(), 1 + slip("tangent"));
    if (has("steep") && !x.empty() && x[0] == 0) list[0] = 2;
    return list;
  }
  [[nodiscard]] std::vector<Part> parts() const override {
    return {{has("null") ? nullptr : part, 1.0 + slip("factor")}};
  }

  std::shared_ptr<const Norm> part;
};

// The larger of the size and 3 x size - 4.
struct FaultyCost : Cost, WithFault {
  using WithFault::WithFault;

  [[nodiscard]] double at(double size) const override {
    if (has("zero")) return 0;
    if (has("negative")) return -size;
    if (has("falls")) return size > 0 ? 1 + (1 / size) : 0;
    if (has("root")) return std::sqrt(size);
    return std::max(size, (3 * size) - 4) + slip("offset");
  }
  [[nodiscard]] double slope(double size) const override {
    if (has("slope")) return 1;
    if (has("falls")) return 0;
    return size > 2 || (size == 2 && !has("left")) ? 3 : 1;
  }
};

TEST_CASE("the kit finds each fault of a norm") {
  check_faults<Norm, FaultyNorm>({{"empty", "0 on the empty vector"},
                                  {"throws", "threw \"too long\""},
                                  {"window", "within every higher one"},
                                  {"length", "appending zeros"},
                                  {"falls", "raising an entry"},
                                  {"square", "homogeneous"},
                                  {"concave", "is convex"}});
}

TEST_CASE("the kit holds each capability of a norm against its test") {
  check_faults<Norm, CapableNorm>({{"value", "NormValue agrees"},
                                   {"long", "a weight for each entry"},
                                   {"weights", "OrderedWeights agrees"},
                                   {"cost", "SeparableForm's cost is 0 at 0"},
                                   {"capacity", "SeparableForm agrees"},
                                   {"untrue", "only a true norm"},
                                   {"tangent", "equals the norm at its own vector"},
                                   {"steep", "at most the norm at every vector"},
                                   {"null", "each part has a norm"},
                                   {"part", "at fault: part 1"},
                                   {"factor", "MaximumOfParts agrees"}});
}

TEST_CASE("a counter-example is shrunk") {
  check_faults<Norm, FaultyNorm>({{"length", "the norm of [1] is 1, and that of [1, 0] is 2"},
                                  {"throws", "within([0, 0, 0], "}});
}

TEST_CASE("the kit finds each fault of a cost") {
  check_faults<Cost, FaultyCost>({{"offset", "0 at 0"},
                                  {"zero", "not 0 everywhere"},
                                  {"negative", "at least 0"},
                                  {"falls", "never falls"},
                                  {"root", "is convex"},
                                  {"slope", "slope() is the slope"},
                                  {"left", "slope(2) is 1, and from there"}});
}

}  // namespace
}  // namespace normpack::test
// NOLINTEND(misc-multiple-inheritance)
