#include <doctest/doctest.h>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

struct Promises : Workspace {
  Promises() {
    write("p.yaml", R"(
problem:
  type: knapsack
  items:
    - {id: roof, size: 8, reward: -9}
    - {id: lift, size: 6, reward: 2}
    - {id: sign, size: 1, reward: 3}
budgets: [{name: spend, norm: sum, limit: 11}]
rules:
  - {name: promised, type: require, where: {id: [roof, lift]}}
  - {name: some, type: total, at_least: 1}
)");
  }
};

TEST_CASE("an infeasible result says what conflicts and what would mend it") {
  const Promises user;
  const Outcome outcome = user.run("solve p.yaml -o r.json --report r.html");
  CHECK(outcome.status == 4);
  check_contains(outcome.out, "'spend' would have to be 14, not 11");
  for (const std::string part : {R"("conflict": ["spend","promised"])", R"("irreducible": true)",
                                 R"({"kind":"limit","from":11,"to":14})"}) {
    check_contains(user.read("r.json"), part);
  }
  check_contains(user.read("r.html"), "would have to be 14, not 11");
  user.expect("check p.yaml r.json", 0, "is right");
  user.expect("check p.yaml r.json --set budgets.spend.limit=14", 1, "there is a solution");
}

TEST_CASE("a run that is stopped before it has a solution shows its nearest miss") {
  const Promises user;
  user.write("s.csv", "id\nroof\n");
  const Outcome stopped = user.run(
      "solve p.yaml --set solver.algorithm=exhaustive --set solver.work_limit=1 --start s.csv -o "
      "r.json");
  CHECK(stopped.status == 4);
  check_contains(stopped.out, "rule 'promised' is broken");
  check_contains(user.read("r.json"), R"("selected":["roof"])");
  user.expect("check r.json r.json", 0, "is right");
}

TEST_CASE("a start that breaks a rule is repaired, and rewards keep their signs") {
  const Promises user;
  user.write("s.csv", "id\nlift\nsign\n");
  const std::string roomy = " --set budgets.spend.limit=14";
  user.expect("check p.yaml s.csv" + roomy, 1, "rule 'promised' is broken");
  for (const std::string algorithm : {"auto", "milp", "exhaustive"}) {
    std::string command = "solve p.yaml --start s.csv -o r.csv --report r.html" + roomy;
    user.expect(command.append(" --set solver.algorithm=").append(algorithm), 0,
                "the start breaks 'promised', and was repaired");
    check_contains(user.read("r.csv"), "roof,8,-9");
    user.expect("check p.yaml r.csv" + roomy, 0, "earns -7");
  }
}

TEST_CASE("a sweep shows infeasible points, and may vary a rule") {
  const Promises user;
  user.expect("sweep p.yaml --vary budgets.spend.limit=11,14,15 -o s.csv --report s.html", 0,
              "would have to be 14");
  for (const std::string row : {",11,infeasible,,", ",14,optimal,-7,-7,0,", ",15,optimal,-4,-4,"}) {
    check_contains(user.read("s.csv"), row);
  }
  user.expect("sweep p.yaml --set budgets.spend.limit=15 --vary rules.1.at_least=3,4 -o t.csv", 0,
              "would have to ask for at least 3, not 4");
  check_contains(user.read("t.csv"), ",3,optimal,-4,");
}

}  // namespace
}  // namespace normpack::test
