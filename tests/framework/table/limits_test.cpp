#include <doctest/doctest.h>

#include <atomic>
#include <filesystem>

#include "framework/table/reading.hpp"
#include "io/files/read_file.hpp"
#include "io/files/reading_scope.hpp"
#include "io/table/csv.hpp"
#include "support/messages.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {
namespace {

// The file has no data on the disk.
std::string refusal_of_size(const std::string& opening, std::size_t size, io::Content content) {
  const ScratchFolder folder;
  folder.write("f", opening);
  std::filesystem::resize_file(folder.path("f"), size);
  return input_error_of(
      [&] { static_cast<void>(io::read_file(folder.path("f"), {}, {}, content)); });
}

TEST_CASE("a file past its limit is refused") {
  check_contains(refusal_of_size("id\n", io::largest_file, io::Content::table),
                 "smaller than 2 GiB");
  check_contains(refusal_of_size("{", io::largest_result + 1, io::Content::result),
                 "at most 1 GiB");
  check_contains(refusal_of_size("{\"a\"", io::largest_config + 1, io::Content::config),
                 "at most 16 MiB");
  check_contains(refusal_of_size("{ \"format\"", io::largest_result + 1, io::Content::config),
                 "at most 1 GiB");
}

TEST_CASE("lines, cells and columns have limits") {
  const std::string long_id(io::longest_table_line - 2, 'x');
  CHECK(table_of("id,size\n" + long_id + ",1\n").ids().front().size() == long_id.size());
  check_refused("id,size\n" + long_id + ",10\n",
                "t.csv:2: a line of a table may have at most 4 MiB");
  check_refused("id,size\n\"" + repeated(std::string(1023, 'x') + "\n", 4097) + "\",1",
                "t.csv:2: a quote opens here and is not closed within 4 MiB");
  check_refused("size" + repeated(",x", io::most_table_columns), "at most 100000 columns");
  std::string rows;
  for (int row = 0; row < 4500; ++row) rows += "- c" + std::to_string(row) + ": 1\n";
  check_refused("", "at most 20000000 cells", rows);
}

TEST_CASE("a gzip bomb is refused before it is unpacked") {
  const auto bomb_of = [](const std::string& line) {
    return repeated(gzipped(repeated(line, io::mebibyte / line.size())), 3000);
  };
  check_refused(bomb_of("xx"), "a line of a table may have at most 4 MiB");
  check_refused(bomb_of("\n\n"), "at most 100000000 lines");
  check_refused(bomb_of("abc,1,2\n"), "grows more than 200-fold");
}

TEST_CASE("a stop ends each long step of reading, and no short one") {
  const std::string csv = "id,size\n" + repeated("é,1.5\n", 200'000);
  const Table table = table_of(csv);
  const std::atomic<bool> cancel = true;
  const Context context{.stop = {.cancel = &cancel}};
  const io::ReadingScope scope(context, "reading");
  CHECK_THROWS_AS(static_cast<void>(io::parse_csv(csv, "t.csv")), RunError);
  CHECK_THROWS_AS(static_cast<void>(table.amounts("size")), RunError);
  CHECK_THROWS_AS(static_cast<void>(table.texts("id")), RunError);
  CHECK_THROWS_AS(static_cast<void>(parse_yaml("[" + repeated("1,", 100'000) + "]")), RunError);
  CHECK(io::parse_csv("id\na\n", "t.csv").lines.size() == 1);
}

}  // namespace
}  // namespace normpack::test
