#include <doctest/doctest.h>

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "normpack/errors.hpp"
#include "normpack/plan_files.hpp"
#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

// A line for each sheet and row. Text is in quotes, and an empty cell is left out.
struct CellListing : CellSink {
  bool begin_sheet(std::string_view name) override {
    text += "\n# " + std::string(name);
    last_row = -1;
    return true;
  }
  void add(std::size_t row, std::size_t /*column*/, CellKind kind, std::string_view cell) override {
    if (cell.empty()) return;
    text += row == last_row ? ' ' : '\n';
    last_row = row;
    const std::string quote = kind == CellKind::text && row > 0 ? "'" : "";
    text += quote + std::string(cell) + quote;
  }
  void unpacked(std::size_t /*bytes*/) override {}

  std::string text;
  std::size_t last_row = 0;
};

std::string cells_in(const Workspace& user, const std::string& ending) {
  Registry registry;
  registry.load_standard_plugins();
  CellListing listing;
  registry.make<TableFormat>(Value::scalar(ending))->read(user.read("plan." + ending), listing);
  return listing.text + "\n";
}

TEST_CASE("a workbook has the plan and the budgets, and is read back") {
  const Workspace user;
  user.write("items.csv", "id,size,reward\n007,4.5,5\n=A1,1.234,7\n12,1,1\nbig,20,9\n");
  for (const std::string ending : {"xlsx", "ods"}) {
    user.expect("solve c.yaml -q --set budgets.1.limit=inf -o plan." + ending, 0, "optimal");
    CHECK(cells_in(user, ending) == R"(
# plan
id size reward
'007' 4.5 5
'=A1' 1.234 7
'12' 1 1
# budgets
name used limit binds
'cost' 6.734 9 'yes'
'peak' 4.5 'no'
# result
status reward upper_bound gap
'optimal' 13 13 0
)");
    user.expect("check c.yaml plan." + ending, 0, "earns 13");
    user.expect("check c.yaml --set budgets.0.limit=6 plan." + ending, 1, "'cost'");
    user.expect("solve c.yaml -q -o - --start plan." + ending, 0, "\"start_kept\":3");
    user.expect(
        "solve c.yaml -q --set solver.algorithm=knapsack_ptas --set solver.guide=plan." + ending, 0,
        "13");
  }
  user.expect("solve c.yaml --checkpoint best.xlsx", 2, "ends in .json");
  user.expect("solve c.yaml -o plan.xlsx.gz", 2, "not .gz");
  user.expect("solve c.yaml -q -o plan.mine", 0, "optimal");
  CHECK(user.read("plan.mine").starts_with("{\n  \"format\""));
}

TEST_CASE("a workbook has each resource's loads, the parts, and what is left out") {
  const Workspace user;
  user.write("jobs.csv",
             "Pod;cpu;ram;team;reward;zip;price\na;1,5;2;red;3;01067;9,5\nb;9;1;red;1;80331;\n");
  user.write("nodes.csv", "id,cpu,ram,rack\n01,2,8,r1\n");
  user.write("c.yaml", R"(
problem: {type: scheduling, jobs: {file: jobs.csv, columns: {id: Pod}}, machines: nodes.csv}
budgets:
  - {name: cpu, norm: max, size: cpu, capacity: cpu, limit: 1}
  - {name: ram, norm: max, size: ram, capacity: ram, limit: 1}
)");
  user.expect("solve c.yaml -q -o plan.xlsx", 0, "optimal");
  check_contains(cells_in(user, "xlsx"), "# plan\njob machine cpu ram reward\n'a' '01' 1.5 2 3\n");
  check_contains(cells_in(user, "xlsx"),
                 "# machines\nmachine cpu load ram load count\n'01' 0.75 0.25 1\n"
                 "# left_out\njob\n'b'\n");

  user.expect("solve c.yaml -q -o plan.xlsx --keep-input", 0, "optimal");
  const std::string kept = cells_in(user, "xlsx");
  check_contains(kept,
                 "Pod cpu ram team reward zip price machine\n'a' 1.5 2 'red' 3 '01067' 9.5 '01'\n");
  check_contains(kept, "id cpu ram rack cpu load ram load count\n'01' 2 8 'r1' 0.75 0.25 1\n");
  check_contains(kept, "# left_out\nPod cpu ram team reward zip price\n'b' 9 1 'red' 1 '80331'\n");
  user.expect("check c.yaml plan.xlsx", 0, "earns 3");

  user.write("jobs.csv", "Pod,cpu,ram,team,reward\na,1,2,red,3\nb,1,1,blue,1\n");
  user.expect(
      "solve c.yaml -q -o plan.xlsx --set 'budgets.2={name: team, norm: sum, size: ram, over: "
      "jobs, each: team, limit: 4}'",
      0, "optimal");
  check_contains(cells_in(user, "xlsx"), "'team' 'red' 2 4 'no'\n'team' 'blue' 1 4 'no'\n");
}

