#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <thread>

#include "normpack/system_shapes.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "support/dice.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

using Mask = unsigned;

Mask bit(Index item) { return 1U << item; }
std::size_t size_of(Mask set) { return std::popcount(set); }

Mask mask_of(std::span<const Index> items) {
  Mask set = 0;
  for (const Index item : items) set |= bit(item);
  CHECK(size_of(set) == items.size());
  return set;
}

std::vector<Index> items_in(Mask set) {
  std::vector<Index> items;
  for (; set != 0; set &= set - 1) items.push_back(std::countr_zero(set));
  return items;
}

// A system with its answer for every set.
struct Tabulated {
  explicit Tabulated(const Problem& problem)
      : system(problem.system), count(static_cast<Index>(problem.sizes.size())) {
    for (Mask set = 0; set < bit(count); ++set) {
      independent.push_back(system->is_independent(items_in(set)));
    }
    rank.resize(bit(count));
    for (Mask set = 1; set < bit(count); ++set) {
      for (const Index item : items_in(set)) rank[set] = std::max(rank[set], rank[set ^ bit(item)]);
      if (independent[set]) rank[set] = size_of(set);
    }
  }

  template <class Test>
  [[nodiscard]] bool for_all_sets(const Test& test) const {
    for (Mask set = 0; set < bit(count); ++set) {
      if (!test(set)) return false;
    }
    return true;
  }

  // Whether the test tells the independent sets from the others.
  template <class Test>
  [[nodiscard]] bool is_described_by(const Test& test) const {
    return for_all_sets([&](Mask set) { return test(set) == independent[set]; });
  }

  std::shared_ptr<const IndependenceSystem> system;
  Index count;
  std::vector<bool> independent;
  std::vector<std::size_t> rank;
};

template <class Check>
void for_each_system(const Check& check,
                     const std::vector<std::string>& families = system_families()) {
  for (const std::string& family : families) {
    for (unsigned seed = 0; seed < 100; ++seed) {
      const Instance instance = small_system_instance(
          seed, {.items = {.most_items = 9, .families = {"sum"}}, .families = {family}});
      CAPTURE(seed);
      CAPTURE(instance.description);
      check(Tabulated(instance.problem));
    }
  }
}

TEST_CASE("every system is closed downwards, whatever the order of the items") {
  for_each_system([](const Tabulated& table) {
    CHECK(table.independent[0]);
    CHECK(table.is_described_by([&](Mask set) {
      std::vector<Index> items = items_in(set);
      std::ranges::reverse(items);
      return table.system->is_independent(items) && std::ranges::all_of(items, [&](Index item) {
               return table.independent[set ^ bit(item)];
             });
    }));
    CHECK(table.is_described_by([&](Mask set) { return table.rank[set] == size_of(set); }));
  });
}

// With k = 1 this is the exchange axiom: a larger independent set has an item that can be added.
TEST_CASE("no maximal set is more than k times smaller than a largest one") {
  for_each_system([](const Tabulated& table) {
    CHECK(table.system->k() >= 1);
    CHECK(table.for_all_sets([&](Mask set) {
      if (!table.independent[set]) return true;
      Mask spanned = set;
      for (Index item = 0; item < table.count; ++item) {
        if (!table.independent[set | bit(item)]) spanned |= bit(item);
      }
      return table.rank[spanned] <= table.system->k() * size_of(set);
    }));
  });
}

TEST_CASE("the matroids say that they are") {
  for_each_system([](const Tabulated& table) { CHECK(table.system->is_matroid()); },
                  {"uniform", "partition", "laminar", "graphic", "transversal", "linear"});
}

void check_blockers(const Tabulated& table, Mask members, Index item, Mask blockers) {
  CHECK((blockers & ~members) == 0);
  CHECK_FALSE(table.independent[blockers | bit(item)]);
  for (const Index blocker : items_in(blockers)) {
    CHECK(table.independent[(blockers ^ bit(blocker)) | bit(item)]);
  }
}

// Opaque systems take this through the state that has only the yes/no test.
TEST_CASE("a state agrees with the yes/no test, and names minimal blockers") {
  for_each_system([](const Tabulated& table) {
    const auto state = make_state(*table.system);
    Dice dice(table.count);
    Mask members = 0;
    for (Index step = 0; step < 30 * table.count; ++step) {
      const auto item = static_cast<Index>(dice.below(table.count));
      if ((members & bit(item)) != 0) {
        if (dice.one_in(2)) continue;
        state->remove(item);
        members ^= bit(item);
      } else if (table.independent[members | bit(item)]) {
        if (dice.one_in(2)) REQUIRE(state->can_add(item));
        state->add(item);
        members ^= bit(item);
      } else {
        check_blockers(table, members, item, mask_of(state->blockers(item)));
        REQUIRE_FALSE(state->can_add(item));
      }
    }
  });
}

