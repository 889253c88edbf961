#include <doctest/doctest.h>

#include <string>
#include <vector>

#include "framework/config/with_files.hpp"
#include "normpack/rule.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

const Files harbour{
    {"works.csv",
     "id,quay,size,reward,after\ndredge,east,6,-2,\ncrane,east,4,9,dredge\n"
     "shed,west,3,5,\nramp,west,2,4,gate\ngate,west,1,1,ramp;gate\n"},
    {"ships.csv", "id,flag,size,reward\nada,red,5,9\nbea,red,4,8\ncleo,blue,3,1\ndot,blue,2,1\n"},
    {"berths.csv", "id,sped,fee\nnorth,a,2\nsouth,b,-1\n"},
    {"tugs.csv", "id,built\np,1\nq,0\nr,0\n"},
    {"barges.csv", "id,urgent\nu,no\nv,no\nw,yes\n"},
    {"tows.csv", "client,facility,size,reward\nu,p,1,1\nu,q,1,6\nv,q,1,2\nv,r,1,5\n"},
    {"twice.csv", "job,machine\nada,north\nbea,south\nada,south\n"},
    {"covers.csv", "item,topic\ndredge,sea\ncrane,sea\ngate,land\n"},
    {"least.csv", "id,limit\neast,1\nwest,3\n"}};

constexpr const char* works = "selection, items: works.csv";
constexpr const char* ships = "scheduling, jobs: ships.csv, machines: 2";
constexpr const char* berths = "scheduling, jobs: ships.csv, machines: berths.csv";
constexpr const char* tows =
    "facility_location, options: tows.csv, facilities: tugs.csv, clients: barges.csv, open: 2";

Config ruled(const std::string& problem, const std::string& rules, const std::string& rest = "",
             const std::string& algorithm = "exhaustive") {
  return config_with("problem: {type: " + problem + "}\nrules: [" + rules + "]\n" + rest, harbour,
                     algorithm);
}

void check_best(double reward, const std::string& problem, const std::string& rules,
                const std::string& rest = "") {
  CAPTURE(rules);
  for (const std::string algorithm : {"auto", "milp", "exhaustive"}) {
    CAPTURE(algorithm);
    const Result result = solve(ruled(problem, rules, rest, algorithm));
    CHECK(result.status == Status::optimal);
    CHECK(result.reward == reward);
  }
}

void check_bad_rule(const std::string& problem, const std::string& rules,
                    const std::vector<std::string>& words) {
  CAPTURE(rules);
  const std::string message = input_error_of([&] { ruled(problem, rules); });
  for (const std::string& part : words) check_contains(message, part);
}

// The name of a row that nothing satisfies.
std::string empty_row_in(const Config& config) {
  CHECK(solve(config).status == Status::infeasible);
  for (const RuleRow& row : rules_of(*config.problem).front().stated->rows) {
    if (row.terms.empty()) return row.name;
  }
  return "";
}

TEST_CASE("totals give floors, exact counts and a range for each value") {
  check_best(7, works, "{type: total, at_most: 2}, {type: total, of: size, at_least: 10}");
  check_best(17, works, "{type: total, exactly: 5}");
  check_best(14, works, "{type: total, each: quay, exactly: 1}");
  check_best(19, works, "{type: total, each: quay, exactly: least.csv}");
  check_best(14, works, "{type: total, each: quay, at_least: 1, at_most: 1}");
  check_best(8, works,
             "{type: total, each: quay, at_least: least.csv}, {type: forbid, where: {id: crane}}");
  check_best(17, berths, "{type: total, each: machine, exactly: 1}");
  check_best(18, berths, "{type: total, of: fee, exactly: 0}");
}

TEST_CASE("an item that loses money is taken only if something needs it") {
  check_best(19, works, "");
  check_best(17, works, "{type: needs, column: after}");
  check_best(5, works, "{type: needs, column: after}", "budgets: [{norm: sum, limit: 5}]");
  check_best(17, works, "{type: needs, pairs: [{item: shed, needs: dredge}]}");
}

