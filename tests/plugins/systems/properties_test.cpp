#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <thread>

#include "normpack/system_shapes.hpp"
#include "normpack/toolkit/row_system.hpp"
#include "support/case_counter.hpp"
#include "support/random_source.hpp"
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
    RandomSource random(table.count);
    Mask members = 0;
    for (Index step = 0; step < 30 * table.count; ++step) {
      const auto item = static_cast<Index>(random.below(table.count));
      if ((members & bit(item)) != 0) {
        if (random.one_in(2)) continue;
        state->remove(item);
        members ^= bit(item);
      } else if (table.independent[members | bit(item)]) {
        if (random.one_in(2)) REQUIRE(state->can_add(item));
        state->add(item);
        members ^= bit(item);
      } else {
        check_blockers(table, members, item, mask_of(state->blockers(item)));
        REQUIRE_FALSE(state->can_add(item));
      }
    }
  });
}

TEST_CASE("the rows of a set's circuits are valid, and it breaks them") {
  for_each_system([](const Tabulated& table) {
    const std::vector<Index> all = items_in(bit(table.count) - 1);
    RandomSource random(table.count);
    for (int trial = 0; trial < 30; ++trial) {
      const auto set = static_cast<Mask>(random.below(bit(table.count)));
      const std::vector<SystemRow> rows = circuit_rows(*table.system, items_in(set), all, {});
      CHECK(rows.empty() == table.independent[set]);
      for (const SystemRow& row : rows) {
        CHECK(table.rank[mask_of(row.items)] <= row.capacity);
        CHECK(size_of(mask_of(row.items) & set) > row.capacity);
      }
    }
  });
}

TEST_CASE("a matching declares k = 2, and offers its graph") {
  CaseCounter cases(20);
  for_each_system(
      [&](const Tabulated& table) {
        CHECK(table.system->k() == 2);
        if (table.system->capability<IncrementalSystem>() == nullptr) return;  // opaque
        cases.add();
        CHECK(table.system->capability<MatchingShape>() != nullptr);
      },
      {"matching", "b_matching"});
}

TEST_CASE("intervals declare the least k") {
  CaseCounter cases(20);
  for_each_system(
      [&](const Tabulated& table) {
        if (table.system->capability<IncrementalSystem>() == nullptr) return;  // opaque
        cases.add();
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
