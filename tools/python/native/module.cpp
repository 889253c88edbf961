// normpack._native, which only the package and the loader of .py plugins use.
#include "commands.hpp"
#include "inputs.hpp"
#include "items.hpp"
#include "job.hpp"
#include "normpack/normpack.hpp"
#include "sheets.hpp"

namespace normpack::python {
namespace {

void bind_all(py::module_& module) {
  py::register_exception<InputError>(module, "InputError", PyExc_ValueError);
  py::register_exception<RunError>(module, "RunError", PyExc_RuntimeError);
  module.attr("version") = version();
  module.def("write_file", [](const std::string& path, const std::vector<std::string>& inputs,
                              std::string_view text) { OutputFile(path, inputs).write(text); });
  bind_inputs(module);
  bind_job(module);
  bind_commands(module);
  bind_sheets(module);
  bind_items(module);
  bind_turn(module);
  // For plugins/python_loader.
  module.attr("load_plugin") =
      py::capsule(reinterpret_cast<void*>(&load_plugin), "normpack._native.load_plugin");
}

}  // namespace
}  // namespace normpack::python

// NOLINTNEXTLINE: the macro is pybind11's
PYBIND11_MODULE(_native, module) { normpack::python::bind_all(module); }
