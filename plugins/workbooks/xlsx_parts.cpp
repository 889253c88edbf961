#include "xlsx_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>
#include <map>
#include <optional>
#include <utility>

#include "cell_text.hpp"
#include "normpack/errors.hpp"

namespace normpack::workbooks {
namespace {

using Shows = NumberFormat::Shows;

// The parts that one part refers to.
class Relationships final : public XmlHandler {
 public:
  Relationships(const Archive& archive, const std::filesystem::path& part)
      : folder_(part.parent_path()) {
    parse_part(archive, folder_ / "_rels" / (part.filename().string() + ".rels"), *this);
  }

  void open(std::string_view name, const Attributes& attributes) override {
    if (name != "Relationship") return;
    const std::string_view type = attributes.text("Type");
    by_id_[std::string(attributes.text("Id"))] = {
        .type = std::string(type.substr(type.rfind('/') + 1)),
        .part = (folder_ / attributes.text("Target")).lexically_normal().relative_path()};
  }

  // Each is empty if there is no such part.
  [[nodiscard]] std::string worksheet(const std::string& id) const {
    const auto found = by_id_.find(id);
    return found != by_id_.end() && found->second.type == "worksheet" ? found->second.part : "";
  }
  [[nodiscard]] std::string of_type(std::string_view type) const {
    for (const auto& [id, target] : by_id_) {
      if (target.type == type) return target.part;
    }
    return {};
  }

 private:
  struct Target {
    std::string type;
    std::string part;
  };

  std::filesystem::path folder_;
  std::map<std::string, Target> by_id_;
};

class WorkbookPart final : public XmlHandler {
 public:
  WorkbookPart(const Relationships& links, XlsxBook& book) : links_(&links), book_(&book) {}

  void open(std::string_view name, const Attributes& attributes) override {
    if (name == "workbookPr" && attributes.is_true("date1904")) book_->counts_from_1904 = true;
    if (name == "calcPr") book_->asks_for_calculation = attributes.is_true("fullCalcOnLoad");
    if (name != "sheet") return;
    std::string part = links_->worksheet(std::string(attributes.text("id")));
    if (part.empty()) return;  // a chart
    book_->sheets.push_back(
        {xlsx_unescaped(std::string(attributes.text("name"))), std::move(part)});
  }

 private:
  const Relationships* links_;
  XlsxBook* book_;
};

class StringsPart final : public XmlHandler {
 public:
  explicit StringsPart(std::vector<std::string>& strings) : strings_(&strings) {}

  void open(std::string_view name, const Attributes& /*attributes*/) override { rich_.open(name); }
  void text(std::string_view piece) override { rich_.text(piece); }
  void close(std::string_view name) override {
    rich_.close(name);
    if (name == "si") strings_->push_back(rich_.take());
  }

 private:
  std::vector<std::string>* strings_;
  RichText rich_;
};

// A format's first section in lower case, without literal text, colours and locales.
std::string placeholders_of(std::string_view code) {
  std::string kept;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char sign = code[at];
    if (sign == '\\' || sign == '_' || sign == '*') {
      ++at;
    } else if (sign == '"' || sign == '[') {
      const std::size_t end = std::min(code.find(sign == '[' ? ']' : '"', at + 1), code.size());
      const bool is_elapsed_time = sign == '[' && code.find_first_not_of("hHmMsS", at + 1) == end;
      if (is_elapsed_time) kept += 'h';
      at = end;
    } else {
      kept += static_cast<char>(std::tolower(static_cast<unsigned char>(sign)));
    }
  }
  return kept;
}

NumberFormat custom_format(std::string_view code) {
  constexpr std::size_t most_digits = 30;
  const std::string signs = placeholders_of(code);
  const auto has = [&](const char* any) { return signs.find_first_of(any) != std::string::npos; };
  if (code.find_first_not_of('0') == std::string_view::npos) {
    return {.least_digits = std::min(code.size(), most_digits)};
  }
  const bool has_digits = has("#?") || (has("0") && signs.find("s.0") == std::string::npos);
  if (has_digits || signs.starts_with("general") || signs.starts_with("standard")) return {};
  if (has("yd")) return {.shows = Shows::date};
  if (has("hs")) return {.shows = Shows::time};
  return {.shows = has("m") ? Shows::date : Shows::number};
}

NumberFormat built_in_format(std::size_t id) {
  const auto within = [&](std::size_t low, std::size_t high) { return id >= low && id <= high; };
  if (within(18, 21) || within(32, 33) || within(45, 47)) return {.shows = Shows::time};
  if (within(14, 22) || within(27, 36) || within(50, 58)) return {.shows = Shows::date};
  return {};
}

class StylesPart final : public XmlHandler {
 public:
  explicit StylesPart(std::vector<NumberFormat>& formats) : formats_(&formats) {}

