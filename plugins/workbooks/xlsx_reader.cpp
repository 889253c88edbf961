// The cells of an .xlsx file's sheets.
#include <optional>
#include <utility>

#include "archive.hpp"
#include "cell_text.hpp"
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

// Hands each cell of a worksheet to `take`.
class WorksheetPart final : public XmlHandler {
 public:
  explicit WorksheetPart(std::function<void(StoredCell&)> take) : take_(std::move(take)) {}

  void open(std::string_view name, const Attributes& attributes) override {
    if (name == "sheetData") in_data_ = true;
    if (!in_data_) return;
    if (name == "row") {
      row_ = attributes.count("r", row_ + 1);
      column_ = 0;
    } else if (name == "c") {
      move_to(attributes.text("r"));
      cell_ = {.row = row_ - 1,
               .column = column_ - 1,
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
  // To a cell such as AB12, or without a name to the next.
  void move_to(std::string_view name) {
    constexpr std::size_t most_letters = 4;
    constexpr std::size_t alphabet = 26;
    column_ = name.empty() ? column_ + 1 : 0;
    std::size_t at = 0;
    for (; at < std::min(name.size(), most_letters) && name[at] >= 'A' && name[at] <= 'Z'; ++at) {
      column_ = (column_ * alphabet) + static_cast<std::size_t>(name[at] - 'A') + 1;
    }
    if (!name.empty()) row_ = count_in(name.substr(at)).value_or(0);
    if (row_ == 0 || column_ == 0) refuse_damaged("a cell has no valid place");
  }

  std::function<void(StoredCell&)> take_;
  std::size_t row_ = 0;  // both from 1
  std::size_t column_ = 0;
  StoredCell cell_;
  RichText inline_text_;
  bool in_data_ = false;
  bool in_value_ = false;
};

class CellValues {
 public:
  CellValues(const Archive& archive, const XlsxBook& book, const std::string& part)
      : archive_(&archive), book_(&book), part_(&part) {}

  CellText of(StoredCell& cell) {
    if (cell.type == "inlineStr") return {.text = std::move(cell.value)};
    if (cell.type == "str") return {.text = xlsx_unescaped(std::move(cell.value))};
    if (cell.has_formula && (cell.value.empty() || (cell.value == "0" && has_only_placeholders())))
      return uncalculated();
    if (cell.value.empty()) return {};
    if (cell.type == "e") return {CellKind::error, std::move(cell.value)};
    if (cell.type == "d") return iso_date_text(cell.value);
    if (cell.type == "b")
      return {.text = cell.value == "0" || cell.value == "false" ? "FALSE" : "TRUE"};
    if (cell.type != "s") return formatted(stored_number(cell.value), cell.style);
    const std::size_t index = count_in(cell.value).value_or(book_->strings.size());
    if (index >= book_->strings.size()) refuse_damaged("a cell's text is missing");
    return {.text = book_->strings[index]};
  }

 private:
  [[nodiscard]] CellText formatted(double number, std::size_t style) const {
    const NumberFormat format =
        style < book_->formats.size() ? book_->formats[style] : NumberFormat{};
    if (format.shows == NumberFormat::Shows::number)
      return number_text(number, format.least_digits);
    if (format.shows == NumberFormat::Shows::time) return {.text = time_text(number * 86400)};
    constexpr double days_from_1900 = 25569;  // to 1970, as Excel counts them
    constexpr double days_from_1904 = 24107;
    return date_text(number - (book_->counts_from_1904 ? days_from_1904 : days_from_1900));
  }

  // XlsxWriter stores 0 for each formula, and leaves it to Excel to calculate them.
  bool has_only_placeholders() {
    if (!book_->asks_for_calculation) return false;
    if (only_zeros_) return *only_zeros_;
    bool only_zeros = true;
    WorksheetPart survey([&](const StoredCell& cell) {
      only_zeros = only_zeros && (!cell.has_formula || cell.value.empty() || cell.value == "0");
    });
    parse_part(*archive_, *part_, survey);
    only_zeros_ = only_zeros;
    return only_zeros;
  }

  const Archive* archive_;
  const XlsxBook* book_;
  const std::string* part_;
  std::optional<bool> only_zeros_;
};

}  // namespace

void read_xlsx(std::string_view bytes, CellSink& sink) {
  const Archive archive(bytes, sink);
  const XlsxBook book = read_xlsx_book(archive);
  for (const XlsxBook::Worksheet& sheet : book.sheets) {
    if (sheet.name.empty()) refuse_damaged("a sheet has no name");
    if (!sink.begin_sheet(sheet.name)) continue;
    CellValues values(archive, book, sheet.part);
    WorksheetPart cells([&](StoredCell& cell) {
      const CellText shown = values.of(cell);
      if (!shown.text.empty()) sink.add(cell.row, cell.column, shown.kind, shown.text);
    });
    parse_part(archive, sheet.part, cells);
  }
}

}  // namespace normpack::workbooks
