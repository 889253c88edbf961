// Plans that keep their input's columns and dialect.
#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

using namespace std::string_literals;

// Also checks that it is read back, with no word of how it was written.
std::string kept_plan(const Workspace& user, const std::string& problem,
                      const std::string& rest = "budgets: [{norm: max, limit: 9}]") {
  user.write("c.yaml", "problem: " + problem + "\n" + rest + "\nsolver: {threads: 1, gap: 0}\n");
  for (const std::string plan : {"plain.csv", "kept.csv --keep-input"}) {
    user.expect("solve c.yaml -q -o " + plan, 0, "optimal");
    const std::string file = plan.substr(0, plan.find(' '));
    user.expect("check c.yaml " + file, 0, "is right");
    user.expect("solve c.yaml -q -o - --start " + file, 0, "\"start_dropped\":0");
  }
  return user.read("kept.csv");
}

TEST_CASE("a kept plan has the input's headings, separator, decimal mark, mark and line ends") {
  const Workspace user;
  const std::string head = "\xEF\xBB\xBFName;Note;Hours;ID;Value\r\n";
  const std::string rows = "007;\"a;b\";1,234;x;1.200,50 €\r\nc, d;;2,5;z;3\r\n";
  user.write("items.csv", head + rows + "big;;10,5;y;9\r\n");
  CHECK(kept_plan(user,
                  "{type: knapsack, items: {file: items.csv, columns: {id: Name, size: Hours, "
                  "reward: Value}}}") == head + rows);
  CHECK(user.read("plain.csv") == "id,size,reward\n007,1.234,1200.5\n\"c, d\",2.5,3\n");

  user.write("one.csv", head + "007;;1,234;x;1.200,50 €\r\n");
  user.expect("check c.yaml one.csv", 0, "earns 1");
  user.write("one.csv", head + "007;;1,5;x;1.200,50 €\r\n");
  user.expect("check c.yaml one.csv", 1, "the size of '007' is given as 1.5, but it is 1.234");
}

TEST_CASE("a kept plan has the input's encoding") {
  const Workspace user;
  const auto keeps = [&](const std::string& bytes, const std::string& option) {
    user.write("items.csv", bytes);
    CHECK(kept_plan(user, "{type: knapsack, items: {file: items.csv" + option + "}}") == bytes);
  };
  keeps("id,size,reward\ncaf\xE9,1,2\n", "");
  keeps("id\tsize\treward\r\xCC\xE8\xF0\t1\t2\r", ", encoding: windows-1251");
  keeps("sep=|\nid|size|reward\na|1|2\n", "");
  std::string wide = "\xFF\xFE";
  for (const char letter : "id\tsize\treward\r\n\xE9\t1\t2\r\n"s) wide += {letter, '\0'};
  keeps(wide, "");
}

TEST_CASE("a kept plan is UTF-8 if the input's encoding lacks a machine's name") {
  const Workspace user;
  user.write("jobs.csv", "id;size;reward\ncaf\xE9;1;2\n");
  CHECK(kept_plan(user, "{type: scheduling, jobs: jobs.csv, machines: [{id: 東}]}") ==
        "\xEF\xBB\xBFid;size;reward;machine\ncafé;1;2;東\n");
}

TEST_CASE("the input's columns give way to those that a plan needs") {
  const Workspace user;
  user.write("jobs.csv", "job,machine,size,reward,note\nweld,old,2,7,=1+1\n");
  CHECK(kept_plan(user, "{type: scheduling, jobs: jobs.csv, machines: [{id: new}]}") ==
        "id,job,machine (input),size,reward,note,machine\n1,weld,old,2,7,'=1+1,new\n");

  user.write("items.csv", "id,size,cost,reward\nshirt,XL,2,0\nhat,S,3,1\n");
  check_contains(kept_plan(user, "{type: knapsack, items: items.csv}",
                           "budgets: [{norm: sum, size: 1, limit: 1}]"),
                 "id,size,cost,reward,count\nhat,S,3,1,1\n");
}

