#pragma once

#include <string>
#include <utility>
#include <vector>

// Workbooks from their XML, made without the plugin's writer.
namespace normpack::test {

struct XlsxParts {
  std::vector<std::pair<std::string, std::string>> sheets;  // a name, and its <row> elements
  std::string strings = {};                                 // <si> elements
  std::string styles = {};                                  // inside <styleSheet>
  std::string settings = {};                                // inside <workbook>
};

[[nodiscard]] std::string xlsx_of(const XlsxParts& parts);
// From <table:table> elements.
[[nodiscard]] std::string ods_of(const std::string& tables);

// Of named files, which are not compressed.
[[nodiscard]] std::string zip_of(const std::vector<std::pair<std::string, std::string>>& files);

}  // namespace normpack::test
