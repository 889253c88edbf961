// The command on budgets that see resources of their own.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <string>

#include "report/pages.hpp"
#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

// The one best solution has web and cache on big, and db on small.
struct Cluster : Workspace {
  Cluster() {
    write("pods.csv",
          "id,cpu,memory,team,reward\nweb,4,2,red,9\ndb,1,8,blue,7\ncache,2,2,blue,4\n"
          "batch,4,2,red,3\n");
    write("nodes.csv",
          "id,cpu,memory,held,rack\nbig,8,8,2,east\nsmall,1,16,0,west\n"
          "off,0,0,0,west\n");
    write("k.yaml", R"(problem: {type: scheduling, jobs: pods.csv, machines: nodes.csv}
budgets:
  - {name: cores, norm: max, size: cpu, capacity: cpu, limit: 1}
  - {name: ram, norm: max, size: memory, capacity: memory, base: held, limit: 1}
  - {name: quota, norm: sum, size: cpu, each: team, limit: [{id: red, limit: 5}, {id: blue, limit: 6}]}
  - {name: racks, norm: max, size: cpu, group: rack, limit: inf}
solver: {gap: 0}
)");
  }

  // Of r.json with one part replaced.
  void expect_fault(const std::string& right, const std::string& wrong,
                    const std::string& fault) const {
    std::string text = read("r.json");
    REQUIRE(holds(text, right));
    write("wrong.json", text.replace(text.find(right), right.size(), wrong));
    expect("check r.json wrong.json", 1, fault);
  }
};

constexpr const char* too_tight = "--set budgets.ram.limit=0.2";

TEST_CASE("the summary, the result and the report show each resource, part and group") {
  const Cluster user;
  const Outcome outcome = user.run("solve k.yaml -q -o r.json --report r.html");
  CHECK(outcome.status == 0);
  for (const std::string part : {"Machine   cpu  memory  Jobs\n", "big      0.75    0.75     2\n",
                                 "binds; tightest for red", "none", "largest group east"}) {
    check_contains(outcome.out, part);
  }
  for (const std::string part :
       {R"("count":2,"loads":{"cpu":0.75,"memory":0.75}})", R"("loads":{"cpu":1,"memory":0.5)",
        R"({"name":"quota","used":4,"limit":5,"binds":true,"parts":[{"name":"red","used":4,)"
        R"("limit":5},{"name":"blue","used":3,"limit":6}]})",
        R"({"name":"racks","used":6,"limit":null,"binds":false,"groups":[{"name":"east",)"
        R"("total":6},{"name":"west","total":1}]})"}) {
    check_contains(user.read("r.json"), part);
  }
  for (const std::string part : {"big 75% 75%", "quota, for each value", "racks, by group"}) {
    check_contains(words_of(user.read("r.html")), part);
  }
  user.expect("solve r.json -o r.csv", 0, "Reward     20");
  CHECK(user.read("r.csv") ==
        "job,machine,cpu,memory,reward\nweb,big,4,2,9\ndb,small,1,8,7\ncache,big,2,2,4\n");
  user.expect("check k.yaml r.csv", 0, "earns 20");
  user.expect("check k.yaml r.json", 0, "earns 20");
}

TEST_CASE("check finds a wrong load, part, group or size") {
  const Cluster user;
  user.expect("solve k.yaml -o r.json", 0, "optimal");
  user.expect_fault(R"("memory":0.5)", R"("memory":0.4)", "'small' in 'memory' is given as 0.4");
  user.expect_fault(R"("memory":0.5)", R"("disk":0.5)", "no budget sees that resource");
  user.expect_fault(R"("blue","used":3)", R"("blue","used":2)", "'quota' for 'blue' is given as 2");
  user.expect_fault(R"("blue","used")", R"("green","used")", "lack 'blue'");
  user.expect_fault(R"("total":1)", R"("total":2)", "the total of 'west'");
  user.expect_fault(R"("limit":null)", R"("limit":7)", "the limit of budget 'racks'");
  user.write("r.csv", "job,machine,memory\nweb,big,3\n");
  user.expect("check k.yaml r.csv", 1, "is given as 3, but it is 2");
  user.write("r.csv", "job,machine\nweb,big\nbatch,big\n");
  user.expect("check k.yaml r.csv", 1, "budget 'quota' is exceeded for 'red': 8 used of 5");
  user.expect("solve k.yaml --start r.csv", 0, "Reward     20");
}

