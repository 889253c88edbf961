#include "io/table/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/table/csv.hpp"
#include "io/table/sheet.hpp"
#include "io/table/sheet_sink.hpp"
#include "io/text/decode.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

SheetCells& chosen_sheet(SheetSink& sink, const std::string& file, const FileOptions& options) {
  std::vector<SheetCells>& sheets = sink.sheets;
  if (!options.sheet.text.empty()) {
    if (!sheets.empty()) return sheets.front();
    if (sink.names.empty()) throw InputError(options.sheet.where, "this file has no sheets");
    throw InputError(options.sheet.where.file.empty() ? Location{file, 0, ""} : options.sheet.where,
                     fmt::format("'{}' has no sheet {}{}; its sheets are {}", file,
                                 in_quotes(options.sheet.text),
                                 suggestion(options.sheet.text, sink.names), listed(sink.names)));
  }
  if (sheets.empty()) throw InputError({file, 0, ""}, "the file has no sheet");
  const auto keep = [&](const auto& is_kept) {
    if (std::ranges::none_of(sheets, is_kept)) return;
    std::erase_if(sheets, [&](const SheetCells& sheet) { return !is_kept(sheet); });
  };
  keep([](const SheetCells& sheet) { return !sheet.entries.empty(); });
  if (sheets.size() == 1 || sheets.front().entries.empty()) return sheets.front();
  keep([&](const SheetCells& sheet) { return holds_table(sheet, options.csv); });
  if (sheets.size() == 1) return sheets.front();
  std::vector<std::string> names;
  names.reserve(sheets.size());
  for (const SheetCells& sheet : sheets) names.push_back(sheet.name);
  throw InputError(
      {file, 0, ""},
      fmt::format("several sheets could be the table: {}{}", listed(names),
                  options.csv.can_be_set ? "; set {file: ..., sheet: NAME} to pick one" : ""));
}

}  // namespace

std::string TableFormats::by_ending(const std::string& file) const {
  std::filesystem::path path = lower_case(file);
  if (path.extension() == ".gz") path = path.stem();
  for (const std::string& name : names) {
    if (path.extension() == "." + name) return name;
  }
  return {};
}

std::shared_ptr<const TableFormat> format_for(std::string_view bytes, const std::string& file,
                                              const TableFormats& formats) {
  const std::string ending = formats.by_ending(file);
  std::vector<std::string> names = formats.names;
  if (std::erase(names, ending) > 0) names.insert(names.begin(), ending);
  for (const std::string& name : names) {
    std::shared_ptr<const TableFormat> format = formats.make(Value::scalar(name));
    if (format->recognises(bytes, name == ending)) return format;
  }
  return nullptr;
}

Table::Data parse_table(std::string bytes, const std::string& file, const FileOptions& options,
                        const TableFormats& formats) {
  const bool is_named = options.format.shape != Value::Shape::empty && formats.make;
  const auto format = is_named ? formats.make(options.format) : format_for(bytes, file, formats);
  const auto refuse_option = [&](bool is_set, std::string_view name, std::string_view reason) {
    if (!is_set) return;
    throw InputError({file, 0, ""}, fmt::format("{}, so remove the option {}", reason, name));
  };
  if (!format) {
    refuse_option(!options.sheet.text.empty(), "sheet", "this file is no workbook");
    return parse_csv(std::move(bytes), file, options.csv);
  }
  const bool is_text = format->is_text();
  refuse_option(options.csv.separator != 0, "separator", "this file is not CSV");
  refuse_option(!is_text && !options.csv.encoding.empty(), "encoding", "this file is not text");
  if (is_text) {
    bytes = decode(std::move(bytes), file, {options.csv.encoding, options.csv.can_be_set});
  }

  SheetSink sink(bytes.size(), options.sheet.text);
  try {
    format->read(bytes, sink);
  } catch (const InputError& error) {
    throw InputError({file, 0, ""}, error.what());
  }
  SheetCells& sheet = chosen_sheet(sink, file, options);
  refuse_option(sheet.name.empty() && options.csv.header_line > 0, "header_line",
                "this file names its own columns");
  return table_in(std::move(sheet), file, options.csv, sink.most_cells());
}

}  // namespace normpack::io
