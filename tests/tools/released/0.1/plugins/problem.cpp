#include <cmath>
#include <normpack/plugin.hpp>
#include <normpack/problem.hpp>

namespace {

// A problem type reads the items, and the config adds the budgets and the reward. This one takes
// rectangles, and the norms see their areas. Others may also set `system` or `fleet`.
std::shared_ptr<normpack::Problem> read_rectangles(const normpack::Arguments& arguments) {
  const normpack::Table table = arguments.table("items");
  // A missing column or a bad cell is reported with its file and line.
  const std::vector<double> widths = table.amounts("width");
  const std::vector<double> heights = table.amounts("height");

  auto problem = std::make_shared<normpack::Problem>();
  problem->table = table;  // rewards and systems read their own columns from it
  problem->ids = table.ids();
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const double area = widths[row] * heights[row];
    if (!std::isfinite(area)) {
      throw normpack::InputError(table.location(row, "height"), "the area is too large");
    }
    problem->sizes.push_back(area);
  }
  return problem;
}

}  // namespace

NORMPACK_PLUGIN(registry) {
  registry.add<normpack::Problem>(
      {.name = "theirs",
       .help = "choose rectangles; the norms see their areas",
       .parameters = {normpack::Parameter::table("items", "columns id, width, height and reward")},
       .thread_safe = true,  // the factory changes nothing outside itself
       // What normpack test-plugin tries.
       .samples =
           {{"{items: [{width: 2, height: 3, reward: 5}, {width: 1, height: 0, reward: 1}]}"}}},
      read_rectangles);
}
