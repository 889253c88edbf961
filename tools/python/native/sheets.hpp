#pragma once

#include <vector>

#include "normpack/table_format.hpp"
#include "python_object.hpp"

namespace normpack::python {

// Pairs of a name and columns, each a heading, numbers and texts, so that they can be pickled.
[[nodiscard]] py::list as_lists(const std::vector<Sheet>& sheets);

void bind_sheets(py::module_& module);

}  // namespace normpack::python
