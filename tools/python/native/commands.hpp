#pragma once

#include "python_object.hpp"

namespace normpack::python {

void bind_commands(py::module_& module);

}  // namespace normpack::python
