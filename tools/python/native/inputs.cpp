#include "inputs.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <cstring>

namespace normpack::python {
namespace {

Value value_of(const py::handle& node, const std::string& config, const std::string& field) {
  Value value;
  value.where = {config, 0, field};
  const auto add_child = [&](const std::string& step, const py::handle& child) {
    value.children.push_back(value_of(child, config, field.empty() ? step : field + "." + step));
  };
  if (py::isinstance<py::dict>(node)) {
    value.shape = Value::Shape::map;
    for (const auto& [key, child] : node.cast<py::dict>()) {
      add_child(value.keys.emplace_back(key.cast<std::string>()), child);
    }
  } else if (py::isinstance<py::list>(node)) {
    value.shape = Value::Shape::list;
    for (const py::handle child : node) add_child(std::to_string(value.children.size()), child);
  } else if (!node.is_none()) {
    value.shape = Value::Shape::scalar;
    value.text = node.cast<std::string>();
  }
  return value;
}

// As in a CSV file that pandas writes, what is missing is an empty cell.
std::string cell_of(const py::handle& cell) {
  if (cell.is_none()) return "";
  if (!py::isinstance<py::float_>(cell)) return py::str(cell);
  const auto number = cell.cast<double>();
  return std::isnan(number) ? "" : fmt::format("{}", number);
}

}  // namespace

void Inputs::add_table(const std::string& name, const py::dict& columns) {
  std::vector<Table::Column> read;
  for (const auto& [heading, cells] : columns) {
    Table::Column& column = read.emplace_back(Table::Column{.name = py::str(heading)});
    if (py::isinstance<py::bytes>(cells)) {
      const auto block = cells.cast<std::string_view>();
      column.numbers.resize(block.size() / sizeof(double));
      std::memcpy(column.numbers.data(), block.data(), column.numbers.size() * sizeof(double));
      continue;
    }
    for (const py::handle cell : cells) column.texts.push_back(cell_of(cell));
  }
  in_memory_.tables[name] = Table::of(read, name);
}

void Inputs::add_config(const std::string& name, const py::handle& tree) {
  in_memory_.configs[name] = value_of(tree, name, "");
}

Registry Inputs::registry() const {
  Registry registry;
  registry.load_standard_plugins();
  for (const PythonPart& part : parts_) part.add_to(registry);
  return registry;
}

std::vector<std::string> Inputs::overrides() const {
  std::vector<std::string> all = overrides_;
  // More threads would only wait for the GIL.
  if (!parts_.empty()) all.emplace_back("solver.threads=1");
  return all;
}

Config Inputs::read(Registry& registry, const std::string& name, Clock::time_point start) const {
  const RunControl control{.start = start, .cancel = &cancel_};
  const ConfigOptions options{
      .overrides = overrides(), .tables = in_memory_.tables, .control = &control};
  const auto found = in_memory_.configs.find(name);
  return found != in_memory_.configs.end() ? make_config(registry, found->second, options)
                                           : load_config(registry, name, options);
}

Config Inputs::read(const std::string& name) const {
  Registry own = registry();
  return read(own, name, Clock::now() + std::chrono::years(1));
}

void bind_inputs(py::module_& module) {
  module.def("float32_text", [](float number) { return fmt::format("{}", number); });
  py::class_<Inputs>(module, "Inputs")
      .def(py::init())
      .def("add_table", &Inputs::add_table)
      .def("add_part", &Inputs::add_part)
      .def("add_config", &Inputs::add_config)
      .def("add_override", &Inputs::add_override)
      .def("cancel", &Inputs::cancel);
}

}  // namespace normpack::python
