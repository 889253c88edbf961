#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <limits>
#include <sstream>

#include "framework/table/reading.hpp"
#include "io/table/sheet_sink.hpp"
#include "normpack/table_format.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"
#include "support/workbooks.hpp"

namespace normpack::test {
namespace {

// Lines of cells with commas between them. A cell is XML, a number after `=`, or text.
std::string xlsx_rows(const std::string& grid) {
  std::istringstream lines(grid);
  std::string xml;
  for (std::string line; std::getline(lines, line); xml += "</row>") {
    xml += "<row>";
    std::istringstream cells(line);
    for (std::string cell; std::getline(cells, cell, ',');) {
      if (cell.starts_with('=')) cell = "<c><v>" + cell.substr(1) + "</v></c>";
      xml += cell.starts_with('<') ? cell : R"(<c t="inlineStr"><is><t>)" + cell + "</t></is></c>";
    }
  }
  return xml;
}

std::string book_with(const std::string& grid) { return xlsx_of({{{"Jobs", xlsx_rows(grid)}}}); }

std::string ods_text(const std::string& text, const std::string& attributes = "") {
  return fmt::format("<table:table-cell {}><text:p>{}</text:p></table:table-cell>", attributes,
                     text);
}

std::string ods_number(const std::string& value, const std::string& shown,
                       const std::string& more = "") {
  return ods_text(shown,
                  fmt::format(R"(office:value-type="float" office:value="{}" {})", value, more));
}

std::string ods_row(const std::string& cells, std::size_t times = 1) {
  return fmt::format(R"(<table:table-row table:number-rows-repeated="{}">{}</table:table-row>)",
                     times, cells);
}

std::string ods_jobs(const std::string& rows) {
  return ods_of(R"(<table:table table:name="Jobs">)" + ods_row(ods_text("id") + ods_text("size")) +
                rows + "</table:table>");
}

TEST_CASE("a sheet's titles, empty rows and columns, totals and ids are as in CSV") {
  const std::string book =
      book_with("Jobs for May\n\n,id,,size\n,007,,=1.5\n\n,=7,,=2\n,Total,,=3.5");
  check_refused(book, "t.csv[Jobs]:7: cell B7, column id: the last row is named 'Total'");
  const Table table = table_of(book, with("totals: drop"));
  CHECK(table.column_names() == Names{"id", "", "size"});
  CHECK(table.ids() == Names{"007", "7"});
  CHECK(table.amounts("size") == Amounts{1.5, 2});
  CHECK(table_of(book_with("a,b\nid,size\nx,=1"), with("header_line: 2")).ids() == Names{"x"});
  CHECK(table_of(book_with(",Jobs\nname,hours\nx,=1")).column_names() == Names{"name", "hours"});
  check_refused(book_with("id,size\na,=1\na,=2"), "it is also in row 2");
}

TEST_CASE("a stored number has a decimal point, and a number in a text is read as in CSV") {
  CHECK(table_of(book_with("size\n=1.234\n=0.10000000000000001\n$ 5")).amounts("size") ==
        Amounts{1.234, 0.1, 5});
  check_refused(book_with("size\n=2.5\n1.234"), "cell A3, column size: '1.234' is ambiguous");
  CHECK(table_of(book_with("size\n=1.234\n1.234"), with("decimal: comma")).amounts("size") ==
        Amounts{1.234, 1234});
  CHECK(table_of(book_with("id\n=1.2345678901E10\n=1E16")).ids() ==
        Names{"12345678901", "10000000000000000"});
}

TEST_CASE("a formula gives its stored value, and an error is named by its sheet and cell") {
  const auto with_cell = [](const std::string& cell, const std::string& settings = "") {
    return xlsx_of({.sheets = {{"Jobs", xlsx_rows("id,size\na," + cell)}}, .settings = settings});
  };
  CHECK(table_of(with_cell("<c><f>2*3</f><v>6</v></c>")).amounts("size") == Amounts{6});
  const std::string error = with_cell(R"(<c t="e"><f>1/0</f><v>#DIV/0!</v></c>)");
  check_refused(error, "t.csv[Jobs]:2: cell B2, column size: found '#DIV/0!'");
  CHECK(table_of(error).ids() == Names{"a"});
  check_refused(book_with(R"(size,id
=1,<c t="e"><v>#CALC!</v></c>)"),
                "cell B2, column id: found '#ERROR: #CALC!'");

  check_refused(with_cell("<c><f>2*3</f><v/></c>"), "uncalculated formula");
  const std::string zero = "<c><f>2*0</f><v>0</v></c>";
  const std::string stale = R"(<calcPr fullCalcOnLoad="1"/>)";
  CHECK(table_of(with_cell(zero)).amounts("size") == Amounts{0});
  check_refused(with_cell(zero, stale), "uncalculated formula");
  CHECK(table_of(with_cell(zero + "\nb,<c><f>2</f><v>2</v></c>", stale)).amounts("size") ==
        Amounts{0, 2});
}

TEST_CASE("shared strings, padded ids, dates and times read as they are shown") {
  XlsxParts parts{
      .sheets = {{"Jobs", xlsx_rows(R"(id
<c t="s"><v>0</v></c>
<c s="1"><v>7</v></c>
<c s="2"><v>46391</v></c>
<c s="3"><v>1.25</v></c>
<c s="4"><v>3</v></c>
<c t="b"><v>1</v></c>)")}},
      .strings = "<si><r><t>a_x005F_x0041_</t></r><r><t>e\u0301</t></r><rPh><t>no</t></rPh></si>",
      .styles = R"(<numFmt numFmtId="164" formatCode="000"/><numFmt numFmtId="165" )"
                R"(formatCode="[h]:mm"/><numFmt numFmtId="166" formatCode="0 &quot;days&quot;"/>)"
                R"(<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/>)"
                R"(<xf numFmtId="164"/><xf numFmtId="14"/><xf numFmtId="165"/>)"
                R"(<xf numFmtId="166"/></cellXfs>)"};
  CHECK(table_of(xlsx_of(parts)).ids() ==
        Names{"a_x0041_é", "007", "2027-01-04", "30:00", "3", "TRUE"});
  parts.settings = R"(<workbookPr date1904="1"/>)";
  CHECK(table_of(xlsx_of(parts)).ids()[2] == "2031-01-05");
}

TEST_CASE("the sheet is the only one with a table, or is named") {
  XlsxParts parts{{{"Read me", xlsx_rows("Fill in the jobs\nThen save")},
                   {"Empty", ""},
                   {"Jobs", xlsx_rows("id,size\na,=1")}}};
  CHECK(table_of(xlsx_of(parts)).ids() == Names{"a"});
  parts.sheets.emplace_back("Crews", xlsx_rows("id\nnorth"));
  const std::string book = xlsx_of(parts);
  check_refused(book, "several sheets could be the table: Jobs, Crews; set {file: ..., sheet:");
  CHECK(table_of(book, with("sheet: crews")).ids() == Names{"north"});
  check_refused(book, "no sheet 'Job' (did you mean 'Jobs'?)", with("sheet: Job"));
  check_refused(book, "t.csv[Empty]: the sheet is empty", with("sheet: Empty"));
  check_refused(book, "not CSV, so remove the option separator", with("separator: tab"));
  check_refused("id,size\n", "no workbook, so remove the option sheet", with("sheet: Jobs"));
}

TEST_CASE("an .ods file's repeats, comments, merged cells and errors") {
  const std::string commented =
      "<table:table-cell><office:annotation><text:p>no</text:p></office:annotation>"
      R"(<text:p>a<text:s text:c="2"/><text:span>b</text:span></text:p></table:table-cell>)";
  const Table table = table_of(
      ods_jobs(ods_row(commented + ods_number("1.234", "1,23")) +
               ods_row(R"(<table:table-cell table:number-columns-repeated="16384"/>)", 1000) +
               ods_row(ods_number("7", "007") + ods_number("2", "2")) +
               ods_row(ods_number("5", "5", R"(table:number-columns-repeated="2")")) +
               ods_row("<table:table-cell/>", 1'000'000'000)));
  CHECK(table.ids() == Names{"a  b", "007", "5"});
  CHECK(table.amounts("size") == Amounts{1.234, 2, 5});
  CHECK(table.location(1, "size").field == "cell B1003, column size");

  for (const std::string& cell :
       {ods_text("#DIV/0!", R"(office:value-type="string" calcext:value-type="error")"),
        ods_number("0", "#DIV/0!", R"(table:formula="of:=1/0")")}) {
    check_refused(ods_jobs(ods_row(ods_text("a") + cell)), "cell B2, column size: found '#DIV/0!'");
  }
  check_refused(ods_jobs(ods_row("<table:covered-table-cell><text:p>hidden</text:p>"
                                 "</table:covered-table-cell>" +
                                 ods_number("1", "1"))),
                "cell A2, column id: found nothing");
}

TEST_CASE("a merged text labels each of its rows, and a merged number only the first") {
  const std::string rows = xlsx_rows("Title\n\nteam,id,size\nred,a,=4\n,b\n\n,c,=1");
  const std::string merges =
      R"(<mergeCell ref="A1:C2"/><mergeCell ref="A4:A6"/><mergeCell ref="C4:C5"/>)";
  const std::string book = xlsx_of({{{"Jobs", rows + merges}}});
  using Lists = std::vector<std::vector<std::string_view>>;
  const Table table = table_of(book);
  CHECK(table.lists("team") == Lists{{"red"}, {"red"}, {}});
  check_refused(book, "cell C5, column size: found '#ERROR: merged number'");

  const Table other = table_of(
      ods_jobs(ods_row(ods_text("a") + ods_text("big", R"(table:number-rows-spanned="2")")) +
               ods_row(ods_text("b") + "<table:covered-table-cell/>") + ods_row(ods_text("c"))));
  CHECK(other.lists("size") == Lists{{"big"}, {"big"}, {}});
}

TEST_CASE("a heading cannot be an error cell") {
  check_refused(book_with("id,size,<c><f>B9</f></c>\na,=1,=2"),
                "cell C1: found '#ERROR: uncalculated formula', expected a column's name");
}

TEST_CASE("the limits on size hold for what a workbook unpacks to") {
  const std::string long_text(100'000, 'x');
  check_refused(ods_jobs(ods_row(ods_text(long_text), 1'000'000)), "grows more than 200-fold");
  check_refused(ods_jobs(ods_row(ods_text("x", R"(table:number-columns-repeated="200000")"))),
                "at most 100000000 lines and 100000 columns");
  check_refused(ods_jobs(ods_row(ods_text(R"(<text:s text:c="4000000000"/>)"))), "at most 4 MiB");
  check_refused(book_with("id\n" + repeated("<a>", 300)), "nested too deeply");
  check_refused(zip_of({{"content.xml", R"(<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>)"}}),
                "declares a document type");

  const auto xlsx = registry().make<TableFormat>(Value::scalar("xlsx"));
  io::SheetSink sink(1000, "");
  sink.unpacked((std::size_t{128} << 20U) - 10);
  check_contains(input_error_of([&] { xlsx->read(book_with("id"), sink); }), "200-fold");
}

TEST_CASE("a workbook that cannot be read says why") {
  const std::string book = book_with("id,size\na,=1");
  check_refused(book.substr(0, book.size() - 30), "t.csv: this workbook is damaged");
  check_refused(book_with("size\n=x"), "damaged: a cell's value is not the number");
  check_refused(book_with(R"(<c r="B1"><v>1</v></c>,<c r="A1"><v>1</v></c>)"), "A1 is repeated or");
  check_refused(zip_of({{"a.csv", "id"}}), "no .xlsx workbook", with("format: xlsx"));
  check_refused(zip_of({{"META-INF/manifest.xml", "<encryption-data/>"}, {"content.xml", "?"}}),
                "has a password");
}

TEST_CASE("a written workbook reads back, sheet by sheet") {
  const Names ids{"007", "=1+1", "a  <b> & \"c\"", "line\nbreak", "1e3"};
  const std::vector<Sheet> sheets{
      {"Plan", {{.name = "id", .texts = ids}, {"size", {0.1, 1e-300, 3, 1e20, 1.234}}}},
      {"Budgets", {{.name = "id", .texts = {"a", "b"}}, {"size", {1, std::nan("")}}}}};
  for (const char* name : {"xlsx", "ods"}) {
    CAPTURE(name);
    const auto format = registry().make<TableFormat>(Value::scalar(name));
    const SheetWriter& writer = *format->capability<SheetWriter>();
    const std::string bytes = writer.write(sheets);
    CHECK(bytes == writer.write(sheets));
    const Table plan = table_of(bytes, with("sheet: Plan"));
    CHECK(plan.ids() == ids);
    CHECK(plan.amounts("size") == sheets[0].columns[1].numbers);
    check_refused(bytes, "cell B3, column size: found nothing", with("sheet: Budgets"));
    const Sheet tall{"Plan", {{"size", Amounts(std::size_t{1} << 20U)}}};
    check_contains(input_error_of([&] { static_cast<void>(writer.write({&tall, 1})); }),
                   "holds at most 1048576");
  }
}

}  // namespace
}  // namespace normpack::test