  void open(std::string_view name, const Attributes& attributes) override {
    if (name == "cellXfs") in_cell_styles_ = true;
    if (name == "numFmt") {
      custom_.emplace(attributes.count("numFmtId", 0),
                      custom_format(attributes.text("formatCode")));
    }
    if (name != "xf" || !in_cell_styles_) return;
    const std::size_t id = attributes.count("numFmtId", 0);
    formats_->push_back(custom_.contains(id) ? custom_.at(id) : built_in_format(id));
  }
  void close(std::string_view name) override {
    if (name == "cellXfs") in_cell_styles_ = false;
  }

 private:
  std::vector<NumberFormat>* formats_;
  std::map<std::size_t, NumberFormat> custom_;
  bool in_cell_styles_ = false;
};

constexpr std::size_t escape_length = 7;

std::optional<unsigned> escaped_code(std::string_view text) {
  if (text.size() < escape_length || !text.starts_with("_x") || text[6] != '_') return std::nullopt;
  unsigned code = 0;
  if (std::from_chars(&text[2], &text[6], code, 16).ptr != &text[6]) return std::nullopt;
  return code;
}

}  // namespace

XlsxBook read_xlsx_book(const Archive& archive) {
  const std::string main =
      archive.has("_rels/.rels") ? Relationships(archive, "").of_type("officeDocument") : "";
  if (main.ends_with(".bin")) throw InputError("this workbook is binary; save it as .xlsx");
  if (main.empty()) throw InputError("this is a zip archive, but no .xlsx workbook");
  const Relationships links(archive, main);
  XlsxBook book;
  const auto read = [&](const std::string& part, auto handler) {
    if (!part.empty()) parse_part(archive, part, handler);
  };
  read(main, WorkbookPart(links, book));
  read(links.of_type("sharedStrings"), StringsPart(book.strings));
  read(links.of_type("styles"), StylesPart(book.formats));
  return book;
}

void RichText::open(std::string_view name) {
  if (name == "t") in_run_ = true;
  if (name == "rPh") in_reading_ = true;
}

void RichText::close(std::string_view name) {
  if (name == "t") in_run_ = false;
  if (name == "rPh") in_reading_ = false;
}

void RichText::text(std::string_view piece) {
  if (in_run_ && !in_reading_) append_to_cell(text_, piece);
}

std::string RichText::take() { return xlsx_unescaped(std::exchange(text_, {})); }

std::string xlsx_unescaped(std::string text) {
  if (text.find("_x") == std::string::npos) return text;
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    const unsigned code = escaped_code(rest).value_or(0);
    const bool is_escape = code > 0 && code < 0x80;
    plain += is_escape ? static_cast<char>(code) : rest.front();
    rest.remove_prefix(is_escape ? escape_length : 1);
  }
  return plain;
}

std::string xlsx_escaped(std::string_view text) {
  std::string escaped;
  for (; !text.empty(); text.remove_prefix(1)) {
    const auto byte = static_cast<unsigned char>(text.front());
    if ((byte < ' ' && byte != '\n' && byte != '\t') || escaped_code(text)) {
      escaped += fmt::format("_x{:04X}_", byte);
    } else {
      escaped += text.front();
    }
  }
  return xml_escaped(escaped);
}

}  // namespace normpack::workbooks
