#pragma once

#include <set>
#include <string>

#include "normpack/named_only.hpp"
#include "normpack/registry.hpp"
#include "python_object.hpp"

namespace normpack::python {

// A component that is written in Python: an Entry of _plugins.py.
class PythonPart {
 public:
  // Needs the GIL.
  explicit PythonPart(const py::object& entry);

  // Does nothing unless the part is of that kind. It is never a default, since it would slow a run
  // that did not ask for it.
  template <class Interface, class Adapter>
  void add_if_of_kind(Registry& registry) const {
    if (kind_ != Interface::kind) return;
    add_named_only<Interface>(registry, description_, [part = *this](const Arguments& arguments) {
      return std::make_shared<Adapter>(part.make(arguments));
    });
  }

  void add_to(Registry& registry) const;

 private:
  // Returns the calls that _adapters.py gives for its kind.
  [[nodiscard]] PythonObject make(const Arguments& arguments) const;

  PythonObject entry_;
  std::string kind_;
  Description description_;
};

// The base of all adapters. Each inherits its kind's capabilities, and offers those that the Python
// class has.
template <class Interface, class... Capabilities>
class Adapter : public Interface, public Capabilities... {
 public:
  explicit Adapter(PythonObject made)
      : calls(std::move(made)), offered_(calls.attribute<std::set<std::string>>("capabilities")) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    return offered_.contains(std::string(name));
  }

 protected:
  PythonObject calls;

 private:
  std::set<std::string> offered_;
};

// Each passes over the kinds of the others.
void add_model_part(Registry& registry, const PythonPart& part);
void add_oracle_part(Registry& registry, const PythonPart& part);
void add_heuristic_part(Registry& registry, const PythonPart& part);
void add_format_part(Registry& registry, const PythonPart& part);

void bind_turn(py::module_& module);

// Adds the components of a .py file. Call it without the GIL.
void load_plugin(const std::string& file, Registry& registry);

}  // namespace normpack::python