TEST_CASE("a rule takes a kept plan as its table") {
  const Workspace user;
  user.write("jobs.csv", "id;size;reward\na;1,5;2\n");
  const std::string problem = "{type: scheduling, jobs: jobs.csv, machines: 2}";
  user.write("today.csv", "id;size;reward;machine\na;1,5;2;2\n");
  CHECK(kept_plan(user, problem,
                  "rules: [{type: pin, to: today.csv}]\nbudgets: [{norm: max, limit: 9}]") ==
        user.read("today.csv"));
}

TEST_CASE("a kept plan serves pairs, a matrix and coordinates") {
  const Workspace user;
  user.write("jobs.csv", "Order,reward,customer\nA,2.5,Ann\n");
  const std::string jobs = "{file: jobs.csv, columns: {id: Order}}";
  user.write("pairs.csv", "Crew;Order;size;tool\nx;A;1,5;saw\ny;A;10;axe\n");
  CHECK(
      kept_plan(user, "{type: assignment, jobs: " + jobs +
                          ", options: {file: pairs.csv, columns: {job: Order, machine: Crew}}}") ==
      "Crew;Order;size;tool;reward;customer\nx;A;1,5;saw;2,5;Ann\n");

  user.write("matrix.csv", "Task;x;y\nA;10;1,5\n");
  CHECK(kept_plan(user, "{type: assignment, sizes: matrix.csv, jobs: " + jobs + "}") ==
        "Task;machine;size;reward;customer\nA;y;1,5;2,5;Ann\n");

  user.write("towns.csv", "Town;x;y;reward\nUlm;0;0,0;4\n");
  CHECK(kept_plan(user,
                  "{type: facility_location, distance: planar, clients: {file: towns.csv, columns: "
                  "{id: Town}}, facilities: [{id: d, x: 1.125, y: 0}]}") ==
        "Town;facility;size;x;y;reward\nUlm;d;1,1250;0;0,0;4\n");
}

TEST_CASE("a sweep's solutions keep the input, also when it resumes") {
  const Workspace user;
  user.write("items.csv", "id;size;reward;note\na;6;8;x\nb;4,5;5;y\n");
  const std::string sweep = "sweep c.yaml --vary budgets.0.limit=5,6 -o s.csv --solutions plans";
  const std::string first = "plans/budgets.0.limit=5.csv";
  user.expect(sweep, 0, "The solutions are in plans");
  CHECK(user.read(first) == "id,size,reward\nb,4.5,5\n");
  for (int round = 0; round < 2; ++round) {
    check_contains(user.run(sweep + " --keep-input").err, "2 of the 2 runs already");
    CHECK(user.read(first) == "id;size;reward;note\nb;4,5;5;y\n");
  }
  CHECK_FALSE(std::filesystem::exists(user.path(first + ".old")));
}

TEST_CASE("a sweep does not claim solutions that it could not write") {
  Workspace user;
  user.write("items.csv", "id,size,reward\na,1,1\n" + std::string(3000, 'x') + ",5,9\n");
  const std::string sweep = "sweep c.yaml -q --vary budgets.0.limit=1,5 --solutions plans";
  user.expect(sweep + " --set 'rules=[{type: require}]'", 0, "No run has a solution");

  user.program = R"(sh -c 'ulimit -f 2 && exec "$0" "$@"' )" + user.program;
  const Outcome outcome = user.run(sweep);
  CHECK(outcome.status == 3);
  check_contains(outcome.out, "1 of the 2 solutions could not be written to plans");
  CHECK(outcome.out.find("The solutions are in") == std::string::npos);

  const std::string mine(3000, 'm');
  user.write("plans/budgets.0.limit=1.csv", mine);
  check_contains(user.run(sweep).out, "2 of the 2 solutions could not be written");
  CHECK(user.read("plans/budgets.0.limit=1.csv") == mine);
  CHECK_FALSE(std::filesystem::exists(user.path("plans/budgets.0.limit=1.csv.old")));
}

}  // namespace
}  // namespace normpack::test
