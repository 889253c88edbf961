#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace normpack::python {

namespace py = pybind11;

template <class Number>
[[nodiscard]] std::vector<Number> copy_of(std::span<const Number> numbers) {
  return {numbers.begin(), numbers.end()};
}

// A Python function that code without the GIL may copy, call and drop.
class PythonCall {
 public:
  explicit PythonCall(py::object function)
      : function_(new py::object(std::move(function)), [](const py::object* held) {
          const py::gil_scoped_acquire gil;
          std::default_delete<const py::object>()(held);
        }) {}

  // The package's Python side has checked the type of what comes back.
  template <class Answer, class... Given>
  [[nodiscard]] Answer ask(const Given&... given) const {
    const py::gil_scoped_acquire gil;
    try {
      return (*function_)(py::cast(given, py::return_value_policy::copy)...)
          .template cast<Answer>();
    } catch (const py::error_already_set& error) {
      throw std::runtime_error(
          py::str("{}: {}").format(error.type().attr("__name__"), error.value()));
    }
  }

 private:
  std::shared_ptr<const py::object> function_;
};

}  // namespace normpack::python
