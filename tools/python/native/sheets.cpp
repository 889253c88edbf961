#include "sheets.hpp"

#include <tuple>

#include "normpack/registry.hpp"

namespace normpack::python {
namespace {

using Columns = std::vector<std::tuple<std::string, std::vector<double>, std::vector<std::string>>>;

// For a pickled result, which has lost its config's formats. None if no standard one will do.
py::object written_as(const std::string& ending,
                      const std::vector<std::pair<std::string, Columns>>& lists) {
  std::vector<Sheet> sheets;
  for (const auto& [name, columns] : lists) {
    Sheet& sheet = sheets.emplace_back(Sheet{name, {}});
    for (const auto& [heading, numbers, texts] : columns) {
      sheet.columns.push_back({heading, numbers, texts});
    }
  }
  std::optional<std::string> bytes;
  {
    const py::gil_scoped_release others_may_run;
    Registry registry;
    registry.load_standard_plugins();
    for (const Registry::Entry* entry : registry.entries()) {
      if (entry->kind != TableFormat::kind || entry->description.name != ending) continue;
      const auto format = registry.make<TableFormat>(Value::scalar(ending));
      if (const auto* writer = format->capability<SheetWriter>()) bytes = writer->write(sheets);
    }
  }
  return bytes ? py::object(py::bytes(*bytes)) : py::none();
}

}  // namespace

py::list as_lists(const std::vector<Sheet>& sheets) {
  py::list lists;
  for (const Sheet& sheet : sheets) {
    py::list columns;
    for (const auto& [heading, numbers, texts] : sheet.columns) {
      columns.append(py::make_tuple(heading, numbers, texts));
    }
    lists.append(py::make_tuple(sheet.name, columns));
  }
  return lists;
}

void bind_sheets(py::module_& module) { module.def("workbook", &written_as); }

}  // namespace normpack::python
