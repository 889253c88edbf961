// The cells of an .ods file's sheets (OpenDocument 1.3, part 3, section 9).
#include <algorithm>
#include <utility>
#include <vector>

#include "archive.hpp"
#include "cell_text.hpp"
#include "merged_cells.hpp"
#include "normpack/errors.hpp"
#include "workbooks.hpp"
#include "xml.hpp"

namespace normpack::workbooks {
namespace {

double seconds_in(char unit) {
  if (unit == 'D') return 86400;
  if (unit == 'H') return 3600;
  return unit == 'M' ? 60 : 1;
}

// Such as PT08H30M00S.
double seconds_of(std::string_view duration) {
  double seconds = 0;
  for (std::string_view rest = duration; !rest.empty();) {
    const std::size_t end = std::min(rest.find_first_not_of("0123456789."), rest.size() - 1);
    if (end > 0) seconds += seconds_in(rest[end]) * stored_number(rest.substr(0, end));
    rest.remove_prefix(end + 1);
  }
  return duration.starts_with('-') ? -seconds : seconds;
}

struct OdsCell {
  std::size_t column = 0;
  std::size_t repeats = 1;
  std::string type = {};
  std::string value = {};
  std::string shown = {};
  std::size_t paragraphs = 0;
  bool has_formula = false;

  [[nodiscard]] bool is_number() const {
    return type == "float" || type == "currency" || type == "percentage";
  }

  // Only LibreOffice gives an error a type. Others store 0, and show its name.
  [[nodiscard]] bool is_error() const {
    const bool names_one = shown.starts_with("Err:") || (shown.size() > 1 && shown[0] == '#' &&
                                                         shown[1] >= 'A' && shown[1] <= 'Z');
    return type == "error" || (has_formula && type != "string" && names_one);
  }

  [[nodiscard]] CellText content() const {
    if (is_error()) return {CellKind::error, shown.empty() ? "#N/A" : shown};
    if (value.empty()) {
      return has_formula && paragraphs == 0 && type != "string" ? uncalculated()
                                                                : CellText{.text = shown};
    }
    if (type == "date") return iso_date_text(value);
    if (type == "time") return {.text = time_text(seconds_of(value))};
    if (type == "boolean") return {.text = value == "true" ? "TRUE" : "FALSE"};
    if (!is_number()) return {.text = value};
    const bool is_padded = shown.starts_with('0') && shown.ends_with(value) &&
                           shown.find_first_not_of("0123456789") == std::string::npos;
    return number_text(stored_number(value), is_padded ? shown.size() : 0);
  }
};

class ContentPart final : public XmlHandler {
 public:
  explicit ContentPart(CellSink& sink) : sink_(&sink), cells_(sink) {}

  void open(std::string_view name, const Attributes& attributes) override {
    if (skipped_depth_ > 0 || is_skipped(name, attributes)) {
      ++skipped_depth_;
    } else if (name == "table-row") {
      row_repeats_ = attributes.count("number-rows-repeated", 1);
      column_ = 0;
    } else if (name == "table-cell") {
      open_cell(attributes);
    } else if (name == "p" || name == "h") {
      if (cell_.paragraphs++ > 0) append_to_cell(cell_.shown, "\n");
      in_paragraph_ = true;
    } else if (name == "s") {
      text(std::string(std::min(attributes.count("c", 1), longest_cell + 1), ' '));
      sink_->unpacked(attributes.count("c", 1));
    } else if (name == "tab" || name == "line-break") {
      text(name == "tab" ? "\t" : "\n");
    }
  }

  void text(std::string_view piece) override {
    if (in_paragraph_ && skipped_depth_ == 0) append_to_cell(cell_.shown, piece);
  }

  void close(std::string_view name) override {
    if (skipped_depth_ > 0) {
      --skipped_depth_;
    } else if (name == "p" || name == "h") {
      in_paragraph_ = false;
    } else if (name == "table-cell") {
      in_cell_ = false;
      CellText content = cell_.content();
      if (content.text.empty() || cell_.repeats == 0) return;
      runs_.push_back({cell_.column, cell_.repeats, std::move(content)});
    } else if (name == "table-row") {
      close_row();
    }
  }

 private:
  struct Run {
    std::size_t column;
    std::size_t repeats;
    CellText content;
  };

  // Comments, drawings, what a merged cell covers, and the sheets that are not wanted.
  bool is_skipped(std::string_view name, const Attributes& attributes) {
    if (in_cell_) return in_paragraph_ ? name == "annotation" : name != "p" && name != "h";
    if (name == "covered-table-cell") {
      column_ += attributes.count("number-columns-repeated", 1);
      return true;
    }
    if (name != "table")
      return name == "shapes" || name == "tracked-changes" || name == "dde-links";
    row_ = 0;
    cells_ = MergedCells(*sink_);
    if (attributes.text("name").empty()) refuse_damaged("a sheet has no name");
    return !sink_->begin_sheet(attributes.text("name"));
  }

  void open_cell(const Attributes& attributes) {
    in_cell_ = true;
    cell_ = {.column = column_,
             .repeats = attributes.count("number-columns-repeated", 1),
             .type = std::string(attributes.text("value-type", ":office:")),
             .has_formula = !attributes.text("formula").empty()};
    if (attributes.text("value-type", ":calcext:") == "error") cell_.type = "error";
    cell_.value = attributes.text(cell_.is_number() ? "value" : cell_.type + "-value");
    cells_.merge(row_, column_,
                 row_ + std::max<std::size_t>(attributes.count("number-rows-spanned", 1), 1) - 1);
    column_ += cell_.repeats;
  }

  void close_row() {
    for (std::size_t down = 0; down < row_repeats_ && !runs_.empty(); ++down) {
      for (const Run& run : runs_) {
        for (std::size_t right = 0; right < run.repeats; ++right) {
          cells_.add(row_ + down, run.column + right, run.content);
        }
      }
    }
    cells_.end_row();
    row_ += row_repeats_;
    runs_.clear();
  }

  CellSink* sink_;
  MergedCells cells_;
  std::size_t skipped_depth_ = 0;
  std::size_t row_ = 0;
  std::size_t row_repeats_ = 1;
  std::size_t column_ = 0;
  OdsCell cell_;
  std::vector<Run> runs_;  // of the open row
  bool in_cell_ = false;
  bool in_paragraph_ = false;
};

struct ManifestPart final : XmlHandler {
  void open(std::string_view name, const Attributes& /*attributes*/) override {
    if (name == "encryption-data") throw InputError("this workbook has a password; remove that");
  }
};

}  // namespace

void read_ods(std::string_view bytes, CellSink& sink) {
  const Archive archive(bytes, sink);
  if (const std::string part = "META-INF/manifest.xml"; archive.has(part)) {
    ManifestPart manifest;
    parse_part(archive, part, manifest);
  }
  if (!archive.has("content.xml")) throw InputError("this is a zip archive, but no .ods workbook");
  ContentPart content(sink);
  parse_part(archive, "content.xml", content);
}

}  // namespace normpack::workbooks
