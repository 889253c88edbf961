#include <doctest/doctest.h>

#include <string>

#include "support/cbc.hpp"
#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

struct Laundry : Workspace {
  Laundry() {
    write("loads.csv", "id,size,reward\nwool,8,5\nsilk,7,1\nlinen,6,4\ndenim,5,2\n");
    write("m.yaml", R"(
problem: {type: scheduling, jobs: loads.csv, machines: 2}
minimize:
  - {name: finish, norm: max}
  - {name: drums, norm: sum, over: used, weight: 2}
solver: {gap: 0}
)");
  }
};

TEST_CASE("a result has the objective, its terms and its lower bound, and check verifies them") {
  const Laundry user;
  user.expect("solve m.yaml --output r.json --report r.html --checkpoint k.json", 0,
              "Objective  17 = 13 ('finish') + 2 x 2 ('drums')");
  const std::string json = user.read("r.json");
  for (const std::string part :
       {R"("objective": 17)", R"("lower_bound": 17)", R"("gap": 0)",
        R"("objective":17,"lower_bound":17})", R"({"name":"drums","value":2,"weight":2})"}) {
    check_contains(json, part);
  }
  check_contains(user.read("r.html"), "Objective 17, proved optimal");
  user.expect("check m.yaml k.json", 0, "has the objective 17");
  const auto check_changed = [&](const std::string& from, const std::string& to,
                                 const std::string& fault) {
    user.write("w.json", std::string(json).replace(json.find(from), from.size(), to));
    user.expect("check m.yaml w.json", 1, fault);
  };
  check_changed(R"("objective": 17)", R"("objective": 16)", "the objective is given as 16");
  check_changed(R"("lower_bound": 17)", R"("lower_bound": 18)", "the lower bound 18 is above");
  check_changed(R"("lower_bound": 17)", R"("lower_bound": 15)", "the status is optimal");
  check_changed(R"("value":13)", R"("value":12)", "the term 'finish'");
  user.write("s.csv", "job,machine\nwool,1\n");
  user.expect("check m.yaml s.csv", 1, "rule 'serve all' is broken");
  user.expect("solve m.yaml --start s.csv", 0, "the start breaks 'serve all', and was repaired");
}

TEST_CASE("explain and export know the objective") {
  const Laundry user;
  user.write("again.yaml", user.run("explain m.yaml").out);
  check_contains(user.read("again.yaml"), "finish: each machine's load");
  user.expect("solve again.yaml", 0, "Objective  17");
  user.expect("export m.yaml m.lp", 0, "minimises the objective");
  user.expect("export m.yaml m.mps", 0, "");
  CHECK(solve_with_cbc(user, "m.lp").reward == doctest::Approx(17));
  CHECK(solve_with_cbc(user, "m.mps").reward == doctest::Approx(-17));
  user.expect("export m.yaml p.lp --set 'minimize.0.norm={type: lp, p: 2}'", 2,
              "the term 'finish'");
}

TEST_CASE("a sweep draws the objective against the machines or the floor, and resumes") {
  const Laundry user;
  for (const std::string note : {"Objective", "already"}) {
    const Outcome outcome =
        user.run("sweep m.yaml --vary problem.machines=1,2,3 -o s.csv --report s.html");
    check_contains(outcome.out + outcome.err, note);
    for (const std::string part :
         {",objective,lower_bound,", ",1,optimal,28,28,0,", ",3,optimal,17,17,0,"}) {
      check_contains(user.read("s.csv"), part);
    }
  }
  check_contains(user.read("s.html"), "How the objective moves");
  user.expect("sweep m.yaml --vary reward_at_least=0,5,9,13 -o t.csv", 0,
              "'reward_at_least' cannot hold");
  for (const std::string row : {",0,optimal,0,0,0,", ",5,optimal,10,10,", ",9,optimal,12,12,"})
    check_contains(user.read("t.csv"), row);
}

TEST_CASE("a comparison gives each balancer's ratio of objective to optimum") {
  const Laundry user;
  user.write("loads.csv", "size\n3\n3\n2\n2\n2\n");
  const std::string plain = " m.yaml --set 'minimize={norm: max}'";
  user.expect("compare" + plain + " --algorithm auto --algorithm lpt --report c.html", 0, "1.1667");
  check_contains(user.read("c.html"), "Objective / optimum");
  user.expect("solve" + plain + " --set solver.algorithm=lpt", 0,
              "objective <= 1.5 x optimum, proved");
}

}  // namespace
}  // namespace normpack::test
