#include <fmt/format.h>

#include <array>

#include "archive.hpp"
#include "sheet_layout.hpp"
#include "workbooks.hpp"
#include "xml.hpp"

namespace normpack::workbooks {
namespace {

constexpr std::string_view ods_type = "application/vnd.oasis.opendocument.spreadsheet";
constexpr std::string_view ods_spaces = "urn:oasis:names:tc:opendocument:xmlns:";

// A paragraph loses any white space but one blank between words.
std::string paragraphs_of(std::string_view text) {
  std::string xml = "<text:p>";
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool follows_word = at > 0 && static_cast<unsigned char>(text[at - 1]) > ' ';
    if (text[at] == '\n') {
      xml += "</text:p><text:p>";
    } else if (text[at] == '\t') {
      xml += "<text:tab/>";
    } else if (text[at] == ' ' && !follows_word) {
      xml += "<text:s/>";
    } else {
      xml += xml_escaped(text.substr(at, 1));
    }
  }
  return xml + "</text:p>";
}

void append_ods_cell(std::string& xml, const CellText& cell, bool is_heading) {
  xml += is_heading ? R"(<table:table-cell table:style-name="heading")" : "<table:table-cell";
  if (cell.text.empty()) {
    xml += "/>";
    return;
  }
  xml += cell.kind == CellKind::number
             ? fmt::format(R"( office:value-type="float" office:value="{}">)", cell.text)
             : R"( office:value-type="string">)";
  xml += paragraphs_of(cell.text) + "</table:table-cell>";
}

void append_ods_sheet(const Sheet& sheet, std::size_t index, std::string& styles,
                      std::string& xml) {
  constexpr double millimetres_per_character = 2.1;
  const std::size_t height = height_of(sheet);
  xml += fmt::format(R"(<table:table table:name="{}">)", xml_escaped(sheet.name));
  for (std::size_t column = 0; column < sheet.columns.size(); ++column) {
    styles += fmt::format(
        R"(<style:style style:name="c{}_{}" style:family="table-column">)"
        R"(<style:table-column-properties style:column-width="{:.0f}mm"/></style:style>)",
        index, column,
        millimetres_per_character * static_cast<double>(width_of(sheet.columns[column])));
    xml += fmt::format(R"(<table:table-column table:style-name="c{}_{}"/>)", index, column);
  }
  for (std::size_t row = 0; row < height; ++row) {
    xml += "<table:table-row>";
    for (const Table::Column& column : sheet.columns) {
      append_ods_cell(xml, cell_of(column, row), row == 0);
    }
    xml += "</table:table-row>";
  }
  xml += "</table:table>";
}

}  // namespace

std::string write_ods(std::span<const Sheet> sheets) {
  std::string styles = R"(<style:style style:name="heading" style:family="table-cell">)"
                       R"(<style:text-properties fo:font-weight="bold"/></style:style>)";
  std::string tables;
  for (std::size_t k = 0; k < sheets.size(); ++k) append_ods_sheet(sheets[k], k, styles, tables);
  const std::array parts{
      Part{"mimetype", std::string(ods_type), false},  // first and plain, as the standard asks
      Part{"META-INF/manifest.xml",
           fmt::format(
               R"({}<manifest:manifest xmlns:manifest="{}manifest:1.0" manifest:version="1.2">)"
               R"(<manifest:file-entry manifest:full-path="/" manifest:media-type="{}"/>)"
               R"(<manifest:file-entry manifest:full-path="content.xml" )"
               R"(manifest:media-type="text/xml"/></manifest:manifest>)",
               xml_declaration, ods_spaces, ods_type)},
      Part{"content.xml",
           fmt::format(R"({0}<office:document-content xmlns:office="{1}office:1.0" )"
                       R"(xmlns:table="{1}table:1.0" xmlns:text="{1}text:1.0" )"
                       R"(xmlns:style="{1}style:1.0" xmlns:fo="{1}xsl-fo-compatible:1.0" )"
                       R"(office:version="1.2"><office:automatic-styles>{2})"
                       "</office:automatic-styles><office:body><office:spreadsheet>{3}"
                       "</office:spreadsheet></office:body></office:document-content>",
                       xml_declaration, ods_spaces, styles, tables)}};
  return zipped(parts);
}

}  // namespace normpack::workbooks
