#pragma once

#include "python_object.hpp"

namespace normpack::python {

void bind_job(py::module_& module);

}  // namespace normpack::python
