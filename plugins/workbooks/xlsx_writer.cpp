#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <vector>

#include "archive.hpp"
#include "normpack/errors.hpp"
#include "sheet_layout.hpp"
#include "workbooks.hpp"
#include "xlsx_parts.hpp"
#include "xml.hpp"

namespace normpack::workbooks {
namespace {

constexpr std::string_view schemas = "http://schemas.openxmlformats.org/";

// Style 1 is a heading's. Style 2 keeps a cell text when it is edited.
constexpr std::string_view xlsx_styles =
    R"(<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>)"
    R"(<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
    R"(<fills count="2"><fill><patternFill patternType="none"/></fill>)"
    R"(<fill><patternFill patternType="gray125"/></fill></fills>)"
    R"(<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>)"
    R"(<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>)"
    R"(<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>)"
    R"(<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>)"
    R"(<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>)"
    R"(</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/>)"
    R"(</cellStyles>)";

std::string document(std::string_view root, std::string_view space, std::string_view body) {
  const std::string links =
      root == "workbook" ? fmt::format(R"( xmlns:r="{}officeDocument/2006/relationships")", schemas)
                         : "";
  return fmt::format(R"({0}<{1} xmlns="{2}{3}"{4}>{5}</{1}>)", xml_declaration, root, schemas,
                     space, links, body);
}

std::string spreadsheet_part(std::string_view root, std::string_view body) {
  return document(root, "spreadsheetml/2006/main", body);
}

std::string relationships_part(std::string_view body) {
  return document("Relationships", "package/2006/relationships", body);
}

std::string relationship(std::size_t id, std::string_view type, std::string_view target) {
  return fmt::format(
      R"(<Relationship Id="rId{}" Type="{}officeDocument/2006/relationships/{}" Target="{}"/>)", id,
      schemas, type, target);
}

std::string content_type(std::string_view part, std::string_view type) {
  return fmt::format(
      R"(<Override PartName="/xl/{}" )"
      R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
      part, type);
}

std::size_t utf16_length(std::string_view text) {
  std::size_t length = 0;
  for (const unsigned char byte : text) {
    if ((byte & 0xC0U) != 0x80) length += byte >= 0xF0 ? 2 : 1;
  }
  return length;
}

void append_xlsx_cell(std::string& xml, std::size_t row, std::size_t column, const CellText& cell) {
  constexpr std::size_t most_characters = 32767;
  if (cell.text.empty()) return;
  if (utf16_length(cell.text) > most_characters) {
    throw InputError(
        fmt::format("a cell of a workbook holds at most {} characters, and {} has more",
                    most_characters, cell_name(row, column)));
  }
  if (cell.kind == CellKind::number) {
    fmt::format_to(std::back_inserter(xml), R"(<c r="{}"><v>{}</v></c>)", cell_name(row, column),
                   cell.text);
    return;
  }
  fmt::format_to(std::back_inserter(xml),
                 R"(<c r="{}" s="{}" t="inlineStr"><is><t xml:space="preserve">{}</t></is></c>)",
                 cell_name(row, column), row == 0 ? 1 : 2, xlsx_escaped(cell.text));
}

std::string worksheet(const Sheet& sheet) {
  const std::size_t height = height_of(sheet);
  const std::size_t width = sheet.columns.size();
  std::string xml =
      fmt::format(R"(<dimension ref="A1:{}"/><sheetViews><sheetView workbookViewId="0">)"
                  R"(<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>)"
                  R"(</sheetView></sheetViews>)",
                  cell_name(height - 1, std::max<std::size_t>(width, 1) - 1));
  if (width > 0) xml += "<cols>";
  for (std::size_t column = 0; column < width; ++column) {
    xml += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", column + 1,
                       width_of(sheet.columns[column]));
  }
  xml += width > 0 ? "</cols><sheetData>" : "<sheetData>";
  for (std::size_t row = 0; row < height; ++row) {
    xml += fmt::format(R"(<row r="{}">)", row + 1);
    for (std::size_t column = 0; column < width; ++column) {
      append_xlsx_cell(xml, row, column, cell_of(sheet.columns[column], row));
    }
    xml += "</row>";
  }
  return spreadsheet_part("worksheet", xml + "</sheetData>");
}

void require_sheet_name(const std::string& name) {
  constexpr std::size_t longest_name = 31;
  if (!name.empty() && utf16_length(name) <= longest_name &&
      name.find_first_of("[]:*?/\\") == std::string::npos) {
    return;
  }
  throw InputError(fmt::format(
      "a sheet cannot be named '{}': a name has 1 to 31 characters, and none of []:*?/\\", name));
}

}  // namespace

std::string write_xlsx(std::span<const Sheet> sheets) {
  std::string types = R"(<Default Extension="rels" )"
                      R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
                      R"(<Default Extension="xml" ContentType="application/xml"/>)" +
                      content_type("workbook.xml", "sheet.main") +
                      content_type("styles.xml", "styles");
  std::string names;
  std::string links = relationship(sheets.size() + 1, "styles", "styles.xml");
  std::vector<Part> parts;
  for (const Sheet& sheet : sheets) {
    require_sheet_name(sheet.name);
    const std::size_t id = parts.size() + 1;
    const std::string part = fmt::format("worksheets/sheet{}.xml", id);
    types += content_type(part, "worksheet");
    names += fmt::format(R"(<sheet name="{0}" sheetId="{1}" r:id="rId{1}"/>)",
                         xlsx_escaped(sheet.name), id);
    links += relationship(id, "worksheet", part);
    parts.push_back({"xl/" + part, worksheet(sheet)});
  }
  const std::string book = "<bookViews><workbookView/></bookViews><sheets>" + names + "</sheets>";
  parts.insert(
      parts.begin(),
      {{"[Content_Types].xml", document("Types", "package/2006/content-types", types)},
       {"_rels/.rels", relationships_part(relationship(1, "officeDocument", "xl/workbook.xml"))},
       {"xl/workbook.xml", spreadsheet_part("workbook", book)},
       {"xl/_rels/workbook.xml.rels", relationships_part(links)},
       {"xl/styles.xml", spreadsheet_part("styleSheet", xlsx_styles)}});
  return zipped(parts);
}

}  // namespace normpack::workbooks
