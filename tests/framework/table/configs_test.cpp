// Ordinary files through a whole config, and through the check of a result.
#include <doctest/doctest.h>

#include <atomic>

#include "framework/table/reading.hpp"
#include "normpack/normpack.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {
namespace {

class Files : public ScratchFolder {
 public:
  [[nodiscard]] Config load(const std::string& bytes, const RunControl* control = nullptr) const {
    write("c.yaml", bytes);
    Registry own(registry());
    return load_config(own, path("c.yaml"), {.control = control});
  }
  [[nodiscard]] Config load_problem(const std::string& keys) const {
    return load("problem: {" + keys +
                "}\nbudgets: [{norm: sum, limit: 5}]\nsolver: {algorithm: exhaustive}");
  }
  void check_problem_refused(const std::string& keys, const std::string& message) const {
    check_contains(input_error_of([&] { static_cast<void>(load_problem(keys)); }), message);
  }
};

TEST_CASE("a config in any ordinary form is the same config") {
  const std::string rest = "problem: {type: knapsack, items: [{id: é, size: 1, reward: 1}]}\n";
  const std::string yaml = rest + "budgets: [{norm: sum, limit: 010}]";
  const Files files;
  for (const std::string& bytes : Names{
           "\uFEFF" + yaml, gzipped(yaml),
           std::string("problem: {type: knapsack, items: [{id: \xE9, size: 1, reward: 1}]}\r") +
               "budgets: [{norm: sum, limit: 1e1}]",
           utf16(u"\uFEFFproblem: {type: knapsack, items: [{id: é, size: 1, reward: "
                 u"1}]}\r\nbudgets: [{norm: sum, limit: 10}]\r\n"),
           rest + "budgets:\n- norm: sum\n  limit: 10,00 €",
           rest + "budgets: [{<<: &b {norm: sum, limit: 3}, limit: 10}, *b]",
           std::string(
               "{\n\t\"problem\":{\"type\":\"knapsack\",\"items\":[{\"id\":\"\\u00e9\",\"size\":1,"
               "\"reward\":1}]},\n"
               "\t\"budgets\":\t[\n\t\t{\"norm\":\"sum\",\"limit\":10}\n\t]\n}")}) {
    CAPTURE(bytes);
    const Config config = files.load(bytes);
    CHECK(config.problem->ids == Names{"é"});
    CHECK(config.problem->budgets.front().limit == 10);
  }
  check_contains(input_error_of([&] {
                   static_cast<void>(files.load(rest + "budgets:\n- norm: sum\n  limit: 1,234"));
                 }),
                 "it is ambiguous, so write 1234 or 1.234");
  CHECK(parse_yaml(R"({"a": "\ud83d\ude42 \\ud83d\/"})").find("a")->text == "🙂 \\ud83d/");
  check_contains(input_error_of([] { static_cast<void>(parse_yaml(std::string(1'000'000, '['))); }),
                 "nested more than 64 levels");
}

TEST_CASE("a misspelt optional column is refused until the config settles it") {
  const Files files;
  const std::string keys = "type: scheduling, jobs: [], machines: ";
  for (const char* heading : {"sped", "Speeds", "spede", "spd", "CPU speed"}) {
    files.write("m.csv", std::string("id,") + heading + "\np,2\n");
    files.check_problem_refused(
        keys + "m.csv", "none named speed; rename it, or set {file: ..., columns: {speed: NAME}}");
  }
  files.write("m.csv", "machine,seed\np,2\n");
  const auto machine = [&](const std::string& columns) {
    return files.load_problem(keys + "{file: m.csv, columns: {" + columns + "}}")
        .problem->fleet->machines.front();
  };
  CHECK(machine("speed: seed").speed == 2);
  CHECK(machine("speed: null").speed == 1);
  CHECK(machine("speed: null").id == "p");
  files.check_problem_refused(keys + "{file: m.csv, columns: {sped: seed}}",
                              "found the column 'sped'");
  files.check_problem_refused(keys + "[{id: p, sped: 2}]", "none named speed");
  files.write("m.csv", "atlas\nboreas\n");
  files.check_problem_refused(keys + "m.csv", "there is no column 'id'");
  check_refused("IDs,size\na,1\n", "found the column 'IDs', but none named id");
  CHECK(table_of("bid,size\n4,1\n").ids() == Names{"1"});
}

TEST_CASE("the number of machines has a limit") {
  const Files files;
  const std::string keys = "type: scheduling, jobs: [], machines: ";
  CHECK(files.load_problem(keys + "1 000").problem->fleet->machines.size() == 1000);
  files.check_problem_refused(keys + "1e12", "1000000");
  files.write("m.csv", "speed\n" + repeated("1\n", 1'000'001));
  files.check_problem_refused(keys + "m.csv", "found 1000001 machines, expected at most 1000000");
}

TEST_CASE("a matrix has the same forms") {
  const Files files;
  const auto sizes_of = [&](const std::string& csv, const std::string& options) {
    files.write("t.csv", csv);
    return files.load_problem("type: assignment, sizes: " + with(options)).problem->sizes;
  };
  const Amounts sizes{1200, 2.5, 3};
  CHECK(sizes_of("Minutes\njob;reward;p;q\na;1;1.200;2,5\nb;1;;3\n", "") == sizes);
  CHECK(sizes_of(",job,reward,p,,q\n0,a,1,1200,,2.5\n1,b,1,,,3\n", "") == sizes);
  CHECK(sizes_of("Unnamed: 0,job,reward,p,q\n0,a,1,1200,2.5\n1,b,1,,3\n", "") == sizes);
  const std::string summed = "job,reward,p,q,Total\na,1,1200,2.5,1202.5\nb,1,,3,3\n";
  CHECK(sizes_of(summed, "totals: drop") == sizes);
  CHECK(sizes_of(summed + "Total,2,1200,5.5,1205.5", "totals: drop") == sizes);
  CHECK(sizes_of(summed, "totals: keep").size() == 5);
  files.check_problem_refused("type: assignment, sizes: t.csv", "totals: drop");
}

TEST_CASE("a result records the table options, and repeats the run with them") {
  const Files files;
  files.write("t.csv", "a;b;c\nids;size;reward\n\xE6;1,234;2\nTotal;1,234;2\n");
  const Config config =
      files.load_problem("type: knapsack, items: " +
                         with("encoding: windows-1251, separator: semicolon, header_line: 2, "
                              "decimal: comma, totals: drop, columns: {id: ids, speed: null}"));
  const Config again = files.load(result_json(config, solve(config)));
  CHECK(again.problem->ids == Names{"ж"});
  CHECK(again.problem->sizes == Amounts{1.234});
  const std::string schema = config_schema(registry());
  for (const char* key : {"encoding", "separator", "header_line", "decimal", "totals"}) {
    check_contains(schema, std::string("\"") + key + "\": {");
  }
}

TEST_CASE("a result in any ordinary form is checked alike") {
  const Files files;
  const Config config =
      files.load_problem("type: knapsack, items: [{id: é, size: 1.5, reward: 2}]");
  for (const std::string& bytes :
       Names{utf16(u"\uFEFF{\"selected\": [\"é\"]}\r\n"), gzipped(R"({"selected": ["e\u0301"]})"),
             "sep=;\r\nPlan;;\r\nID;Size;Reward\r\n\xE9;1,5;2 \x80\r\n",
             utf16(u"\uFEFFid\tsize\né\t1.5\n")}) {
    CAPTURE(bytes);
    files.write("result", bytes);
    const Verdict verdict = check_result(config, files.path("result"));
    CHECK(verdict.faults.empty());
    CHECK(verdict.reward == 2);
  }
  files.write("result", "id,rewrd\né,3\n");
  check_contains(
      input_error_of([&] { static_cast<void>(check_result(config, files.path("result"))); }),
      "none named reward");
}

TEST_CASE("a cancelled run stops reading a large table") {
  const Files files;
  files.write("t.csv", "size,reward\n" + repeated("1,2\n", 100'000));
  const std::atomic<bool> cancel = true;
  const RunControl control{.cancel = &cancel};
  CHECK_THROWS_WITH_AS(
      static_cast<void>(files.load(
          "problem: {type: knapsack, items: t.csv}\nbudgets: [{norm: sum, limit: 5}]", &control)),
      doctest::Contains("interrupted while reading"), RunError);
}

}  // namespace
}  // namespace normpack::test
