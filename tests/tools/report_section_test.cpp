#include <doctest/doctest.h>

#include <initializer_list>
#include <string>

#include "report/pages.hpp"
#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

// The best plan has roof alone (44 h, a bill of 400) and the other two together (42 h, 200).
struct Crews : Workspace {
  Crews() {
    write("orders.csv",
          "id,site,size,reward,x,y\nroof,007,44,5000,0,0\nwall,dock,22,2500.5,10,0\n"
          "door,dock,20,1000,10,10\nbarn,farm,60,900,0,10\n");
    write("crews.csv", "id,yard,x,y\nann,north,0,5\nbo,south,10,5\n");
    write("today.csv", "job,machine\nroof,ann\nwall,ann\ndoor,bo\nbarn,bo\n");
    write_config("Week 12");
  }

  void write_config(const std::string& title) const {
    write("k.yaml", R"(problem: {type: scheduling, jobs: orders.csv, machines: crews.csv}
budgets:
  - name: overtime bill
    limit: 1
    norm: {type: gauge, total: 1500, cost: {type: piecewise_linear,
           points: [{size: 40, cost: 0}, {size: 41, cost: 100}]}}
solver: {gap: 0, threads: 1}
report:
  words: {job: order, machine: [foreman, foremen], reward: revenue}
  units: {reward: $, overtime bill: $, size: h}
  columns: [site, yard]
  title: )" + title);
  }

  void expect_page(const std::string& command, std::initializer_list<const char*> parts,
                   int status = 0) const {
    CHECK(run(command + " --report r.html").status == status);
    for (const char* part : parts) check_contains(words_of(read("r.html")), part);
  }
};

TEST_CASE("a result's page has the config's title, words, units and columns, also from a result") {
  const Crews user;
  for (const char* command : {"solve k.yaml -o r.json", "solve r.json"}) {
    user.expect_page(
        command, {"Week 12 Revenue $8,500.50, proved optimal", "3 of 4 orders, to 2 of 2 foremen",
                  "Foremen Foreman Yard Load (h) Orders", "Site Size (h) Revenue ($)",
                  "007 44 5,000", "$600 $1,500 40.0%"});
    CHECK_FALSE(holds(words_of(user.read("r.html")), "achine"));
  }
  user.expect_page("solve k.yaml --set report.title=Other", {"Other Revenue"});
  user.expect("explain k.yaml", 0, "title: Week 12");
  user.expect("schema", 0, "the page's headline");
}

TEST_CASE("a slip in the section report is named") {
  const Crews user;
  const std::string check = "check k.yaml --set report.";
  user.expect(check + "titel=x", 2, "did you mean 'title'");
  user.expect(check + "words.machin=x", 2, "did you mean 'machine'");
  user.expect(check + "words.client=x", 2, "job and client name the same thing");
  user.expect(check + "'words.job=[a, b, c]'", 2, "[singular, plural]");
  user.expect(check + "columns=sit", 2, "did you mean 'site'");
  user.expect(check + "units=h", 2, "a map from a name to its unit");
  user.expect(check + "'units.size=[h]'", 2, "a unit");
  check_contains(user.run(check + "units.rewad=h").err, "did you mean 'reward'");
}

TEST_CASE("a gauge shows its cost against its total, and the result keeps the norm's value") {
  const Crews user;
  user.expect("solve k.yaml -o r.json", 0, "overtime bill   600   1500  40.0%");
  check_contains(user.read("r.json"), R"("limit":1,)");
  const std::string total = " --set budgets.0.norm.total=";
  user.expect("solve k.yaml -o r.json" + total + "0", 0, "overtime bill     0      0");
  check_contains(user.read("r.json"), R"("used":0.55,"limit":1,)");
  user.expect("check r.json r.json", 0, "earns 3500.5");
  const std::string conflict =
      "solve k.yaml --set 'rules=[{type: require, where: {id: roof}}]'" + total + "100";
  check_contains(user.run(conflict).out,
                 "'overtime bill' would have to allow a total of 400, not 100");
  user.expect_page(conflict, {"a total of $400, not $100", "require: where id is roof"}, 4);
  user.expect_page(
      "solve k.yaml --set budgets.0.each=yard --set 'rules=[{type: pin, to: [{job: "
      "roof, machine: bo}]}]'",
      {"tightest for south $400 $1,500", "north 200 1,500 13.3%"});
}

