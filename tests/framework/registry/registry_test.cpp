#include "normpack/registry.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "normpack/algorithm.hpp"
#include "normpack/oracles/oracle.hpp"
#include "normpack/problem.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {
namespace {

struct Part : Component {
  static constexpr std::string_view kind = "part";
  std::string label;
  std::vector<double> numbers;
};

struct Helper : Oracle {
  static constexpr std::string_view kind = "helper";
  Factor promise;
  std::string label;

  [[nodiscard]] Factor factor() const override { return promise; }
};

std::shared_ptr<Part> part(std::string label, std::vector<double> numbers = {}) {
  auto made = std::make_shared<Part>();
  made->label = std::move(label);
  made->numbers = std::move(numbers);
  return made;
}

void add_helper(Registry& registry, const std::string& name, Factor factor, int priority = 0) {
  registry.add<Helper>({.name = name, .help = "", .priority = priority}, [=](const Arguments&) {
    auto made = std::make_shared<Helper>();
    made->promise = factor;
    made->label = name;
    return made;
  });
}

template <class Interface>
void add_refusing(Registry& registry, const std::string& name, int priority = 0) {
  registry.add<Interface>(
      {.name = name, .help = "", .priority = priority},
      [](const Arguments& given) -> std::shared_ptr<Interface> { given.refuse("it is too hard"); });
}

void add_user_of_helper(Registry& registry) {
  registry.add<Part>(
      {.name = "user", .help = "", .parameters = {Parameter::slot("with", Helper::kind, "")}},
      [](const Arguments& given) { return part(given.component<Helper>("with")->label); });
}

std::string label_of(const Registry& registry, const std::string& yaml) {
  return registry.make<Part>(parse_yaml(yaml))->label;
}

std::string error_of(const Registry& registry, const std::string& yaml) {
  return input_error_of([&] { label_of(registry, yaml); });
}

TEST_CASE("a factory gets validated parameters with their defaults") {
  Registry registry;
  registry.add<Part>(
      {.name = "p",
       .help = "",
       .parameters = {Parameter::number("x", "").at_least(1).or_infinity().by_default("2"),
                      Parameter::choice("way", {"plain", "guided"}, "").by_default("guided"),
                      Parameter::components("of", Part::kind, "").optional()}},
      [](const Arguments& given) {
        std::string label = given.text("way");
        if (given.has("of")) {
          for (const auto& inner : given.components<Part>("of")) label += " " + inner->label;
        }
        return part(label, {given.number("x")});
      });

  CHECK(registry.make<Part>(parse_yaml("p"))->numbers.front() == 2);
  CHECK(std::isinf(registry.make<Part>(parse_yaml("{type: p, x: inf}"))->numbers.front()));
  CHECK(label_of(registry, "{type: p, of: [p, {type: p, way: plain}]}") == "guided guided plain");
  check_contains(error_of(registry, "{type: p, x: 0.5}"), "expected a number at least 1, or inf");
  check_contains(error_of(registry, "{type: p, way: plian}"), "(did you mean 'plain'?)");
  check_contains(error_of(registry, "{type: p, y: 1}"), "p takes x, way, of");
  CHECK(label_of(registry, "{type: p, of: []}") == "guided");  // as if it were left out
  check_contains(error_of(registry, "{type: p, of: [p, ~]}"), "of.1: found nothing");
  check_contains(input_error_of([&] { add_refusing<Part>(registry, "p"); }), "exists already");

  registry.add<Part>(
      {.name = "q", .help = "", .parameters = {Parameter::components("of", Part::kind, "")}},
      [](const Arguments&) { return part("q", {}); });
  check_contains(error_of(registry, "{type: q, of: []}"), "found an empty list");
}

TEST_CASE("numbers come from a list, a one-column file or a named column") {
  const ScratchFolder folder;
  folder.write("bare.csv", "3\n2.5\n");
  folder.write("headed.csv", "weight\n3\n2.5\n");
  folder.write("wide.csv", "k,w\n1,3\n2,2.5\n");
  folder.write("slip.csv", "3O\n2\n");
  folder.write("low.csv", "3\n-2\n");
  Registry registry;
  registry.add<Part>(
      {.name = "p", .help = "", .parameters = {Parameter::numbers("w", "").at_least(0)}},
      [](const Arguments& given) { return part("", given.numbers("w")); });
  const auto read = [&](const std::string& yaml) {
    const Context context{.folder = folder.path()};
    return registry.make<Part>(parse_yaml("{type: p, w: " + yaml + "}"), context)->numbers;
  };

  for (const char* yaml : {"[3, 2.5]", "bare.csv", "headed.csv", "{file: wide.csv, column: W}"}) {
    CHECK(read(yaml) == std::vector{3.0, 2.5});
  }
  check_contains(input_error_of([&] { read("wide.csv"); }), "picks one of k, w");
  check_contains(input_error_of([&] { read("slip.csv"); }), "slip.csv:1: column 1: found '3O'");
  check_contains(input_error_of([&] { read("low.csv"); }), "low.csv:2: column 1: found '-2'");
  check_contains(input_error_of([&] { read("[1, x]"); }), "w.1: found 'x'");
  check_contains(input_error_of([&] { read("3"); }), "found '3', expected numbers");
}

TEST_CASE("a slot takes the least constant, then no epsilon, then the highest priority") {
  Registry registry;
  add_user_of_helper(registry);
  add_refusing<Helper>(registry, "picky", 9);
  add_helper(registry, "half", {.constant = 2}, 8);
  CHECK(label_of(registry, "user") == "half");
  add_helper(registry, "scheme", {.constant = 1, .with_epsilon = true}, 7);
  CHECK(label_of(registry, "user") == "scheme");
  add_helper(registry, "exact", {});
  CHECK(label_of(registry, "user") == "exact");
  add_helper(registry, "quick", {}, 1);
  CHECK(label_of(registry, "user") == "quick");
  CHECK(label_of(registry, "{type: user, with: half}") == "half");
  CHECK(error_of(registry, "{type: user, with: picky}") ==
        "config:1: with: picky cannot serve this problem: it is too hard. These can: half, scheme, "
        "quick, exact");
}

TEST_CASE("other defaults go by priority, and those below the winner are never built") {
  Registry registry;
  int built = 0;
  for (const int priority : {1, 3, 2}) {
    const std::string name = std::to_string(priority);
    registry.add<Part>({.name = name, .help = "", .priority = priority},
                       [name, &built](const Arguments&) {
                         ++built;
                         return part(name);
                       });
  }
  add_refusing<Part>(registry, "picky", 4);
  CHECK(label_of(registry, "") == "3");
  CHECK(built == 1);
}

TEST_CASE("a slot that nothing serves makes its owner unsuitable") {
  Registry registry;
  add_user_of_helper(registry);
  add_refusing<Helper>(registry, "picky");
  registry.add<Part>({.name = "plain", .help = "", .priority = -1},
                     [](const Arguments&) { return part("plain"); });
  CHECK(label_of(registry, "") == "plain");
  CHECK_THROWS_AS(label_of(registry, "user"), Unsuitable);
  check_contains(error_of(registry, "user"), "picky cannot serve this problem: it is too hard");
  check_contains(error_of(registry, "user"), "These can: plain");
}

TEST_CASE("a default is not tried inside itself") {
  Registry registry;
  registry.add<Part>(
      {.name = "wrap",
       .help = "",
       .parameters = {Parameter::slot("of", Part::kind, "")},
       .priority = 1},
      [](const Arguments& given) { return part("wrap " + given.component<Part>("of")->label); });
  registry.add<Part>({.name = "core", .help = ""}, [](const Arguments&) { return part("core"); });
  CHECK(label_of(registry, "") == "wrap core");
}

TEST_CASE("a faulty factory is reported with its component and library") {
  Registry registry;
  registry.add<Part>({.name = "throws", .help = ""}, [](const Arguments&) -> std::shared_ptr<Part> {
    throw std::runtime_error("oops");
  });
  registry.add<Part>({.name = "null", .help = ""}, [](const Arguments&) { return nullptr; });
  registry.add<Part>({.name = "nosy", .help = ""},
                     [](const Arguments& given) { return part(given.text("x")); });
  check_contains(error_of(registry, "throws"), "'throws' (this program) could not be made: oops");
  check_contains(error_of(registry, "'null'"), "returned nothing");
  check_contains(error_of(registry, "nosy"), "'x', which it did not declare");
}

TEST_CASE("a derived slot is chosen for the sample, and made again after the registry is gone") {
  DerivedSlot<Helper> slot;
  Problem derived;
  {
    Registry registry;
    add_helper(registry, "rough", {.constant = 3});
    registry.add<Helper>({.name = "fine",
                          .help = "",
                          .parameters = {Parameter::text("tag", "").by_default("plain")}},
                         [](const Arguments& given) {
                           if (given.problem().sizes.size() > 2) given.refuse("it is too large");
                           auto made = std::make_shared<Helper>();
                           made->label =
                               given.text("tag") + std::to_string(given.problem().sizes.size());
                           return made;
                         });
    registry.add<Part>(
        {.name = "owner", .help = "", .parameters = {Parameter::slot("with", Helper::kind, "")}},
        [&](const Arguments& given) {
          slot = given.derived_slot<Helper>("with", derived);
          return part(slot.sample->label);
        });

    derived.sizes = {1, 2, 3};
    CHECK(label_of(registry, "owner") == "rough");
    check_contains(error_of(registry, "{type: owner, with: fine}"), "too large. These can: rough");
    derived.sizes = {1};
    CHECK(slot.make_for(derived)->label == "rough");
    CHECK(label_of(registry, "owner") == "plain1");
    CHECK(label_of(registry, "{type: owner, with: {type: fine, tag: own}}") == "own1");
  }
  derived.sizes = {1, 2};
  CHECK(slot.make_for(derived)->label == "own2");
}

TEST_CASE("a bicriteria algorithm is never a default, whatever its priority") {
  struct Exceeding : Algorithm {
    [[nodiscard]] std::optional<Factor> violation() const override { return Factor{.constant = 2}; }
    void solve(Run& /*run*/) const override {}
  };
  struct Keeping : Algorithm {
    void solve(Run& /*run*/) const override {}
  };
  Registry registry;
  registry.add<Algorithm>({.name = "exceeding", .help = "", .priority = 2000},
                          [](const Arguments&) { return std::make_shared<Exceeding>(); });
  registry.add<Algorithm>({.name = "keeping", .help = "", .priority = 1000},
                          [](const Arguments&) { return std::make_shared<Keeping>(); });
  CHECK_FALSE(registry.make<Algorithm>(Value{})->violation().has_value());
  CHECK(registry.make<Algorithm>(parse_yaml("exceeding"))->violation().has_value());
}

}  // namespace
}  // namespace normpack::test
