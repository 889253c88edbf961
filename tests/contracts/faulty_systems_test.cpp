#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "faults.hpp"
#include "normpack/system_shapes.hpp"

// NOLINTBEGIN(misc-multiple-inheritance): each is an interface with a fault mixed in
namespace normpack::test {
namespace {

// At most two items, with no capability.
struct FaultySystem : IndependenceSystem, WithFault {
  using WithFault::WithFault;

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    if (has("empty")) return items.size() == 1;
    if (has("order")) return std::ranges::is_sorted(items);
    if (has("closure")) return items.size() != 1;
    // The first item shuts out all others.
    if (has("exchange") || has("k")) return items.size() < 2 || std::ranges::count(items, 0) == 0;
    return items.size() <= 2;
  }
  [[nodiscard]] std::size_t k() const override { return 1 + slip("k") - slip("zero"); }
};

struct LoneMember : SystemState {
  explicit LoneMember(const WithFault& given) : fault(&given) {}

  bool can_add(Index /*item*/) override { return members.empty(); }
  void add(Index item) override { members = {item}; }
  void remove(Index /*item*/) override { members.resize(fault->slip("remove")); }
  std::vector<Index> blockers(Index /*item*/) override {
    return fault->has("blockers") ? std::vector<Index>() : members;
  }

  const WithFault* fault;
  std::vector<Index> members;
};

// At most one item, with every capability.
struct CapableSystem : IndependenceSystem,
                       IncrementalSystem,
                       LinearRows,
                       LazyRows,
                       MatchingShape,
                       IntervalShape,
                       IntersectionOfParts,
                       WithFault {
  CapableSystem(const std::string& fault, const Arguments& arguments)
      : WithFault(fault, arguments), all(arguments.problem().sizes.size()) {
    std::iota(all.begin(), all.end(), 0);
    edges = {.edges = {all.size(), {0, 1 - slip("loop")}}, .capacities = {1 + slip("graph"), 2}};
    spans.assign(all.size() + slip("interval count"), {0, 1.0 - slip("intervals")});
    if (has("parts") || has("part"))
      part = std::make_shared<FaultySystem>(has("part") ? "closure" : "none", arguments);
  }

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    return items.size() <= 1;
  }
  [[nodiscard]] std::size_t k() const override { return 1; }
  [[nodiscard]] bool offers(std::string_view name) const override {
    return part || name != IntersectionOfParts::capability_name;
  }
  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return has("no state") ? nullptr : std::make_unique<LoneMember>(*this);
  }
  [[nodiscard]] std::vector<SystemRow> rows() const override {
    return {{has("unknown") ? std::vector<Index>{99} : all, 1 + slip("rows")}};
  }
  [[nodiscard]] std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                      const Stop& /*stop*/) const override {
    if (has("no row") || (is_independent(items) && !has("idle row"))) return {};
    return {{all, 1 - slip("false row")}};
  }
  [[nodiscard]] const Graph& graph() const override { return edges; }
  [[nodiscard]] std::span<const Interval> intervals() const override { return spans; }
  [[nodiscard]] std::vector<std::shared_ptr<const IndependenceSystem>> parts() const override {
    return {part};
  }

  std::vector<Index> all;
  Graph edges;
  std::vector<Interval> spans;
  std::shared_ptr<const IndependenceSystem> part;
};

struct FaultyProblem : Problem, WithFault {
  FaultyProblem(const std::string& fault, const Arguments& arguments)
      : WithFault(fault, arguments) {
    if (has("no items")) return;
    ids = {"a", has("ids") ? "a" : "b"};
    sizes = {1, has("size") ? -1.0 : 2.0};
    if (has("table")) table = Table::of({{.name = "size", .numbers = {1}}});
    const auto closed = std::make_shared<FaultySystem>(has("none") ? "none" : "closure", arguments);
    if (has("system")) system = closed;
    if (!has("none") && !has("machine")) return;
    fleet = std::make_shared<Fleet>(
        Fleet{.machines = {{.id = "m", .options = {0, 1}, .system = closed}},
              .most_used = 1,
              .job_ids = ids,
              .options = {{0, 0, 0}, {1, 0, 1}}});
  }
};

TEST_CASE("the kit finds each fault of a system") {
  check_faults<IndependenceSystem, FaultySystem>(
      {{"empty", "the empty set is independent"},
       {"order", "the order of the items"},
       {"closure", "{a, b} is independent, and {b} is not"},
       {"zero", "k is at least 1"},
       {"exchange", "k() is 1; {a} and {b, c} are independent"},
       {"k", "k() is 2; {a} and {b, c, d} are independent"}});
}

TEST_CASE("the kit holds each capability of a system against its test") {
  check_faults<IndependenceSystem, CapableSystem>({{"no state", "returns a state"},
                                                   {"remove", "IncrementalSystem agrees"},
                                                   {"blockers", "a minimal dependent set"},
                                                   {"unknown", "has the index 99"},
                                                   {"rows", "LinearRows agrees"},
                                                   {"no row", "a row for every dependent set"},
                                                   {"idle row", "only rows that the set breaks"},
                                                   {"false row", "no independent set breaks a row"},
                                                   {"loop", "between two different nodes"},
                                                   {"graph", "MatchingShape agrees"},
                                                   {"interval count", "an interval for each item"},
                                                   {"intervals", "IntervalShape agrees"},
                                                   {"part", "at fault: part 1"},
                                                   {"parts", "IntersectionOfParts agrees"}});
}

TEST_CASE("the kit finds each fault of a problem type") {
  check_faults<Problem, FaultyProblem>({{"no items", "its problem has no items"},
                                        {"size", "the size of item 1 is -1"},
                                        {"ids", "two items have the id 'a'"},
                                        {"table", "2 items and 1 rows"},
                                        {"system", "at fault: its system"},
                                        {"machine", "the system of machine m"}});
}

}  // namespace
}  // namespace normpack::test
// NOLINTEND(misc-multiple-inheritance)