TEST_CASE("a gauge whose limit scales its entries shows its value against that limit") {
  const Crews user;
  // The crews work 66 and 80 hours, which cost nothing only once they are halved.
  const std::string solve = "solve k.yaml --set budgets.0.norm.total=0 --set budgets.0.limit=2";
  user.expect(solve, 0, "overtime bill     2      2  100.0%");
  user.expect_page(solve, {" 2 2 100.0%"});
  CHECK_FALSE(holds(words_of(user.read("r.html")), "total cost"));
}

TEST_CASE("no cell of a shown column costs the page") {
  const Workspace user;
  user.write(
      "items.csv",
      "id,size,reward,needs,fee,note,note\na,1,1,,1200,u,v\nb,1,2,#N/A,,,v\nc,1,3,x;y,5,w,v\n");
  user.expect(
      "solve c.yaml --set 'report={columns: [needs, fee, note], units: {fee: $}}' "
      "--report r.html",
      0, "optimal");
  check_contains(words_of(user.read("r.html")),
                 "a taken 1,200 u 1 1 b taken #N/A 1 2 c taken x;y 5 w 1 3");
}

TEST_CASE("a problem with no sizes has no column of them") {
  const Crews user;
  user.write("k.yaml", "problem: {type: selection, items: [{id: a, reward: 3}]}");
  user.expect_page("solve k.yaml", {"Decision Reward a taken 3"});
}

TEST_CASE("a share is a percentage all over a page") {
  const Crews user;
  user.write("k.yaml", R"(problem:
  type: scheduling
  jobs: [{id: a, cpu: 6, ram: 1, risk: 0.125}, {id: b, cpu: 5, ram: 2, risk: 0.5}]
  machines: [{id: m, cpu: 8, ram: 4}, {id: n, cpu: 8, ram: 4}]
budgets: [{name: memory, norm: max, size: ram, capacity: ram, limit: 0.9}]
minimize: {name: peak, norm: max, size: cpu, capacity: cpu}
report: {columns: risk, units: {risk: "%"}}
)");
  for (const std::string unit : {"", " --set 'report.units.objective=\"%\"'"}) {
    user.expect_page("solve k.yaml" + unit,
                     {"Objective 75%, proved", "50% 90%", "25% 75%", "50% 62.5%", "12.5% 1 6"});
    CHECK_FALSE(holds(words_of(user.read("r.html")), "0.75"));
  }
  user.expect_page("sweep k.yaml --vary budgets.0.limit=0.5,1", {"50% → 100%", "optimal 75% 75%"});
  user.expect_page("compare k.yaml --algorithm auto", {"optimal 75% 75%"});
  user.expect_page("solve k.yaml --set report.units.objective=h", {"Objective 0.75 h", "25% 0.75"});
}

TEST_CASE("a study tells each of its config's warnings once") {
  const Crews user;
  const std::string warning = "has a unit, but no budget";
  const auto is_once_in = [&](const std::string& text) {
    return holds(text, warning) && text.find(warning) == text.rfind(warning);
  };
  // The second sweep takes its rows from the first's table.
  const std::string sweep = "sweep k.yaml --vary budgets.0.norm.total=0,400 -o s.csv";
  for (const std::string& study :
       {sweep, sweep, std::string("compare k.yaml --algorithm auto --seeds 2")}) {
    const Outcome outcome = user.run(study + " --set report.units.rewad=h --report r.html");
    CHECK(is_once_in(outcome.out + outcome.err));
    CHECK(is_once_in(words_of(user.read("r.html"))));
  }
  user.expect("sweep k.yaml --vary 'budgets.0.name=overtime bill,other'", 0,
              "Warning: with other: ");
}

