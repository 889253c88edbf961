#include <doctest/doctest.h>

#include "contracts/contracts.hpp"
#include "support/case_counter.hpp"
#include "support/instances.hpp"
#include "support/systems.hpp"

namespace normpack::test {
namespace {

TEST_CASE("every standard component keeps its contract") {
  for (const Registry::Entry* entry : registry().entries()) {
    const contracts::Report report = contracts::try_contract(registry(), *entry);
    INFO(entry->kind, " ", entry->description.name, ": ", contracts::in_words(report));
    CHECK_FALSE(report.finding.has_value());
    CHECK(report.cases > 0);
    // Only an algorithm has so little time that a busy machine may cut it short.
    if (entry->kind != "algorithm") CHECK(report.cut_short == 0);
  }
}

TEST_CASE("the standard systems keep their contract on random data too") {
  for (const std::string& family : system_families()) {
    CaseCounter cases(80);
    for (unsigned seed = 0; seed < 100; ++seed) {
      const Instance instance = small_system_instance(
          seed, {.items = {.most_items = 9, .families = {"sum"}}, .families = {family}});
      const Problem& problem = instance.problem;
      if (problem.ids.empty()) continue;
      std::string rows;
      for (const std::string& id : problem.ids) rows += "{id: '" + id + "'},";
      const Registry::Entry entry{
          .kind = std::string(IndependenceSystem::kind),
          .description = {.name = family, .help = "", .samples = {{.items = "[" + rows + "]"}}},
          .library = "this test",
          .factory = [&](const Arguments&) {
            return std::const_pointer_cast<IndependenceSystem>(problem.system);
          }};
      const auto report = contracts::try_contract(registry(), entry, {.seed = seed, .rounds = 2});
      INFO(instance.description, " with seed ", seed, ": ", contracts::in_words(report));
      if (report.cases > 0) cases.add();
      CHECK_FALSE(report.finding.has_value());
    }
  }
}

}  // namespace
}  // namespace normpack::test
