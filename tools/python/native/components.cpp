#include "components.hpp"

#include <optional>

#include "items.hpp"
#include "normpack/cost.hpp"
#include "normpack/table_format.hpp"
#include "normpack/toolkit/choices.hpp"

namespace normpack::python {
namespace {

std::string text_at(const py::handle& object, const char* name) {
  return object.attr(name).cast<std::string>();
}

Parameter plain_parameter(const py::handle& declared) {
  const std::string type = text_at(declared, "type");
  const std::string name = text_at(declared, "name");
  const std::string help = text_at(declared, "help");
  const auto choices = declared.attr("choices").cast<std::vector<std::string>>();
  if (type == "number") return Parameter::number(name, help);
  if (type == "integer") return Parameter::integer(name, help);
  if (type == "numbers") return Parameter::numbers(name, help);
  if (type == "table") return Parameter::table(name, help);
  if (type == "where") return where_parameter(help);
  return choices.empty() ? Parameter::text(name, help) : Parameter::choice(name, choices, help);
}

Parameter parameter_of(const py::handle& declared) {
  Parameter parameter = plain_parameter(declared);
  for (const auto& [name, limited] :
       {std::pair("at_least", &Parameter::at_least), std::pair("above", &Parameter::above),
        std::pair("at_most", &Parameter::at_most)}) {
    const py::object limit = declared.attr(name);
    if (!limit.is_none()) parameter = (parameter.*limited)(limit.cast<double>());
  }
  if (!declared.attr("default").is_none()) {
    return parameter.by_default(text_at(declared, "default_yaml"));
  }
  return declared.attr("optional").cast<bool>() ? parameter.optional() : parameter;
}

py::object argument_for(const py::handle& declared, const Arguments& arguments) {
  const std::string type = text_at(declared, "type");
  const std::string name = text_at(declared, "name");
  if (type == "where") return py::cast(matching_jobs(arguments));
  if (!arguments.has(name)) return py::none();
  if (type == "number") return py::cast(arguments.number(name));
  if (type == "integer") return py::cast(arguments.integer(name));
  if (type == "numbers") return py::cast(arguments.numbers(name));
  if (type == "table") return py::cast(arguments.table(name));
  return py::cast(arguments.text(name));
}

Scope scope_named(const std::string& name) {
  if (name == "both") return Scope::both;
  return name == "fleets" ? Scope::fleets : Scope::selections;
}

}  // namespace

PythonPart::PythonPart(const py::object& entry)
    : entry_(entry),
      kind_(text_at(entry, "kind")),
      description_{.name = text_at(entry, "name"),
                   .help = text_at(entry, "help"),
                   .guarantee = text_at(entry, "guarantee"),
                   .scope = scope_named(text_at(entry, "scope")),
                   .thread_safe = entry.attr("thread_safe").cast<bool>()} {
  for (const py::handle declared : entry.attr("parameters")) {
    description_.parameters.push_back(parameter_of(declared));
  }
  using Texts = std::vector<std::pair<std::string, std::string>>;
  for (const auto& [parameters, items] : entry.attr("samples").cast<Texts>()) {
    description_.samples.push_back({parameters, items});
  }
}

void PythonPart::add_to(Registry& registry) const {
  add_model_part(registry, *this);
  add_oracle_part(registry, *this);
  add_heuristic_part(registry, *this);
  add_format_part(registry, *this);
}

PythonObject PythonPart::make(const Arguments& arguments) const {
  const bool has_items = kind_ != Norm::kind && kind_ != Cost::kind && kind_ != TableFormat::kind;
  const Problem* problem = has_items ? &arguments.problem() : nullptr;
  std::optional<std::string> refusal;
  PythonObject made = in_python([&] {
    const py::dict given;
    for (const py::handle declared : entry_.get().attr("parameters")) {
      given[declared.attr("name")] = argument_for(declared, arguments);
    }
    const py::object items = problem != nullptr ? items_of(*problem) : py::none();
    py::object answer = entry_.get().attr("make")(items, given);
    if (py::isinstance<py::str>(answer)) refusal = answer.cast<std::string>();
    return PythonObject(std::move(answer));
  });
  if (refusal) arguments.refuse(*refusal);
  return made;
}

void load_plugin(const std::string& file, Registry& registry) {
  std::vector<PythonPart> parts;
  in_python([&] {
    const py::object load = py::module_::import("normpack._plugins").attr("load");
    for (const py::handle entry : load(py::bytes(file))) {
      parts.emplace_back(py::reinterpret_borrow<py::object>(entry));
    }
  });
  for (const PythonPart& part : parts) part.add_to(registry);
}

}  // namespace normpack::python
