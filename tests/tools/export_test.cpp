#include <doctest/doctest.h>

#include <nlohmann/json.hpp>
#include <string>

#include "support/cbc.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

void check_same_optimum(const Workspace& user, const std::string& config) {
  CAPTURE(config);
  const auto result = nlohmann::json::parse(
      user.run("solve -q -o - --set solver.gap=0 --set solver.time_limit=inf " + config).out);
  REQUIRE(result["status"] == "optimal");
  for (const std::string name : {"m.lp", "m.mps"}) {
    user.expect(("export " + config).append(" " + name), 0, "the reward (columns: ");
    CHECK(solve_with_cbc(user, name).reward == doctest::Approx(result["reward"].get<double>()));
  }
}

TEST_CASE("cbc solves the export of each problem type to normpack's optimum") {
  const Workspace user;
  user.write("rows.csv",
             "id,u,v,size,reward\na,p,q,6,8\nb,q,r,4,5\nc,r,s,5,7\nd,s,p,3,3\ne,p,r,7,11\n");
  const std::string pairs = "a,x,6,8\na,y,4,7\nb,x,3,5\nb,z,5,6\nc,y,5,7\nc,z,2,4\nd,z,6,9\n";
  user.write("options.csv", "job,machine,size,reward\n" + pairs);
  user.write("visits.csv", "client,facility,size,reward\n" + pairs);
  for (const std::string problem :
       {"knapsack, items: rows.csv", "matching, edges: rows.csv",
        "independent_set, items: rows.csv, system: {type: partition, column: u}",
        "scheduling, jobs: rows.csv, machines: 3",
        "scheduling, jobs: rows.csv, machines: [{speed: 1}, {speed: 1.5}, {speed: 0.5}]",
        "assignment, options: options.csv, system: {type: uniform, rank: 1}",
        "facility_location, options: visits.csv, open: 2"}) {
    CAPTURE(problem);
    user.write("p.yaml", "problem: {type: " + problem + R"(}
budgets:
  - {norm: sum, limit: 16}
  - {norm: {type: top, count: 2}, limit: 12}
  - {norm: {type: lp, p: 2}, limit: 9}
)");
    check_same_optimum(user, "p.yaml");
  }
  check_same_optimum(user, "'" + source_folder() + "/configs/benchmark_file/config.yaml'");
}

TEST_CASE("export takes --set, and names its columns after the ids") {
  const Workspace user;
  user.expect("export c.yaml m.lp", 0, "m.lp maximises the reward (columns: 3, rows: 1)\n");
  CHECK(solve_with_cbc(user, "m.lp").chosen == std::set<std::string>{"x(b)", "x(c%2C%20d)"});
  user.expect("export c.yaml --set budgets.cost.limit=6 m.mps", 0, "minimises minus the reward");
  CHECK(solve_with_cbc(user, "m.mps").chosen == std::set<std::string>{"x(a)"});
  user.write("items.csv", "size,reward\n1,1e-8\n");
  user.expect("export c.yaml m.lp", 0, "a solver's tolerances may change its answer");
}

TEST_CASE("a refused export leaves every file as it was") {
  const Workspace user;
  user.write("m.lp", "earlier");
  user.expect("export c.yaml m.lp --set 'budgets.0.norm={type: opaque, of: sum}'", 2,
              "cannot export the budget 'cost'");
  CHECK(user.read("m.lp") == "earlier");
  user.expect("export c.yaml m.txt", 2, "ends in .lp or .mps");
  user.expect("export c.yaml", 2, "FILE is required");
  user.expect("export c.yaml nowhere/m.lp", 2, "nowhere");

  user.write("input.lp", "1 5\n2 3\n");
  user.write("p.yaml", "problem: {type: pisinger, file: input.lp}\n");
  user.expect("export p.yaml input.lp", 2, "input.lp");
  CHECK(user.read("input.lp") == "1 5\n2 3\n");
}

}  // namespace
}  // namespace normpack::test
