#include <doctest/doctest.h>

#include <algorithm>
#include <string>
#include <vector>

#include "framework/table/reading.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

std::string without_folders(std::string message) {
  const std::string folder = message.substr(0, message.find("t.csv"));
  for (std::size_t at = 0; at != std::string::npos; at = message.find(folder)) {
    message.erase(at, folder.size());
  }
  return message;
}

TEST_CASE("ordinary forms of a file give the same table") {
  for (const char* csv : {
           "id,size\n007,1.5\n7,20\n",
           "\uFEFFid,size\r\n007,1.5\r\n7,20",
           "id,size\r007,1.5\r7,20\r",
           "id;size;note, if any\n007;1.5;a, b\n7;20;\n",
           "id\tsize\n007\t1.5\n7\t20\n",
           "\n,,\n ID\u00A0, Size ,\n\n 007 , +1.5 ,\n,,\n7,2e1\n \n",
           "\"id\",\"size\"\n\"007\", \"1.5\" \n\"7\",\"020\"\n",
           ",size,id\n0,1.5,007\n1,20,7\n",
       }) {
    CAPTURE(std::string(csv));
    const Table table = table_of(csv);
    CHECK(table.ids() == Names{"007", "7"});
    CHECK(table.amounts("size") == std::vector{1.5, 20.0});
  }
}

TEST_CASE("a quoted cell holds separators, quotes and line breaks, and lines still count") {
  const Table table = table_of("id,size\n\"a,\"\"b\"\"\nc\",1\n5\" nail,2\n");
  CHECK(table.ids() == Names{"a,\"b\"\nc", "5\" nail"});
  CHECK(table.location(1, "size").line == 4);
}

TEST_CASE("without an id column the ids are row numbers") {
  CHECK(table_of("size\n4\n\n5\n").ids() == Names{"1", "2"});
}

TEST_CASE("columns can be renamed, even swapped") {
  const Table table = table_of("Name,size,reward\na,1,2\n",
                               "{file: t.csv, columns: {id: name, size: reward, reward: size}}");
  CHECK(table.ids() == Names{"a"});
  CHECK(table.amounts("size") == std::vector{2.0});
  CHECK(table.amounts("reward") == std::vector{1.0});
  check_refused("Hours\n1", "columns.size: there is no column 'Huors' (did you mean 'Hours'?)",
                "{file: t.csv, columns: {size: Huors}}");
  check_refused("Hours,size\n1,2", "(did you mean 'size'?)",
                "{file: t.csv, columns: {sise: Hours}}");
  check_refused("size\n1", "unknown key 'column'", "{file: t.csv, column: {}}");
}

TEST_CASE("a table written in place reports the row's line and key") {
  CHECK(table_of("", "[{size: 1, id: a}, {id: b, size: 2, note: x}]").ids() == Names{"a", "b"});
  CHECK(table_of("", "[]").amounts("size").empty());
  check_refused("", "config:2: 1.size: found nothing in a row that has szie",
                "- {size: 1}\n- {szie: 2}");
  check_refused("", "0: found '3', expected a row", "[3]");
  check_refused("", "0.size: found a list", "[{size: [1]}]");
}

TEST_CASE("a file that could be misread is refused") {
  check_refused("", "t.csv: the file is empty");
  check_refused("id,sise\n", "no column 'size' (did you mean 'sise'?); the columns are id, sise");
  check_refused("size,Size\n1,2\n", "columns 1 and 2 are both named 'size'");
  check_refused("id,size\na,1\nb,2\na,3\n", "t.csv:4: column id: the id 'a' is repeated");
  check_refused("id,size\n,1\n", "t.csv:2: column id: found nothing");
  check_refused("id,size\na\n", "t.csv:2: column size: found 1 cell, expected 2");
  check_refused("id,size,\na,1,5\n", "t.csv:2: column 3: found 3 cells, expected 2");
  check_refused("id,size,note\na,1,5,\n", "t.csv:2: column 4: found 4 cells, expected 3");
  check_refused("id,size,note\na,1,5,\nb,2,\n", "t.csv:2: column 4: found 4 cells");
  check_refused("id,size\n\"a,1\nb,2\n", "t.csv:2: a quote opens here and is never closed");
  check_refused("id,size\n\"a\"b,1\n", "text after a closing quote");
  check_refused("id,size\na,1\nb,2\nTotal,3\n", "t.csv:4: column id: the last row is named");
}

TEST_CASE("the first several errors come at once, in the order of the file") {
  CHECK(without_folders(refusal_of("id,size,reward\na,1,\n#N/A,2,3\nc,x,4\na,-1,5\n")) ==
        "t.csv:2: column reward: found nothing, expected a number\n"
        "t.csv:3: column id: found '#N/A', expected a name\n"
        "t.csv:4: column size: found 'x', expected a number at least 0\n"
        "t.csv:5: column size: found '-1', expected a number at least 0\n"
        "t.csv:5: column id: the id 'a' is repeated; it is also on line 2");
  CHECK(without_folders(refusal_of("id,size\na,\nb\nc,1,2\n")) ==
        "t.csv:2: column size: found nothing, expected a number at least 0\n"
        "t.csv:3: column size: found 1 cell, expected 2 as on line 1 (id, size)\n"
        "t.csv:4: column 3: found 3 cells, expected 2");
  const std::string many = refusal_of("size\n" + repeated("x\n", 50));
  CHECK(std::ranges::count(many, '\n') == 10);
  CHECK(many.ends_with(
      "t.csv:11: column size: found 'x', expected a number at least 0\nand there are more"));
}

TEST_CASE("a repeated id is found among many") {
  std::string csv = "id,size\n";
  for (int row = 0; row < 5000; ++row) csv += "i" + std::to_string(row) + ",1\n";
  CHECK(table_of(csv).ids().size() == 5000);
  check_refused(csv + "i1234,1\n", "'i1234' is repeated; it is also on line 1236");
}

}  // namespace
}  // namespace normpack::test