TEST_CASE("bases that break a budget give a result with a conflict and no solution") {
  const Cluster user;
  const Outcome outcome = user.run(
      fmt::format("solve k.yaml {} -o r.json --checkpoint best.json --report r.html", too_tight));
  CHECK(outcome.status == 4);
  check_contains(outcome.out, "Conflict   the bases alone break 'ram'\n");
  const std::string json = user.read("r.json");
  for (const std::string part :
       {R"("status": "infeasible")", R"("conflict": ["ram"])", R"("reward": null)",
        R"("upper_bound": null)", R"("gap": null)", R"({"name":"ram","used":0.25,"limit":0.2,)"}) {
    check_contains(json, part);
  }
  CHECK(!holds(json, R"("assignment")"));
  CHECK(user.read("best.json") == json);
  check_contains(words_of(user.read("r.html")), "The bases alone break");

  user.expect("check r.json", 0, "It has no solution: the bases alone break 'ram'");
  user.expect("check r.json r.json", 0, "is right: it has no solution");
  user.expect("check k.yaml r.json", 1, "taking nothing is within every budget");
  user.expect_fault(R"(["ram"])", R"(["cores"])", "conflict names 'cores'");
  user.expect("explain r.json", 0, "# No solution exists: the bases alone break 'ram'.");
  user.expect("solve k.yaml --start r.json", 2, "has no solution to start from");
  CHECK(user.run("solve r.json -o r.csv").status == 4);
  CHECK(user.read("r.csv") == "job,machine,cpu,memory,reward\n");
}

TEST_CASE("a base on a capacity of 0 is an infinite load, written as null") {
  const Cluster user;
  user.write("nodes.csv", "id,cpu,memory,held,rack\nbig,8,0,2,east\n");
  CHECK(user.run("solve k.yaml -o r.json --report r.html").status == 4);
  check_contains(user.read("r.json"), R"({"name":"ram","used":null,"limit":1,)");
  user.expect("check k.yaml r.json", 0, "is right");
  user.expect("solve k.yaml --set budgets.ram.limit=inf -o r.json --report r.html", 0, "optimal");
  user.expect("check r.json r.json", 0, "earns 20");
  CHECK(!holds(words_of(user.read("r.html")), "nan"));
}

TEST_CASE("studies keep an infeasible row apart, and resume it") {
  const Cluster user;
  const std::string sweep =
      "sweep k.yaml --vary budgets.ram.limit=0.2,0.5,1,inf -o s.csv --solutions s --report s.html";
  user.expect(sweep, 0, "0.2: the bases alone break");
  const std::string table = user.read("s.csv");
  for (const std::string row : {",0.2,infeasible,,,", ",0.5,optimal,16,16,", ",inf,optimal,20,"}) {
    check_contains(table, row);
  }
  check_contains(words_of(user.read("s.html")), "infeasible");
  user.expect(sweep, 0, "infeasible");
  CHECK(user.read("s.csv") == table);
  user.expect("sweep k.yaml --vary budgets.ram.limit=0.1,0.2 --report s.html", 0, "infeasible");
  user.expect("sweep k.yaml --vary budgets.quota.each=team,rack --set budgets.quota.limit=4", 0,
              "optimal");
  user.expect(
      fmt::format("compare k.yaml --algorithm auto --algorithm milp {} --report s.html", too_tight),
      0, "milp: the bases alone break");
}

TEST_CASE("explain says what each norm sees, in a config that can be solved") {
  const Cluster user;
  const std::string text = user.run("explain k.yaml").out;
  for (const std::string part :
       {"ram: each machine's load in memory, with its base, divided by the capacity",
        "apart for 2 values", "totalled in 2 groups (no limit, so it is only reported)"}) {
    check_contains(text, part);
  }
  user.write("again.yaml", text);
  user.expect("solve again.yaml", 0, "Reward     20");
}

TEST_CASE("a config's warnings reach check and the result") {
  const Cluster user;
  const std::string unread = "k.yaml --set 'budgets.0={norm: max, size: cpu, limit: 6}'";
  const std::string warning = "nothing reads the machine column 'cpu'";
  check_contains(user.run("check " + unread).err, warning);
  user.expect("solve " + unread, 0, warning);
  check_contains(user.run(fmt::format("solve {} {} -o -", unread, too_tight)).out, warning);
}

TEST_CASE("an algorithm that was built for 0.1 serves one named resource, and refuses two") {
  const Workspace user;
  user.write("items.csv", "id,weight,volume,reward\na,6,1,8\nb,4,9,5\nc,5,9,7\n");
  user.write("c.yaml", fmt::format(R"(problem: {{type: knapsack, items: items.csv}}
plugins: ['{}/tests/tools/released/0.1/algorithm.so']
budgets:
  - {{name: heavy, norm: sum, size: weight, limit: 10}}
  - {{name: bulky, norm: sum, size: volume, limit: inf}}
solver: {{algorithm: theirs}}
)",
                                   build_folder()));
  user.expect("solve c.yaml -o r.csv", 0, "Reward     13");
  CHECK(user.read("r.csv") == "id,weight,volume,reward\na,6,1,8\nb,4,9,5\n");
  user.expect("solve c.yaml --set budgets.bulky.limit=12", 2,
              "the budget 'bulky' has the key 'size'");
}

}  // namespace
}  // namespace normpack::test
