// The cells of an .xlsx file's sheets.
#include <algorithm>
#include <functional>
#include <utility>

#include "archive.hpp"
#include "cell_text.hpp"
#include "merged_cells.hpp"
#include "workbooks.hpp"
#include "xlsx_parts.hpp"
#include "xml.hpp"

namespace normpack::workbooks {
namespace {

struct StoredCell {
  std::size_t row = 0;
  std::size_t column = 0;
  std::size_t style = 0;
  std::string type = {};
  std::string value = {};
  bool has_formula = false;
};

// The row and the column of a name such as AB12, both from 0.
std::pair<std::size_t, std::size_t> place_of(std::string_view name) {
  constexpr std::size_t most_letters = 4;
  constexpr std::size_t alphabet = 26;
  std::size_t column = 0;
  std::size_t at = 0;
  for (; at < std::min(name.size(), most_letters) && name[at] >= 'A' && name[at] <= 'Z'; ++at) {
    column = (column * alphabet) + static_cast<std::size_t>(name[at] - 'A') + 1;
  }
  const std::size_t row = count_in(name.substr(at)).value_or(0);
  if (row == 0 || column == 0) refuse_damaged("a cell has no valid place");
  return {row - 1, column - 1};
}

// Hands each cell of a worksheet to `take`. Its merges come after the cells.
class WorksheetPart final : public XmlHandler {
 public:
  explicit WorksheetPart(std::function<void(StoredCell&)> take, MergedCells* merges = nullptr)
      : take_(std::move(take)), merges_(merges) {}

  void open(std::string_view name, const Attributes& attributes) override {
    if (name == "sheetData") in_data_ = true;
    if (name == "mergeCell" && merges_ != nullptr) {
      const std::string_view range = attributes.text("ref");
      const auto [row, column] = place_of(range.substr(0, range.find(':')));
      merges_->merge(row, column, place_of(range.substr(range.find(':') + 1)).first);
    }
    if (!in_data_) return;
    if (name == "row") {
      row_ = attributes.count("r", row_ + 1);
      column_ = 0;
    } else if (name == "c") {
      const std::string_view given = attributes.text("r");
      const auto [row, column] = given.empty() ? std::pair(row_ - 1, column_) : place_of(given);
      column_ = column + 1;
      cell_ = {.row = row,
               .column = column,
               .style = attributes.count("s", 0),
               .type = std::string(attributes.text("t"))};
    }
    cell_.has_formula = cell_.has_formula || name == "f";
    in_value_ = name == "v";
    inline_text_.open(name);
  }

  void text(std::string_view piece) override {
    if (in_value_) append_to_cell(cell_.value, piece);
    inline_text_.text(piece);
  }

  void close(std::string_view name) override {
    if (name == "sheetData") in_data_ = false;
    if (!in_data_) return;
    in_value_ = false;
    inline_text_.close(name);
    if (name == "is") cell_.value = inline_text_.take();
    if (name == "c") take_(cell_);
  }

 private:
  std::function<void(StoredCell&)> take_;
  MergedCells* merges_;
  std::size_t row_ = 0;     // from 1
  std::size_t column_ = 0;  // of the next cell
  StoredCell cell_;
  RichText inline_text_;
  bool in_data_ = false;
  bool in_value_ = false;
};

CellText formatted(double number, std::size_t style, const XlsxBook& book) {
  const NumberFormat format = style < book.formats.size() ? book.formats[style] : NumberFormat{};
  if (format.shows == NumberFormat::Shows::number) return number_text(number, format.least_digits);
  if (format.shows == NumberFormat::Shows::time) return {.text = time_text(number * 86400)};
  constexpr double days_from_1900 = 25569;  // to 1970, as Excel counts them
  constexpr double days_from_1904 = 24107;
  return date_text(number - (book.counts_from_1904 ? days_from_1904 : days_from_1900));
}

CellText text_of(StoredCell& cell, const XlsxBook& book) {
  if (cell.type == "inlineStr") return {.text = std::move(cell.value)};
  if (cell.type == "str") return {.text = xlsx_unescaped(std::move(cell.value))};
  if (cell.value.empty()) return cell.has_formula ? uncalculated() : CellText{};
  if (cell.type == "e") return {CellKind::error, std::move(cell.value)};
  if (cell.type == "d") return iso_date_text(cell.value);
  if (cell.type == "b")
    return {.text = cell.value == "0" || cell.value == "false" ? "FALSE" : "TRUE"};
  if (cell.type != "s") return formatted(stored_number(cell.value), cell.style, book);
  const std::size_t index = count_in(cell.value).value_or(book.strings.size());
  if (index >= book.strings.size()) refuse_damaged("a cell's text is missing");
  return {.text = book.strings[index]};
}

void read_worksheet(const Archive& archive, const XlsxBook& book, const std::string& part,
                    CellSink& sink) {
  MergedCells cells(sink);
  // XlsxWriter stores 0 for each formula, and leaves it to Excel to calculate them.
  bool has_only_placeholders = book.asks_for_calculation;
  WorksheetPart survey(
      [&](const StoredCell& cell) {
        if (cell.has_formula && !cell.value.empty() && cell.value != "0")
          has_only_placeholders = false;
      },
      &cells);
  parse_part(archive, part, survey);

  WorksheetPart values([&](StoredCell& cell) {
    const bool is_placeholder = has_only_placeholders && cell.has_formula && cell.value == "0";
    const CellText shown = is_placeholder ? uncalculated() : text_of(cell, book);
    if (!shown.text.empty()) cells.add(cell.row, cell.column, shown);
  });
  parse_part(archive, part, values, Pass::second);
  cells.end_row();
}

}  // namespace

void read_xlsx(std::string_view bytes, CellSink& sink) {
  const Archive archive(bytes, sink);
  const XlsxBook book = read_xlsx_book(archive);
  for (const XlsxBook::Worksheet& sheet : book.sheets) {
    if (sheet.name.empty()) refuse_damaged("a sheet has no name");
    if (sink.begin_sheet(sheet.name)) read_worksheet(archive, book, sheet.part, sink);
  }
}

}  // namespace normpack::workbooks
