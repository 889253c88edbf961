#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <filesystem>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

std::ptrdiff_t lines_in(const std::string& text) { return std::ranges::count(text, '\n'); }

TEST_CASE("sweep writes a row for each point, and a page") {
  const Workspace user;
  user.expect("sweep c.yaml --vary budgets.cost.limit=3:15:3 -o s.csv --report s.html", 0, "Bound");
  const std::string table = user.read("s.csv");
  CHECK(table.starts_with("key,value,status,reward,upper_bound,gap,"));
  CHECK(lines_in(table) == 4);
  for (const char* row : {",3,optimal,0,0,0,", ",9,optimal,12,12,0,", ",15,optimal,20,20,0,"}) {
    check_contains(table, row);
  }
  check_contains(user.read("s.html"), "<svg");
  user.expect("sweep c.yaml --vary 'budgets.0.norm=max,{type: top, count: 2}' -o -", 0,
              ",\"{type: top, count: 2}\",optimal,12,");
}

TEST_CASE("a bad --vary is refused before any run") {
  const Workspace user;
  user.write("s.csv", "mine");
  const auto refuses = [&](const std::string& variation, const std::string& part) {
    user.expect("sweep c.yaml -o s.csv --vary '" + variation + "'", 2, part);
  };
  refuses("budgets.cost.limt=1:2:2", "did you mean 'limit'");
  refuses("budgets.price.limit=1:2:2", "'price'");
  refuses("budgets.0.limit=1:2:0", "the range is empty");
  refuses("budgets.0.limit=5:2:3", "the range is empty");
  refuses("budgets.0.limit=1:2", "three parts");
  refuses("budgets.0.limit=1:x:2", "'x'");
  refuses("budgets.0.limit=", "a value is empty");
  refuses("budgets.0.limit=1,000", "commas separate values");
  refuses("budgets.0.limit=4,4", "comes twice");
  refuses("budgets.0.limit=4,-1", "budgets.0.limit=-1");
  refuses("budgets.0.limit", "expected KEY=");
  CHECK(user.read("s.csv") == "mine");
  user.expect("sweep c.yaml --vary budgets.0.limit=4 -o items.csv", 2, "items.csv");
  user.expect("sweep c.yaml --vary budgets.0.limit=4 -o s.csv --report ./s.csv", 2, "s.csv");
}

TEST_CASE("compare survives a run that fails and an algorithm that does not suit") {
  const Workspace user;
  std::filesystem::copy_file(fixture_plugin("faulty"), user.path("libfaulty.so"));
  user.write("bad.yaml",
             "{problem: {type: knapsack, items: items.csv}, plugins: [libfaulty.so], "
             "budgets: [{norm: throws, limit: 20}]}");
  user.expect(
      "compare bad.yaml c.yaml --algorithm auto --algorithm identical_ptas --algorithm "
      "'{type: knapsack_ptas, order: plain}' --seeds 2 -o t.csv --report t.html",
      3, "two are too many");
  const std::string table = user.read("t.csv");
  CHECK(lines_in(table) == 13);
  check_contains(table, "bad.yaml,auto,1,failed,");
  check_contains(table, "c.yaml,auto,1,optimal,12,12,0,,,,1,1,");
  check_contains(table, "c.yaml,identical_ptas,0,unsuitable,");
  check_contains(table, "order: plain}\",0,");
  check_contains(user.read("t.html"), "identical_ptas");
  user.expect("compare c.yaml --algorithm auto --algorithm identical_ptas", 0, "unsuitable");
  user.expect("compare c.yaml --algorithm auto milp", 2, "repeat --algorithm");
  user.expect("compare c.yaml --algorithm atuo", 2, "did you mean 'auto'");
  user.expect("compare c.yaml --algorithm auto --seeds 0", 2, "seeds");
}

TEST_CASE("a study takes over only the rows that still hold, and loses none") {
  const Workspace user;
  const std::string compare = "compare c.yaml --algorithm auto -o t.csv --seeds ";
  CHECK(user.run(compare + "2").status == 0);
  const std::string first = user.read("t.csv");
  check_contains(user.run(compare + "3").err, "has 2 of the 3 runs already");
  CHECK(user.read("t.csv").starts_with(first));
  CHECK_FALSE(std::filesystem::exists(user.path("t.csv.old")));

  std::string edited = user.read("t.csv");
  edited.replace(edited.find(",12,12,"), 7, ",11,11,");
  user.write("t.csv", edited);
  check_contains(user.run(compare + "3").err, "has 2 of the 3 runs already");
  CHECK(user.read("t.csv").find(",11,11,") == std::string::npos);
  CHECK(user.read("t.csv.old") == edited);

  user.write("items.csv", user.read("items.csv") + "e,1,100\n");
  CHECK(user.run(compare + "3").err.find("already") == std::string::npos);
  CHECK(user.read("t.csv").find(",12,12,") == std::string::npos);
}