TEST_CASE("jobs may be required, pinned, or kept from moving") {
  const std::string limit = "budgets: [{norm: max, limit: 7}]";
  const std::string together = "[{job: ada, machine: 1}, {job: dot, machine: 2}]";
  check_best(19, ships, "require", limit);
  check_best(18, ships, "{type: pin, to: " + together + "}", limit);
  check_best(18, ships, "{type: moves, at_most: 0, from: " + together + "}", limit);
  check_best(19, ships, "{type: moves, at_most: 1, from: " + together + "}", limit);
}

TEST_CASE("a site that exists counts as open") {
  check_best(11, tows, "");
  check_best(8, tows, "{type: keep_open, where: {built: 1}}");
}

TEST_CASE("a required item counts in a reward with diminishing returns") {
  const std::string rest =
      "reward: {type: coverage, covers: covers.csv}\nbudgets: [{norm: sum, limit: 6}]";
  check_best(2, works, "", rest);
  check_best(1, works, "{type: require, where: {id: dredge}}", rest);
}

TEST_CASE("what cannot be done is infeasible, and no input error") {
  CHECK(empty_row_in(ruled(tows, "{type: require, where: {urgent: yes}}")) == "client 'w'");
  CHECK(empty_row_in(ruled(tows, "{type: pin, to: [{client: v, facility: p}]}")) ==
        "client 'v' on facility 'p'");
  const Config tight =
      ruled(works, "{type: require, where: {quay: east}}", "budgets: [{norm: sum, limit: 9}]");
  CHECK(solve(tight).status == Status::infeasible);
}

TEST_CASE("rules go by their names or types, which the recorded config keeps") {
  const Config config = ruled(
      works, "require, {type: require, name: all}, require, {type: total, each: quay, at_most: 2}",
      "budgets: [{name: total, norm: sum, limit: 99}]");
  std::vector<std::string> names;
  for (const NamedRule& rule : rules_of(*config.problem)) names.push_back(rule.name);
  CHECK(names == std::vector<std::string>{"require", "all", "require 2", "total 2"});
  CHECK(config.resolved.find("rules")->children[1].find("name")->text == "all");
  CHECK(faults_of(*config.problem, {{0, 1, 2, 3, 4}}) ==
        std::vector<std::string>{
            "rule 'total 2' is broken: the count for quay 'west' is 3, and must be at most 2"});
}

TEST_CASE("a column that a rule reads is no misspelt speed") {
  const std::string limit = "budgets: [{norm: max, limit: 5}]";
  check_contains(input_error_of([&] { ruled(berths, "", limit); }), "speed");
  check_best(9, berths, "{type: forbid, where: {sped: a}}", limit);
}

TEST_CASE("bad rules are input errors that name their place") {
  check_bad_rule(works, "requre", {"did you mean 'require'"});
  check_bad_rule(works, "{type: require, where: {quay: north}}", {"no row has the quay 'north'"});
  check_bad_rule(works, "{type: require, where: {quay: east, id: shed}}", {"no item matches"});
  check_bad_rule(works, "{type: forbid, where: east}", {"a map from one or more columns"});
  check_bad_rule(works, "{type: needs, pairs: [{item: shed, needs: crame}]}",
                 {"unknown item 'crame'", "'crane'"});
  check_bad_rule(works, "{type: needs, column: quay}", {"works.csv:2", "unknown item 'east'"});
  check_bad_rule(works, "needs", {"give one of pairs"});
  check_bad_rule(works, "total", {"give at_least"});
  check_bad_rule(works, "{type: total, at_least: 3, at_most: 2}", {"at_least is 3, above at_most"});
  check_bad_rule(works, "{type: total, each: quay, at_least: least.csv, at_most: 2}",
                 {"least.csv:3", "quay 'west'"});
  check_bad_rule(works, "{type: total, each: id, at_least: least.csv}",
                 {"least.csv:2", "unknown id 'east'"});
  check_bad_rule(works, "{type: total, each: quay, at_most: [{id: east, limit: 1}]}",
                 {"no row for 'west'"});
  check_bad_rule(works, "{type: total, of: quay, at_most: 1}", {"works.csv:2"});
  check_bad_rule(works, "{type: total, of: 4e15, at_least: 1e16}", {"2^53"});
  check_bad_rule(works, "keep_open", {"this problem has none"});
  check_bad_rule(works, "{type: require, name: a}, {type: require, name: a}",
                 {"an earlier rule is also named 'a'"});
  check_bad_rule(berths, "{type: pin, to: twice.csv}",
                 {"twice.csv:4", "job 'ada' is listed twice", "line 2"});
  check_bad_rule(ships, "{type: moves, from: twice.csv, at_most: 1}",
                 {"twice.csv:2", "unknown machine 'north'"});
  check_bad_rule(berths, "{type: require, where: {fee: 2}}", {"'fee' is a machine's"});
  check_bad_rule(tows, "{type: require, where: {reward: 6}}",
                 {"differs between the options of 'u'"});
  check_contains(input_error_of([] {
                   ruled(works, "{type: require, name: sum}", "budgets: [{norm: sum, limit: 1}]");
                 }),
                 "a budget is also named 'sum'");
}

