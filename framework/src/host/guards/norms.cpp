#include <algorithm>

#include "host/guards/kinds.hpp"

namespace normpack::host {
namespace {

class NormGuard final
    : public Guard<Norm, NormValue, OrderedWeights, SeparableForm, Subgradient, MaximumOfParts> {
 public:
  using Guard::Guard;

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return watch([&] { return inner->within(entries, limit); });
  }

  [[nodiscard]] bool is_true_norm() const override {
    return watch([&] { return inner->is_true_norm(); });
  }

  [[nodiscard]] double value(Entries entries) const override {
    return amount("its value", [&] { return as<NormValue>().value(entries); });
  }

  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    std::vector<double> all = watch([&] { return as<OrderedWeights>().weights(length); });
    watch.require_amounts("its weights", all, length);
    const auto rises = [](double one, double next) { return next > one * (1 + 1e-12); };
    watch.require(std::ranges::adjacent_find(all, rises) == all.end(), "gave weights that rise");
    return all;
  }

  [[nodiscard]] double cost(double entry, double limit) const override {
    return amount("an entry's cost", [&] { return as<SeparableForm>().cost(entry, limit); });
  }

  [[nodiscard]] double capacity(double limit) const override {
    return amount("its capacity", [&] { return as<SeparableForm>().capacity(limit); });
  }

  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    std::vector<double> all = watch([&] { return as<Subgradient>().subgradient(entries); });
    watch.require_amounts("its subgradient", all, entries.size());
    return all;
  }

  [[nodiscard]] std::vector<Part> parts() const override {
    std::vector<Part> all = watch([&] { return as<MaximumOfParts>().parts(); });
    for (Part& part : all) {
      watch.require(part.norm && part.factor > 0 && std::isfinite(part.factor),
                    "gave a part with no norm, or with a factor that is not positive");
      part.norm = guard_norm(part.norm, watch);
    }
    return all;
  }

 private:
  // May be infinite.
  template <class Call>
  [[nodiscard]] double amount(std::string_view what, const Call& call) const {
    const double answer = watch(call);
    if (!(answer >= 0)) watch.require_amounts(what, {&answer, 1}, 1);
    return answer;
  }
};

class CostGuard final : public Guard<Cost> {
 public:
  using Guard::Guard;

  [[nodiscard]] double at(double size) const override {
    return watch.number("a cost", [&] { return inner->at(size); });
  }

  [[nodiscard]] double slope(double size) const override {
    return watch.number("a slope", [&] { return inner->slope(size); });
  }
};

}  // namespace

std::shared_ptr<Norm> guard_norm(std::shared_ptr<const Norm> norm, const Watch& watch) {
  return std::make_shared<NormGuard>(std::move(norm), watch);
}

std::shared_ptr<Cost> guard_cost(std::shared_ptr<const Cost> cost, const Watch& watch) {
  return std::make_shared<CostGuard>(std::move(cost), watch);
}

}  // namespace normpack::host