TEST_CASE("--solutions keeps a file for each row, and a row without one is run again") {
  const Workspace user;
  const std::string sweep = "sweep c.yaml --vary budgets.cost.limit=3:15:3 -o s.csv";
  CHECK(user.run(sweep).status == 0);
  check_contains(user.run(sweep + " --solutions a/b").err, "solutions are missing");
  CHECK(std::filesystem::exists(user.path("s.csv.old")));
  const std::string file = "a/b/budgets.cost.limit=9.csv";
  check_contains(user.read("s.csv"), "," + file + ",");
  user.expect("check c.yaml --set budgets.cost.limit=9 " + file, 0, "12");
  check_contains(user.run(sweep + " --solutions a/b").err, "has 3 of the 3");

  const std::string solution = user.read(file);
  user.write(file, "id\nb\n");
  check_contains(user.run(sweep + " --solutions a/b").err, "has 2 of the 3");
  CHECK(user.read(file) == solution);
  CHECK(user.read(file + ".old") == "id\nb\n");
  const std::string other = "sweep c.yaml --vary budgets.cost.limit=9 --solutions a/b";
  CHECK(user.run(other).err.find("a copy") == std::string::npos);
  check_contains(user.run(other + " --set budgets.peak.limit=4").err, "holds another solution");
  CHECK(user.read(file + ".old2") == solution);

  user.expect("compare c.yaml --algorithm '{type: auto}' --seeds 2 --solutions a", 0, "optimal");
  user.expect("check c.yaml a/c-type_auto-1.csv", 0, "12");
  user.expect("sweep c.yaml --vary budgets.0.limit=9 --solutions n -o n/s.csv --report n/s.html", 0,
              "12");
  check_contains(user.read("n/s.html"), "n/budgets.0.limit=9.csv");
  user.expect(sweep + " --solutions items.csv", 2, "cannot keep solutions in 'items.csv'");
}

TEST_CASE("a solution that a person has edited is copied before a better one takes its place") {
  const Workspace user;
  const std::string sweep = "sweep '" + source_folder() +
                            "/configs/mirrors/bucket_greedy.yaml' -o s.csv --solutions . --set "
                            "solver.threads=1 --set solver.time_limit=inf --vary budgets.0.limit=";
  const std::string file = "budgets.0.limit=150.csv";
  CHECK(user.run(sweep + "150").status == 0);
  const std::string edited = "# agreed on Monday\n" + user.read(file);
  user.write(file, edited);
  check_contains(user.run(sweep + "145,150").err, "has 1 of the 2 runs already");
  REQUIRE(user.read(file) == user.read("budgets.0.limit=145.csv"));
  CHECK(user.read(file + ".old") == edited);
}

TEST_CASE("an output whose name promises another format is refused") {
  const Workspace user;
  user.expect("solve c.yaml -o plan.XLS", 2, "ends in .json or .csv or .ods or .xlsx, not .xls");
  user.expect("solve c.yaml --report plan.pdf", 2, "ends in .html");
  user.expect("solve c.yaml --checkpoint plan.yaml", 2, "ends in .json");
  user.expect("compare c.yaml --algorithm auto -o runs.json", 2, "ends in .csv");
  user.expect("solve c.yaml -o plan.v2", 0, "optimal");
}

TEST_CASE("Ctrl-C keeps a sweep's finished rows") {
  const Workspace user;
  std::string items = "size,reward\n";
  for (int item = 0; item < 60; ++item) items += std::to_string(100 + item) + ",7\n";
  user.write("items.csv", items);
  const pid_t command = user.start(
      "sweep c.yaml --vary budgets.cost.limit=1,4000,5000 -o s.csv --set budgets.peak.limit=999 "
      "--set 'solver={algorithm: exhaustive, time_limit: inf, threads: 1}'");
  user.await("[1/3]");
  kill(command, SIGINT);
  CHECK(user.finish(command).status == 0);
  check_contains(user.read("s.csv"), ",1,optimal,0,");
  CHECK(user.read("s.csv").find(",5000,") == std::string::npos);
}

TEST_CASE("solve --start begins with an earlier result, repaired if need be") {
  const Workspace user;
  user.write("a.json", R"({"selected": ["b"]})");
  const std::string from_b = user.run("solve c.yaml --start a.json -q -o -").out;
  CHECK(from_b.find("\"reward\":", from_b.find("\"progress\"")) ==
        from_b.find("\"reward\":5,", from_b.find("\"progress\"")));

  CHECK(user.run("solve c.yaml -o r.json").status == 0);
  user.expect("solve c.yaml --start r.json --set budgets.0.limit=8", 0, "kept 1 of 2");
  user.expect("solve c.yaml --start r.json -o r.json", 0, "Reward     12");
  CHECK(user.run("solve c.yaml -o r.csv").status == 0);
  user.write("items.csv", "id,size,reward\na,6,8\nb,4,5\n");
  check_contains(user.run("solve c.yaml --start r.csv").err, "1 of its 2");
}

TEST_CASE("a start for another problem is refused") {
  const Workspace user;
  user.write("s.yaml",
             "{problem: {type: scheduling, jobs: items.csv, machines: 2}, budgets: [{norm: max, "
             "limit: 6}]}");
  user.write("i.yaml",
             "{problem: {type: independent_set, items: items.csv, system: {type: uniform, rank: "
             "1}}, budgets: [{norm: max, limit: 6}]}");
  CHECK(user.run("solve s.yaml -o s.json").status == 0);
  CHECK(user.run("solve i.yaml -o i.json").status == 0);
  user.write("x.json", R"({"selected": ["x"]})");
  user.expect("solve c.yaml --start s.json", 2, "without machines");
  user.expect("solve c.yaml --start i.json", 2, "another problem");
  user.expect("solve c.yaml --start x.json", 2, "another problem");
  user.write("b.json", R"({"selected": ["b"]})");
  user.expect("solve c.yaml --start b.json --report b.json", 2, "b.json");
  user.expect("solve c.yaml --start none.json", 2, "none.json");
}

}  // namespace
}  // namespace normpack::test
