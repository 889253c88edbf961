#include "api/problems/problem_types.hpp"

#include "normpack/problem.hpp"

namespace normpack::api {
namespace {

std::shared_ptr<Problem> make_selection(const Arguments& arguments) {
  auto problem = problem_of_items(arguments.table("items"));
  if (arguments.has("system")) {
    problem->system = arguments.component_for<IndependenceSystem>("system", *problem);
  }
  return problem;
}

}  // namespace

void add_selection_problems(Registry& registry) {
  const Parameter items = Parameter::table("items", "columns id, size and reward");
  registry.add<Problem>(
      {.name = "knapsack",
       .help = "choose any items; the norms see the sizes chosen",
       .parameters = {items},
       .thread_safe = true,
       .samples = {{"{items: items}"}}},
      [](const Arguments& arguments) { return problem_of_items(arguments.table("items")); });
  const Parameter system =
      Parameter::component("system", IndependenceSystem::kind, "which items may go together");
  registry.add<Problem>(
      {.name = "independent_set",
       .help = "choose items that a system allows together; the norms see the sizes chosen",
       .parameters = {items, system},
       .thread_safe = true,
       .samples = {{"{items: items}"}}},
      make_selection);
  registry.add<Problem>(
      {.name = "selection",
       .help = "choose items, under a system if there is one; the norms see the sizes chosen",
       .parameters = {items, system.optional()},
       .thread_safe = true,
       .samples = {{"{items: items}"}}},
      make_selection);
}

}  // namespace normpack::api
