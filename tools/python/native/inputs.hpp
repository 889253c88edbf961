#pragma once

#include <atomic>
#include <string>
#include <vector>

#include "components.hpp"
#include "normpack/study_inputs.hpp"

namespace normpack::python {

// What one call of the package was given. The methods that do not take Python objects are called
// without the GIL.
class Inputs {
 public:
  void add_table(const std::string& name, const py::dict& columns);
  void add_part(const py::object& entry) { parts_.emplace_back(entry); }
  // Nested dicts and lists of texts and None.
  void add_config(const std::string& name, const py::handle& tree);
  void add_override(std::string assignment) { overrides_.push_back(std::move(assignment)); }
  void cancel() { cancel_ = true; }

  [[nodiscard]] const StudyInputs& in_memory() const { return in_memory_; }
  [[nodiscard]] const std::atomic<bool>* cancelled() const { return &cancel_; }
  // The standard plugins and the Python objects.
  [[nodiscard]] Registry registry() const;
  [[nodiscard]] std::vector<std::string> overrides() const;

  // The config that was added under this name, or else the file. Its time limit counts from
  // `start`.
  [[nodiscard]] Config read(Registry& registry, const std::string& name,
                            Clock::time_point start) const;
  // For work that the time limit does not apply to.
  [[nodiscard]] Config read(const std::string& name) const;

 private:
  StudyInputs in_memory_;
  std::vector<PythonPart> parts_;
  std::vector<std::string> overrides_;
  std::atomic<bool> cancel_ = false;
};

using WithoutGil = py::call_guard<py::gil_scoped_release>;

void bind_inputs(py::module_& module);

}  // namespace normpack::python