struct BlindToRules : Algorithm {
  void solve(Run& /*run*/) const override {}
};

TEST_CASE("rules reach only an algorithm that has accepted them, and was made for them") {
  const Config config = ruled(works, "{type: require, name: all}");
  Problem plain = *config.problem;
  set_rules(plain, {});
  Registry own = registry();
  own.add<Algorithm>({.name = "blind", .help = ""}, [](const Arguments& arguments) {
    arguments.accept_views();
    return std::make_shared<BlindToRules>();
  });
  own.add<Algorithm>(
      {.name = "outer", .help = "", .parameters = {Parameter::slot("inner", Algorithm::kind, "")}},
      [](const Arguments& arguments) {
        arguments.accept_rules();
        (void)arguments.component<Algorithm>("inner");
        return std::make_shared<BlindToRules>();
      });
  const auto make = [&](const std::string& yaml, const Problem& problem) {
    return own.make<Algorithm>(parse_yaml(yaml), {.problem = &problem});
  };
  for (const std::string yaml : {"blind", "{type: outer, inner: blind}"}) {
    check_contains(input_error_of([&] { make(yaml, *config.problem); }), "the rule 'all'");
  }
  check_contains(input_error_of([&] { (void)solve(*config.problem, *make("blind", plain)); }),
                 "the rule 'all'");
  check_contains(solve(*config.problem, *make("exhaustive", plain)).failure.value_or(""),
                 "the problem has changed");
}

TEST_CASE("decimals that cancel meet a total of 0") {
  const std::string items =
      "selection, items: [{net: 0.1, reward: 1}, {net: 0.2, reward: 1}, {net: -0.3, reward: 1},"
      " {net: 0.01, reward: 5}]";
  for (const std::string range : {"exactly: 0", "at_most: 0, at_least: -0.001"}) {
    check_best(3, items, "{type: total, of: net, " + range + "}, {type: total, at_least: 1}");
  }
}

TEST_CASE("the paper's algorithms serve forbid with their guarantees, and refuse require by name") {
  const std::string items =
      "knapsack, items: [{id: a, size: 1, reward: 90}, {id: b, size: 3, reward: 5},"
      " {id: c, size: 2, reward: 4}, {id: d, size: 2, reward: 4}]";
  for (const std::string name : {"knapsack_ptas", "threshold_matroid", "ordered_fptas"}) {
    CAPTURE(name);
    const std::string rest = "budgets: [{norm: {type: top, count: 3}, limit: 4}]";
    const Config config = ruled(items, "{type: forbid, where: {id: a}}", rest, name);
    for (const std::size_t threads : {1, 2}) {
      const Result result = solve(*config.problem, *config.algorithm, {.threads = threads});
      CHECK(result.solution.items == std::vector<Index>{2, 3});
      CHECK(result.upper_bound >= 8);
      CHECK(result.guarantee.value_or(Guarantee()).proved);
    }
    check_contains(input_error_of([&] {
                     ruled(items, "{type: require, name: b, where: {id: b}}", rest, name);
                   }),
                   "the rule 'b'");
  }
}

}  // namespace
}  // namespace normpack::test
