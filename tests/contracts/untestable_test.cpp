#include <doctest/doctest.h>

#include <stdexcept>

#include "faults.hpp"

namespace normpack::test {
namespace {

struct AnyItems : IndependenceSystem {
  [[nodiscard]] bool is_independent(std::span<const Index> /*items*/) const override {
    return true;
  }
  [[nodiscard]] std::size_t k() const override { return 1; }
};

struct Palette : Component {
  static constexpr std::string_view kind = "palette";
};

// Of a system that needs the parameter `column`, and reads that column.
std::string verdict_with(std::vector<Sample> samples) {
  return verdict_of<IndependenceSystem>(
      [](const Arguments& arguments) {
        static_cast<void>(arguments.problem().table.texts(arguments.text("column")));
        return std::make_shared<AnyItems>();
      },
      {.name = "suspect",
       .help = "",
       .parameters = {Parameter::text("column", "")},
       .samples = std::move(samples)});
}

TEST_CASE("a component that cannot be tried fails, and is told what to add") {
  const Sample sound{"{column: team}", "[{team: a}, {team: b}]"};
  check_contains(verdict_with({sound}), "ok, 300 cases");
  check_contains(verdict_with({}), "Add .samples = {{\"{column: ...}\"}}");
  check_contains(verdict_with({sound, {"{column: team}"}}), "Give it a sample whose");
  check_contains(verdict_with({{"{colum: size}"}}), "'colum'");
  check_contains(verdict_with({{"[size]"}}), "must be a YAML map");
  check_contains(verdict_with({{"{column: size}", "{a: 1}"}}), "must be a YAML list of rows");
  std::string rows = "[{team: a}";
  for (int row = 1; row < 11; ++row) rows += ", {team: a}";
  check_contains(verdict_with({{"{column: team}", rows + "]"}}), "a sample has 11 items");
}

TEST_CASE("a factory that throws, returns null or refuses everything fails") {
  using Made = std::shared_ptr<IndependenceSystem>;
  const auto verdict = [](Made (*factory)(const Arguments&)) {
    return verdict_of<IndependenceSystem>(factory);
  };
  check_contains(verdict([](const Arguments&) -> Made { throw std::runtime_error("no licence"); }),
                 "its factory threw \"no licence\"");
  check_contains(verdict([](const Arguments&) -> Made { return nullptr; }), "it returned null");
  check_contains(verdict([](const Arguments& arguments) -> Made { arguments.refuse("it is shy"); }),
                 "it is shy. Give it a sample");
}

TEST_CASE("a plugin's own kind passes only if another component's sample uses it") {
  Registry own = registry();
  own.add<Palette>({.name = "greys", .help = ""},
                   [](const Arguments&) { return std::make_shared<Palette>(); });
  const auto verdict = [&] {
    return contracts::in_words(contracts::try_contract(own, *own.entries("greys").front()));
  };
  check_contains(verdict(), "Name 'greys' in a sample of a component that uses it");

  own.add<IndependenceSystem>({.name = "painted",
                               .help = "",
                               .parameters = {Parameter::component("palette", Palette::kind, "")},
                               .samples = {{"{palette: greys}"}}},
                              [](const Arguments&) { return std::make_shared<AnyItems>(); });
  CHECK(verdict() == "made, and tried only through the system painted\n");
}

}  // namespace
}  // namespace normpack::test
