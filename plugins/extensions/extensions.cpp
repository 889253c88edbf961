#include <algorithm>
#include <memory>
#include <vector>

#include "normpack/oracles/extension.hpp"
#include "normpack/plugin.hpp"
#include "normpack/problem.hpp"

namespace normpack {
namespace {

// Adds the cheapest items that keep the set independent, until it has rank / (k + 1). While it has
// fewer, a rival set less one item for each added is more than k times as large as it. So one of
// the rival's items could be added, and the one that is added is no dearer.
class GreedyExtension final : public ExtensionOracle {
 public:
  explicit GreedyExtension(const Arguments& arguments) : system_(arguments.problem().system) {}

  [[nodiscard]] Factor factor() const override {
    return {.constant = static_cast<double>(system_ ? system_->k() : 1) + 1};
  }

  [[nodiscard]] std::vector<Index> extend(const ExtensionQuery& query) const override {
    const std::unique_ptr<SystemState> state = system_ ? make_state(*system_) : nullptr;
    if (state) {
      for (const Index item : query.chosen) state->add(item);
    }
    const double wanted = static_cast<double>(query.rank) / factor().constant;
    constexpr std::size_t tests_between_stops = 256;
    std::vector<Index> added;
    for (std::size_t next = 0; next < query.offered.size(); ++next) {
      if (static_cast<double>(query.chosen.size() + added.size()) >= wanted) break;
      if (next % tests_between_stops == 0 && query.stop.requested()) break;
      const Index item = query.offered[next];
      if (state && !state->can_add(item)) continue;
      if (state) state->add(item);
      added.push_back(item);
    }
    return added;
  }

 private:
  std::shared_ptr<const IndependenceSystem> system_;
};

// With no system nothing blocks, so the cheapest items make up the whole rank.
class FreeExtension final : public ExtensionOracle {
 public:
  explicit FreeExtension(const Arguments& arguments) {
    if (arguments.problem().system) arguments.refuse("it takes no independence system");
  }

  [[nodiscard]] Factor factor() const override { return {}; }

  [[nodiscard]] std::vector<Index> extend(const ExtensionQuery& query) const override {
    const std::size_t missing = query.rank - std::min(query.rank, query.chosen.size());
    const auto cheapest = query.offered.first(std::min(missing, query.offered.size()));
    return {cheapest.begin(), cheapest.end()};
  }
};

}  // namespace
}  // namespace normpack

NORMPACK_PLUGIN(registry) {
  using normpack::Arguments;
  using normpack::ExtensionOracle;
  registry.add<ExtensionOracle>({.name = "greedy",
                                 .help = "any system, by adding the cheapest items that it allows",
                                 .guarantee = "factor k + 1 on a k-set system",
                                 .thread_safe = true},
                                [](const Arguments& arguments) {
                                  return std::make_shared<normpack::GreedyExtension>(arguments);
                                });
  registry.add<ExtensionOracle>(
      {.name = "free",
       .help = "the free matroid, that is no system, by taking the cheapest items",
       .guarantee = "factor 1",
       .thread_safe = true},
      [](const Arguments& arguments) {
        return std::make_shared<normpack::FreeExtension>(arguments);
      });
}