TEST_CASE("listed rows and parts describe the system exactly") {
  for_each_system([](const Tabulated& table) {
    const auto parts = parts_of(table.system);
    CHECK(table.is_described_by([&](Mask set) {
      return std::ranges::all_of(
          parts, [&](const auto& part) { return part->is_independent(items_in(set)); });
    }));
    const auto* listed = table.system->capability<LinearRows>();
    if (listed == nullptr) return;
    std::vector<std::pair<Mask, std::size_t>> rows;
    for (const SystemRow& row : listed->rows()) rows.emplace_back(mask_of(row.items), row.capacity);
    CHECK(table.is_described_by([&](Mask set) {
      return std::ranges::all_of(
          rows, [&](const auto& row) { return size_of(set & row.first) <= row.second; });
    }));
  });
}

TEST_CASE("rows that are found for a set are valid, and it breaks them") {
  for_each_system([](const Tabulated& table) {
    const std::vector<Index> all = items_in(bit(table.count) - 1);
    const auto* lazy = table.system->capability<LazyRows>();
    Dice dice(table.count);
    for (int trial = 0; trial < 30; ++trial) {
      const auto set = static_cast<Mask>(dice.below(bit(table.count)));
      const std::vector<SystemRow> rows = lazy != nullptr && trial % 3 != 0
                                              ? lazy->rows_broken_by(items_in(set), {})
                                              : circuit_rows(*table.system, items_in(set), all, {});
      CHECK(rows.empty() == table.independent[set]);
      for (const SystemRow& row : rows) {
        CHECK(table.rank[mask_of(row.items)] <= row.capacity);
        CHECK(size_of(mask_of(row.items) & set) > row.capacity);
      }
    }
  });
}

bool is_b_matching(const MatchingShape::Graph& graph, Mask set) {
  std::vector<std::size_t> degrees(graph.capacities.size());
  for (const Index edge : items_in(set)) {
    ++degrees.at(graph.edges.at(edge).u);
    ++degrees.at(graph.edges.at(edge).v);
  }
  return size_of(set) <= graph.most_edges &&
         std::ranges::equal(degrees, graph.capacities, std::less_equal{});
}

TEST_CASE("a matching's graph describes it exactly") {
  for_each_system(
      [](const Tabulated& table) {
        CHECK(table.system->k() == 2);
        if (table.system->capability<IncrementalSystem>() == nullptr) return;  // opaque
        const auto* shape = table.system->capability<MatchingShape>();
        REQUIRE(shape != nullptr);
        CHECK(table.is_described_by([&](Mask set) { return is_b_matching(shape->graph(), set); }));
      },
      {"matching", "b_matching"});
}

TEST_CASE("intervals conflict when they share a stretch, and declare the least k") {
  for_each_system(
      [](const Tabulated& table) {
        if (table.system->capability<IncrementalSystem>() == nullptr) return;  // opaque
        const auto* shape = table.system->capability<IntervalShape>();
        REQUIRE(shape != nullptr);
        std::vector<Mask> rivals(table.count);
        std::size_t most_displaced = 1;
        for (Index item = 0; item < table.count; ++item) {
          const auto [start, end] = shape->intervals()[item];
          for (Index other = 0; other < table.count; ++other) {
            const auto [from, to] = shape->intervals()[other];
            if (other != item && std::max(start, from) < std::min(end, to)) {
              rivals[item] |= bit(other);
            }
          }
          most_displaced = std::max(most_displaced, table.rank[rivals[item]]);
        }
        CHECK(table.system->k() == most_displaced);
        CHECK(table.is_described_by([&](Mask set) {
          return std::ranges::none_of(items_in(set),
                                      [&](Index item) { return (rivals[item] & set) != 0; });
        }));
      },
      {"intervals"});
}

TEST_CASE("the yes/no test may be asked from several threads") {
  for (const std::string& family : system_families()) {
    const Tabulated table(small_system_instance(7, {.families = {family}}).problem);
    const auto agrees = [&] {
      return table.is_described_by(
          [&](Mask set) { return table.system->is_independent(items_in(set)); });
    };
    bool other_agrees = false;
    std::thread other([&] { other_agrees = agrees(); });
    CHECK(agrees());
    other.join();
    CHECK(other_agrees);
  }
}

}  // namespace
}  // namespace normpack::test
