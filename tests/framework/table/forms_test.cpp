// The forms in which people save a file all give the clean file's table.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include "framework/table/reading.hpp"
#include "io/table/sources.hpp"
#include "support/messages.hpp"
#include "support/random_source.hpp"
#include "support/scratch_folder.hpp"

namespace normpack::test {
namespace {

constexpr const char* clean = "id,size\ncafé,1.5\n007,1200\n7,3\n";

void check_as_clean(const std::string& bytes, const std::string& yaml = "t.csv") {
  INFO("file: ", bytes);
  CHECK_NOTHROW([&] {
    const Table table = table_of(bytes, yaml);
    CHECK(table.ids() == Names{"café", "007", "7"});
    CHECK(table.amounts("size") == Amounts{1.5, 1200, 3});
  }());
}

TEST_CASE("encodings") {
  const std::u16string wide = u"id\tsize\r\ncafé\t1.5\r\n007\t1200\r\n7\t3\r\n";
  check_as_clean(clean);
  check_as_clean(std::string("\uFEFF") + clean);
  for (const bool is_big_endian : {false, true}) {
    check_as_clean(utf16(u"\uFEFF" + wide, is_big_endian));
    check_as_clean(utf16(wide, is_big_endian));
  }
  check_as_clean("id,size\ncaf\xE9,1.5\n007,1200\n7,3\n\x1A");
  check_as_clean("id,size\ncafe\u0301,1.5\n007,1200\n7,3\n");
  CHECK(table_of("id\n\x93\x80 5\x94\n").ids() == Names{"“€ 5”"});
}

TEST_CASE("ids may be in any script") {
  const Names ids{"é", "東京", "🙂", "Москва", "القاهرة", "दिल्ली", "서울"};
  CHECK(table_of("id\né\n東京\n🙂\nМосква\nالقاهرة\nदिल्ली\n서울").ids() == ids);
  CHECK(table_of(utf16(u"\uFEFFid\né\n東京\n🙂\nМосква\nالقاهرة\nदिल्ली\n서울")).ids() == ids);
  check_refused("id,size\né,1\ne\u0301,2\n", "the id 'é' is repeated");
}

TEST_CASE("texts that are equal under NFC are one") {
  for (const auto& [written, normal] : {std::pair<std::string, std::string>{"\u212B", "\u00C5"},
                                        {"5 k\u2126", "5 k\u03A9"},
                                        {"\u1F71", "\u03AC"},
                                        {"\uF900", "\u8C48"},
                                        {"\u0958", "\u0915\u093C"},
                                        {"\u1112\u1161\u11AB", "\uD55C"},
                                        {"e\u0301", "\u00E9"}}) {
    CHECK(table_of("id\n" + written).ids() == Names{normal});
    CHECK(Table::of({{.name = "id", .texts = {written}}}).ids() == Names{normal});
    check_refused(fmt::format("id,size\n{},1\n{},2\n", written, normal), "is repeated");
  }
  CHECK(table_of("id;size\n\u1F71\u037E\u1F71;1\n").ids() == Names{"\u03AC\u037E\u03AC"});
}

TEST_CASE("another encoding is not guessed, and can be named") {
  const std::string cyrillic = "id,size\n\xCC\xEE\xF1\xEA\xE2\xE0,1\n";
  check_refused(cyrillic, "t.csv:2: found the byte 0xCC");
  check_refused(cyrillic, "encoding: windows-1251");
  CHECK(table_of(cyrillic, with("encoding: windows-1251")).ids() == Names{"Москва"});
  const std::string japanese = "id|size\n\x83\x7C|1\n";  // its second byte is a bar
  check_refused(japanese, "name its encoding");
  CHECK(table_of(japanese, with("encoding: shift_jis")).ids() == Names{"ポ"});
  CHECK(table_of("id\n\x87\x40", with("encoding: cp932")).ids() == Names{"①"});
  CHECK(table_of("id\nHanoi", with("encoding: windows-1258")).ids() == Names{"Hanoi"});
  CHECK(table_of("id\n\xE0\xE1", with("encoding: windows-1255")).ids() == Names{"\u05D0\u05D1"});
  check_refused("id,size\né,1\n\xE9,2\n", "t.csv:3: found the byte 0xE9");
  check_refused("\uFEFFid,size\n\xE9,2\n", "not valid in UTF-8");
  check_refused("id,size\n\xE9,2\n", "not valid here in utf-8", with("encoding: utf-8"));
  check_refused(utf16(u"\uFEFFid,size\na,1") + "x", "t.csv:2: found the byte 0x78");
  check_refused(clean, "encoding: found 'klingon'", with("encoding: klingon"));
  check_refused(clean, "expected an encoding", with("encoding: ascii//IGNORE"));
  check_refused(std::string("id,size\na") + '\0' + ",1\n",
                "t.csv:2: found the byte 0x00, a control");
}

TEST_CASE("line ends") {
  check_as_clean("id,size\r\ncafé,1.5\r\n007,1200\r\n7,3");
  check_as_clean("id,size\rcafé,1.5\r007,1200\r7,3\r");
  check_as_clean("id,size\r\r\ncafé,1.5\n007,1200\r7,3\r\n");
}

TEST_CASE("separators") {
  for (const char* separator : {",", ";", "\t", "|", ", ", " | "}) {
    const std::string table = fmt::format("id{0}size\ncafé{0}1.5\n007{0}1200\n7{0}3\n", separator);
    check_as_clean(table);
    if (separator[1] == '\0') check_as_clean(fmt::format("sep={}\r\n{}", separator, table));
  }
  check_as_clean("\"sep=:\"\nid:size\ncafé:1.5\n007:1200\n7:3\n");
  check_as_clean("id;size;a, b, c, d\ncafé;1,5;e, f, g\n007;1200;h, i, j, k\n7;3;l, m, n, o\n");
  check_as_clean("id,size,a|b|c|d\ncafé,1.5,e|f|g|h\n007,1200,i|j|k|l\n7,3,m|n|o|p\n");
  CHECK(table_of("a;b,c\n1;2,3\n").column_names() == Names{"a", "b,c"});
  CHECK(table_of("a;b,c\n1;2,3\n", with("separator: comma")).column_names() == Names{"a;b", "c"});
}

TEST_CASE("headers in any case, with spaces around them") {
  check_as_clean(" ID\u00A0,\" Size \"\ncafé,1.5\n007,1200\n7,3\n");
  check_as_clean("ИМЯ,GRÖSSE\ncafé,1.5\n007,1200\n7,3\n", with("columns: {id: имя, size: Größe}"));
}

TEST_CASE("a title above the header") {
  for (const char* title : {"My items\n", "My items,\n,\n", ",Plan\n", "Plan\nby Ada; or Bo\n\n",
                            "2024\n", "Plan, March 5, 2024\n", "\"Plan,\nsecond line\"\n",
                            "# Exported: Monday, 10:00\n# By: me\n", "Date:,2024-03-05\n",
                            "Size\n\n", "sep=,\nPlan\n"}) {
    check_as_clean(std::string(title) + clean);
  }
  check_as_clean("Plan, March\nid;size\ncafé;1,5\n007;1200\n7;3\n");
  check_as_clean("Plan\nName,Hours\ncafé,1.5\n007,1200\n7,3\n",
                 with("columns: {id: Name, size: Hours}"));
  CHECK(table_of("Plan\n\nsize\n1\n2\n").amounts("size") == Amounts{1, 2});
  CHECK(table_of("Minutes\n,1,2\na,5,6\n").column_names() == Names{"", "1", "2"});
  check_refused("Plan\n\nid,size\na,x\n", "t.csv:4: column size");
}

TEST_CASE("a row that could be data is never taken for a title") {
  for (const char* above : {"a,1\n", "Details,Values\n", "a,1\n\n"}) {
    check_refused(std::string(above) + clean, "header_line");
  }
  check_as_clean(std::string("Details,\"Values\n") + clean, with("header_line: 2"));
  check_refused(clean, "t.csv:9: the file is empty from its header_line on",
                with("header_line: 9"));
  check_refused("size\na,1\nb,2\n", "t.csv:2: column 2: found 2 cells, expected 1");
  CHECK(table_of("name,kind\natlas,machine\nboreas,other\n").row_count() == 2);
  CHECK(table_of(",p\njob,1\nk,2\n").row_count() == 2);
}

TEST_CASE("empty rows and columns, and an unnamed index") {
  check_as_clean("\n,,\nid,size,,\n\ncafé,1.5,,\n,,,\n007,1200,\n7,3\n \n,,\n");
  check_as_clean("id,size\ncafé,1.5,\n007,1200,\n7,3,\n");
  check_as_clean(",id,size\n0,café,1.5\n1,007,1200\n2,7,3\n");
  check_as_clean("\"\",\"id\",\"size\"\n\"1\",\"café\",1.5\n\"2\",\"007\",1200\n\"3\",\"7\",3\n");
}

TEST_CASE("gzip") {
  const std::string packed = gzipped(clean);
  check_as_clean(packed);
  check_as_clean(gzipped("id,size\ncafé,1.") + gzipped("5\n007,1200\n7,3\n"));
  check_refused(packed.substr(0, packed.size() - 3), "cut short");
  std::string damaged = packed;
  ++damaged[damaged.size() - 6];
  check_refused(damaged, "damaged");
}

TEST_CASE("an archive, or a workbook of an old format, is named as such") {
  check_refused("PK\x03\x04", "this is a zip archive");
  check_refused("\xD0\xCF\x11\xE0", "old (.xls) or has a password; save it as .xlsx or CSV");
}

TEST_CASE("a last row of totals is refused until an option settles it") {
  for (const char* row : {"Total,1204.5", "GRAND TOTAL:,9", "Summe (3),1", "Итого,0", ",1204.5"}) {
    const std::string csv = std::string(clean) + row;
    check_refused(csv, "t.csv:5: column ");
    check_refused(csv, "totals: drop");
    check_as_clean(csv, with("totals: drop"));
  }
  check_as_clean(std::string(clean) + "Összesen,1204.5", with("totals: drop"));
  CHECK(table_of(std::string(clean) + "Total,5", with("totals: keep")).row_count() == 4);
  CHECK(table_of(std::string(clean) + "Total Recall,5").row_count() == 4);
  check_refused(clean, "t.csv:4: the table has totals: drop, but", with("totals: drop"));
  check_refused("size,reward\n1,2\n1,2\n1,2\n1,2\n2,2\n6,10\n", "is the sum of the others");
  CHECK(table_of("size,reward\n1,2\n1,2\n1,2\n1,2\n2,2\n6,11\n").row_count() == 6);
}

TEST_CASE("totals: drop leaves a last row that merely has an empty cell") {
  check_refused("note,size\nx,1\ny,3\n,7\n", "does not sum the others", with("totals: drop"));
}

TEST_CASE("a total among the rows is refused, and a name alone is not") {
  for (const char* rows : {"a,1\nb,3\nTotal,4\nAverage,2\n", "Total,4\na,1\nb,3\n",
                           "a,1\nb,3\nTotal all projects,4\n", "a,1\nb,3\nNorth Total,4\nc,2\n"}) {
    check_refused(std::string("id,size\n") + rows, "is a sum of other rows");
    CHECK(table_of(std::string("id,size\n") + rows, with("totals: keep")).row_count() >= 3);
  }
  check_refused("id,size\na,1\nb,3\nNorth Total,4\nGrand Total,4\n", "'North Total' is a sum",
                with("totals: drop"));
  CHECK(table_of("id,size\na,1\nTotal Recall,5\nb,3\n").row_count() == 3);
}

TEST_CASE("ditto marks swallow no row") {
  check_refused("id,size,note\na,1,urgent\nb,3,\"\nc,2,\"\n", "t.csv:3: a lone quote");
}

Amounts number_file(const std::string& bytes, const std::string& yaml = "t.csv") {
  const ScratchFolder folder;
  folder.write("t.csv", bytes);
  const auto [table, column] = io::load_number_column(parse_yaml(yaml), {.folder = folder.path()});
  return table.numbers(column, {"a number"});
}

TEST_CASE("a file of numbers has the same forms") {
  for (const char* bytes : {"5\n2.5\n", "w\n5\n2,5\n", "5\r\n2,5", "€5\n€2.50\n",
                            ",w\n0,5\n1,2.5\n", "Model\n\nweight\n5\n2.5", "\"5\"\n\"2,5\""}) {
    INFO("file: ", std::string(bytes));
    CHECK(number_file(bytes) == Amounts{5, 2.5});
  }
  check_contains(input_error_of([] { number_file("5,5\n2,5\n"); }), "decimal: comma");
  CHECK(number_file("w\r\r\n3\r\r\n2\r\r\n") == Amounts{3, 2});
  for (const char* bytes : {"w\n3\n\n1\n", "w\n3\n\"\"\n2\n1\n", "4\n3\n\n1"}) {
    check_contains(input_error_of([&] { number_file(bytes); }), "t.csv:3: column ");
  }
  check_contains(input_error_of([] { number_file("w\n\"\"\n3\n2\n1\n"); }), "t.csv:2: column w");
  check_contains(input_error_of([] { number_file("about 4\n3\n2\n"); }), "or the first number");
  CHECK(number_file("Plan 4\n3\n2\n", with("column: Plan 4")) == Amounts{3, 2});
  CHECK(number_file("5,5\n2,5\n", with("decimal: comma")) == Amounts{5.5, 2.5});
  check_contains(input_error_of([] { number_file("n/a\n2\n"); }), "t.csv:1: column 1: found 'n/a'");
}

std::string as_written(std::size_t cents, bool has_decimal_comma,
                       const std::string& between_groups) {
  std::string whole = std::to_string(cents / 100);
  for (std::size_t at = whole.size(); at > 3; at -= 3) whole.insert(at - 3, between_groups);
  if (cents % 100 == 0) return whole;
  return fmt::format("{}{}{:02}", whole, has_decimal_comma ? ',' : '.', cents % 100);
}

TEST_CASE("any mixture of forms gives the clean table, or asks for the decimal mark") {
  for (unsigned seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    const auto one_of = [&](const Names& choices) { return choices[random.below(choices.size())]; };
    const std::string separator = one_of({",", ";", "\t", "|"});
    const std::string line_end = one_of({"\n", "\r\n", "\r", separator + "\n", "\n\n"});
    const bool has_decimal_comma = random.one_in(2);
    // With commas between cells, a lone 1.234 is by convention not a thousand.
    const char* sign = separator == "," ? " " : ".";
    const std::string between_groups = one_of({"", "\u00A0", "'", has_decimal_comma ? sign : ","});
    const std::string currency = one_of({"", "€", "US$ "});
    const auto cell = [&](const std::string& text) {
      return text.find_first_of(separator + "\n") == std::string::npos ? text : '"' + text + '"';
    };
    std::string csv = one_of({"", "\uFEFF"});
    csv += one_of({"", "Plan" + line_end});
    csv += fmt::format("Id{}SIZE{}", separator, line_end);
    Names ids;
    Amounts sizes;
    for (std::size_t row = 1 + random.below(4); row > 0; --row) {
      std::size_t cents = random.below(500'000);
      if (!random.one_in(3)) cents -= cents % 100;
      ids.push_back(one_of({"0", "a,b", "c;d", "e|f", "g\nh", "é"}) + std::to_string(row));
      sizes.push_back(static_cast<double>(cents) / 100);
      csv += fmt::format("{}{}{}{}", cell(ids.back()), separator,
                         cell(currency + as_written(cents, has_decimal_comma, between_groups)),
                         line_end);
    }
    CAPTURE(csv);
    CHECK(table_of(csv).ids() == ids);
    CHECK(table_of(csv, with(has_decimal_comma ? "decimal: comma" : "decimal: point"))
              .amounts("size") == sizes);
    try {
      const Amounts found = table_of(csv).amounts("size");
      CHECK(found == sizes);
    } catch (const InputError& error) {
      check_contains(error.what(), "is ambiguous");
    }
  }
}

}  // namespace
}  // namespace normpack::test
