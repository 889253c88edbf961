#include "io/table/file_keys.hpp"

#include <array>
#include <initializer_list>
#include <string>
#include <utility>

#include "io/files/input_limits.hpp"
#include "io/parameters/validation.hpp"
#include "io/text/decode.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

constexpr std::array<std::pair<std::string_view, char>, 4> named_separators{
    {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"bar", '|'}}};

Parameter header_line_key() {
  return Parameter::integer("header_line", "the line that names the columns")
      .at_least(1)
      .at_most(most_table_lines);
}

std::vector<Parameter> file_keys_with(std::initializer_list<Parameter> own) {
  std::vector<std::string> names;
  names.reserve(named_separators.size());
  for (const auto& [name, separator] : named_separators) names.emplace_back(name);
  std::vector<Parameter> keys{
      Parameter::text("file", "the CSV file, workbook or JSON file"),
      Parameter::text("sheet", "the workbook's sheet, if several hold a table").optional(),
      Parameter::component("format", TableFormat::kind, "if the file's name does not show it")
          .optional(),
      Parameter::text("encoding", "such as windows-1251 or cp932").optional(),
      Parameter::choice("separator", names, "what stands between cells").optional(),
      header_line_key().optional(),
      Parameter::choice("decimal", {"point", "comma"}, "the decimal mark").optional(),
      Parameter::choice("totals", {"drop", "keep"}, "what to do with a last row such as Total")
          .optional()};
  keys.insert(keys.begin() + 1, own);
  return keys;
}

CsvOptions csv_options_in(const Value& source) {
  CsvOptions options;
  if (const Value* encoding = source.find("encoding")) {
    if (!is_known_encoding(encoding->text)) {
      reject_value(*encoding, "an encoding that `iconv --list` shows, such as windows-1251");
    }
    options.encoding = encoding->text;
  }
  if (const Value* given = source.find("separator")) {
    for (const auto& [name, separator] : named_separators) {
      if (given->text == name) options.separator = separator;
    }
  }
  if (const Value* line = source.find("header_line")) {
    options.header_line = static_cast<std::size_t>(read_integer(*line, header_line_key()));
  }
  if (const Value* mark = source.find("decimal")) {
    options.decimal = mark->text == "point" ? DecimalMark::point : DecimalMark::comma;
  }
  if (const Value* totals = source.find("totals")) {
    options.totals = totals->text == "drop" ? Totals::drop : Totals::keep;
  }
  if (const Value* columns = source.find("columns")) {
    for (const Value& heading : columns->children) options.headings.push_back(heading.text);
  }
  if (const Value* column = source.find("column")) options.headings.push_back(column->text);
  return options;
}

}  // namespace

std::vector<Parameter> table_file_keys() {
  return file_keys_with(
      {Parameter::any("columns", std::string(column_map), "the file's names for columns")
           .optional(),
       Parameter::any("constants", std::string(constant_map), "columns with one value in every row")
           .optional()});
}

std::vector<Parameter> number_file_keys() {
  return file_keys_with(
      {Parameter::text("column", "the column that holds the numbers").optional()});
}

FileOptions options_in(const Value& source) {
  FileOptions options{.csv = csv_options_in(source)};
  if (const Value* format = source.find("format")) options.format = *format;
  if (const Value* sheet = source.find("sheet")) options.sheet = *sheet;
  return options;
}

}  // namespace normpack::io
