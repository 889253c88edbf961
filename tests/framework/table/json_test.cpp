#include <doctest/doctest.h>

#include "framework/table/reading.hpp"
#include "host/registry/table_formats.hpp"
#include "io/table/sources.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {
namespace {

TEST_CASE("a JSON list of objects is a table, whatever the order of their keys") {
  const std::string json = R"([{"id": "007", "size": 1.234, "tags": ["a", 2], "more": {"x": [1]}},
    {"size": "2,5", "id": 123456789012345678901234567890, "tags": null, "late": true}])";
  const Table table = table_of(json);
  CHECK(table.column_names() == Names{"id", "size", "tags", "more", "late"});
  CHECK(table.ids() == Names{"007", "123456789012345678901234567890"});
  CHECK(table.amounts("size") == Amounts{1.234, 2.5});
  CHECK(table.lists("tags") == std::vector<std::vector<std::string_view>>{{"a", "2"}, {}});
  check_refused(json, "t.csv: row 1, column more: found '#ERROR: nested value'",
                with("columns: {size: more}"));
}

TEST_CASE("a JSON object of names and numbers is a table of ids and sizes") {
  for (const std::string& bytes :
       {std::string(R"({"b": 4.5, "a": 3})"), gzipped(R"({"b": 4.5, "a": 3})"),
        utf16(uR"({"b": 4.5, "a": 3})"),
        std::string(R"({"b": {"size": 4.5}, "a": {"size": 3}})")}) {
    const Table table = table_of(bytes);
    CHECK(table.ids() == Names{"b", "a"});
    CHECK(table.amounts("size") == Amounts{4.5, 3});
  }
  CHECK(table_of("// from CI\n{\"a\": 1}", with("format: json")).ids() == Names{"a"});
  CHECK(table_of("{}", with("format: json")).ids().empty());
}

TEST_CASE("JSON that is no table says why") {
  check_refused(R"({"a": 1, "a": 2})",
                "row 2, column id: the id 'a' is repeated; it is also in row 1");
  check_refused(R"([{"size": 1, "size": 2}])", "row 1 gives its 'size' twice");
  check_refused(R"({"tests": [1]})", "found a list in the place of a row");
  check_refused("{\"a\": 1,\n}", "t.csv: this is not valid JSON: parse error at line 2");
  check_refused(R"({"a": 1e999})", "not valid JSON");
  check_refused(R"({"a\u0000": 1})", "found a NUL");
  check_refused(R"({"a": null})", "row 1, column size: found nothing");
  check_refused("5", "found a single value", with("format: json"));
}

TEST_CASE("a file goes by its content, so CSV is read under any name") {
  const ScratchFolder folder;
  const auto sizes_in = [&](const std::string& name, const std::string& bytes) {
    folder.write(name, bytes);
    return io::load_table(Value::scalar(name), {.folder = folder.path()},
                          host::table_formats(registry()))
        .amounts("size");
  };
  for (const char* name : {"t.json", "t.xlsx", "t.ods"})
    CHECK(sizes_in(name, "size\n2\n") == Amounts{2});
  CHECK(sizes_in("t.csv", "[draft]\n\nid,size\na,2\n") == Amounts{2});
  CHECK(sizes_in("T.JSON", "[" + std::string(5'000'000, ' ') + "2]") == Amounts{2});
}

TEST_CASE("a table can give a column a constant value") {
  const std::string csv = "id;size\na;1,5\nb;2\nTotal;3,5\n";
  const Table table = table_of(csv, with("totals: drop, constants: {reward: 1.234, team: north}"));
  CHECK(table.amounts("reward") == Amounts{1.234, 1.234});
  CHECK(table.texts("team") == std::vector<std::string_view>{"north", "north"});
  CHECK(table.amounts("size") == Amounts{1.5, 2});
  CHECK(table_of(csv, with("totals: drop, constants: {Size: 7}")).amounts("size") == Amounts{7, 7});
  check_refused("id\na\n", "constants.size: found '-1'", with("constants: {size: -1}"));
  check_refused("id\na\n", "did you mean 'size'", with("constants: {sise: 1}"));
  check_refused("id\na\n", "expected a map such as {reward: 1}", with("constants: 1"));

  const std::vector<std::uint32_t> second{1};
  const NamedTables tables{{"frame", Table::of({{"size", {1, 2}}}).rows(second)}};
  const Table given =
      io::load_table(parse_yaml("{file: frame, constants: {reward: 3}}"), {.tables = &tables});
  CHECK(given.amounts("size") == Amounts{2});
  CHECK(given.amounts("reward") == Amounts{3});
}

}  // namespace
}  // namespace normpack::test