TEST_CASE("a workbook gives a gauge's cost against its total") {
  const Workspace user;
  user.write("c.yaml", R"(problem: {type: knapsack, items: items.csv}
budgets: [{name: bill, norm: {type: gauge, cost: {type: power, p: 2}, total: 45}, limit: 1}]
)");
  user.expect("solve c.yaml -q -o plan.xlsx", 0, "optimal");
  check_contains(cells_in(user, "xlsx"), "'bill' 41 45");
  user.expect("solve c.yaml -q -o plan.xlsx --set budgets.0.norm.total=77 --set budgets.0.limit=2",
              0, "optimal");
  check_contains(cells_in(user, "xlsx"), " 2 'no'\n# result");
}

TEST_CASE("a kept column has numbers if they are sure, and keeps the zeros of a code") {
  const Workspace user;
  const auto kept_of = [&](const std::string& items) {
    user.write("items.csv", items);
    user.expect("solve c.yaml -q -o plan.xlsx --keep-input", 0, "optimal");
    return cells_in(user, "xlsx");
  };
  check_contains(kept_of("id;size;reward;lat;lon;code\na;1;1;49,097;7,766;1,234\n"),
                 "'a' 1 1 49.097 7.766 '1,234'\n");
  check_contains(kept_of("id,size,reward,rent,fee\na,1.5,1,\"€60,000\",€5\nb,1,1,€7,$5\n"),
                 "'a' 1.5 1 60000 '€5'\n'b' 1 1 7 '$5'\n");

  // As a workbook gives a number with the format 000.
  struct Padded : TableFormat {
    [[nodiscard]] bool is_text() const override { return true; }
    void read(std::string_view /*bytes*/, CellSink& sink) const override {
      if (!sink.begin_sheet("items")) return;
      std::size_t at = 0;
      for (const char* cell : {"size", "reward", "node", "1", "1", "009", "2", "1", "120"}) {
        sink.add(at / 3, at % 3, at < 3 ? CellKind::text : CellKind::number, cell);
        ++at;
      }
    }
  };
  Registry registry;
  registry.load_standard_plugins();
  registry.add<TableFormat>({.name = "dbf", .help = "pads its numbers"},
                            [](const Arguments&) { return std::make_shared<Padded>(); });
  user.write("items.dbf", "any");
  user.write("k.yaml", "{problem: {type: selection, items: items.dbf}, plan: keep_input}");
  const Config config = load_config(registry, user.path("k.yaml"));
  Result result;
  result.status = Status::finished;
  result.solution.items = {0, 1};
  CHECK(result_sheets(config, result).front().columns.back().texts ==
        std::vector<std::string>{"009", "120"});
}

TEST_CASE("a workbook serves a minimised problem, and one with no solution") {
  const Workspace user;
  user.write("c.yaml", R"(problem: {type: scheduling, jobs: items.csv, machines: 2}
minimize: {name: span, norm: max, weight: 2}
)");
  user.expect("solve c.yaml -q -o plan.xlsx", 0, "optimal");
  check_contains(cells_in(user, "xlsx"),
                 "# terms\nname value weight\n'span' 9 2\n"
                 "# result\nstatus objective lower_bound gap\n'optimal' 18 18 0\n");
  user.expect("check c.yaml plan.xlsx", 0, "has the objective 18");

  CHECK(user.run("solve c.yaml -q -o plan.xlsx --set 'budgets=[{name: day, norm: max, limit: 8}]'")
            .status == 4);
  const std::string cells = cells_in(user, "xlsx");
  check_contains(cells, "# plan\njob machine size\n# budgets\n");
  check_contains(cells, "\n'infeasible' ''day' and 'serve all'");
  user.expect("check c.yaml plan.xlsx", 1, "is wrong");
}

TEST_CASE("a result is not lost if its workbook cannot be written") {
  Workspace user;
  user.program = R"(sh -c 'ulimit -f 4 && exec "$0" "$@"' )" + user.program;
  user.expect("solve c.yaml -q -o plan.xlsx", 3, "the result went to stdout instead");
  check_contains(user.read("stdout"), R"("selected": ["b","c, d"])");
  CHECK_FALSE(std::filesystem::exists(user.path("plan.xlsx")));
}

TEST_CASE("a format that cannot write is refused") {
  struct ReadOnly : TableFormat {
    [[nodiscard]] bool is_text() const override { return true; }
    void read(std::string_view /*bytes*/, CellSink& /*sink*/) const override {}
  };
  const Workspace user;
  Registry registry;
  registry.load_standard_plugins();
  registry.add<TableFormat>({.name = "dbf", .help = "is only read"},
                            [](const Arguments&) { return std::make_shared<ReadOnly>(); });
  const Config config = load_config(registry, user.path("c.yaml"));
  check_contains(input_error_of([&] { static_cast<void>(sheet_writer_for(config, "plan.DBF")); }),
                 "the table format 'dbf' can only be read");
  CHECK(sheet_writer_for(config, "plan.json") == nullptr);
  CHECK(sheet_writer_for(config, "plan.XLSX") != nullptr);
}

}  // namespace
}  // namespace normpack::test