TEST_CASE("a gauge that is never finite is refused as a term, and not called infeasible") {
  const Workspace user;
  const std::string gauge = "{type: gauge, total: 0, cost: {type: power, p: 2}}";
  for (const std::string& norm : {gauge, "{type: sum_of, of: [max, " + gauge + "]}"}) {
    user.expect("solve c.yaml --set reward_at_least=1 --set 'minimize.norm=" + norm + "'", 2,
                "cannot be minimised");
  }
}

TEST_CASE("a study's page has those words, and a new title repeats no run") {
  const Crews user;
  const std::string sweep =
      "sweep k.yaml --vary 'budgets.overtime bill.norm.total=0,400,1000' -o s.csv";
  user.expect_page(sweep, {"Week 12 How the revenue moves with the total allowed for overtime bill",
                           "Per $1", "$0 → $400 +$4,000 +$10 "});
  const std::string table = user.read("s.csv");
  user.write_config("Week 13");
  check_contains(user.run(sweep).err, "has 3 of the 3 runs already");
  user.expect_page(sweep, {"Week 13 How"});
  CHECK(user.read("s.csv") == table);
  check_contains(user.run(sweep + " --set budgets.0.limit=2").err, "rows of other runs");
  user.expect_page("sweep k.yaml --vary budgets.0.limit=1,2",
                   {"the limit on overtime bill", "1 → 2"});
  user.expect_page("compare k.yaml --algorithm auto", {"Week 13", "Revenue ($)", "8,500.50"});
}

TEST_CASE("rules, moves and coordinates each have their view") {
  const Crews user;
  user.expect_page(
      "solve k.yaml --set 'rules=[{type: moves, from: today.csv, at_most: 2}, {name: per site, "
      "type: total, each: site, at_most: 2}]'",
      {"moves holds moves: from today.csv, at most 2 2 moved", "0 to 2 1 of 3 at a limit",
       "site &#39;dock&#39; 2 2 at a limit", "earlier plan: 1 moved, 1 left out, 2 unchanged",
       "66 → 44", "wall ann bo barn bo (left out)", "wall → bo", "barn: left out"});
  // The frame is 11.4 wide and high, around (5, 5).
  check_contains(user.read("r.html"), "x1='6.1%' y1='93.9%' x2='6.1%' y2='50.0%'");
}

TEST_CASE("a map keeps places around the date line together") {
  const Workspace user;
  user.write("k.yaml", R"(problem:
  type: facility_location
  distance: great_circle
  clients: [{id: a, lat: 0, lon: 179.5, reward: 1}]
  facilities: [{id: b, lat: 0, lon: -179.5}]
)");
  user.expect("solve k.yaml --report r.html", 0, "optimal");
  check_contains(user.read("r.html"), "x1='6.1%' y1='50.0%' x2='93.9%' y2='50.0%'");
}

TEST_CASE("an objective is shown by its terms, and a conflict by what its members ask") {
  const Crews user;
  const std::string minimise =
      "solve k.yaml --set 'minimize=[{name: longest, norm: max, weight: 2}, {name: all, norm: "
      "sum}]' --set report.words.objective=effort";
  user.expect_page(minimise + " --set reward_at_least=7000",
                   {"Effort 154, proved optimal", "44 2 88 57.1%", "66 1 66 42.9%",
                    "Revenue: $7,500.50, where at least $7,000 is asked for"});
  user.expect_page(
      minimise,
      {"overtime bill at most $1,500 the total cost of each foreman", "every order is assigned"},
      4);
}

}  // namespace
}  // namespace normpack::test
