#include "support/workbooks.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>

namespace normpack::test {
namespace {

std::string little_endian(std::size_t number, std::size_t length) {
  std::string bytes;
  for (; bytes.size() < length; number >>= 8U) bytes += static_cast<char>(number & 0xFFU);
  return bytes;
}

std::string link_to(const std::string& id, const std::string& type, const std::string& target) {
  return fmt::format(R"(<Relationship Id="{}" Type="r/{}" Target="{}"/>)", id, type, target);
}

}  // namespace

std::string zip_of(const std::vector<std::pair<std::string, std::string>>& files) {
  std::string bytes;
  std::string directory;
  for (const auto& [name, content] : files) {
    boost::crc_32_type crc;
    crc.process_bytes(content.data(), content.size());
    const std::string size = little_endian(content.size(), 4);
    const std::string entry =
        fmt::format("{}{}{}{}{}", little_endian(20, 10), little_endian(crc.checksum(), 4), size,
                    size, little_endian(name.size(), 4));
    directory += fmt::format("PK\x01\x02{}{}{}{}{}", little_endian(20, 2), entry,
                             little_endian(0, 10), little_endian(bytes.size(), 4), name);
    bytes += fmt::format("PK\x03\x04{}{}{}", entry, name, content);
  }
  return fmt::format("{0}{1}PK\x05\x06{2}{3}{3}{4}{5}", bytes, directory, little_endian(0, 4),
                     little_endian(files.size(), 2), little_endian(directory.size(), 4),
                     little_endian(bytes.size(), 6));
}

std::string xlsx_of(const XlsxParts& parts) {
  std::vector<std::pair<std::string, std::string>> files{
      {"_rels/.rels", link_to("book", "officeDocument", "xl/workbook.xml")},
      {"xl/strings.xml", "<sst>" + parts.strings + "</sst>"},
      {"xl/styles.xml", "<styleSheet>" + parts.styles + "</styleSheet>"}};
  std::string links =
      link_to("text", "sharedStrings", "/xl/strings.xml") + link_to("look", "styles", "styles.xml");
  std::string names;
  for (const auto& [name, rows] : parts.sheets) {
    const std::string id = std::to_string(files.size());
    names += fmt::format(R"(<sheet name="{}" r:id="{}"/>)", name, id);
    links += link_to(id, "worksheet", id + ".xml");
    files.emplace_back("xl/" + id + ".xml", "<sheetData>" + rows + "</sheetData>");
  }
  files.emplace_back("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
  files.emplace_back("xl/workbook.xml",
                     R"(<workbook xmlns:r="r">)" + names + parts.settings + "</workbook>");
  return zip_of(files);
}

std::string ods_of(const std::string& tables) {
  return zip_of(
      {{"content.xml", R"(<office:spreadsheet xmlns:office="urn:office:1" )"
                       R"(xmlns:table="t" xmlns:text="x" xmlns:calcext="urn:calcext:1">)" +
                           tables + "</office:spreadsheet>"}});
}

}  // namespace normpack::test
