#pragma once

#include "normpack/registry.hpp"
#include "python_call.hpp"

namespace normpack::python {

// A Python object that a config has in the place of a component.
struct PythonPart {
  std::string kind;
  std::string name;
  PythonCall call;
  double promise = 0;                // a system's k (0 if unknown), or 1 for a true norm
  PythonCall factor_on{py::none()};  // of an oracle: from its items to its factor
};

template <class Interface, class Adapter>
void add_if_of_kind(Registry& registry, const PythonPart& part) {
  if (part.kind != Interface::kind) return;
  // The GIL makes its calls take turns.
  registry.add<Interface>(
      {.name = part.name, .help = "a Python object", .priority = -100, .thread_safe = true},
      [part](const Arguments& arguments) { return std::make_shared<Adapter>(part, arguments); });
}

// Each passes over the kinds of the other.
void add_model_part(Registry& registry, const PythonPart& part);
void add_oracle_part(Registry& registry, const PythonPart& part);

// The types that oracles are given.
void bind_oracle_types(py::module_& module);

}  // namespace normpack::python
