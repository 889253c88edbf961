// sweep, compare, check and export.
#include "commands.hpp"

#include <tuple>

#include "inputs.hpp"
#include "normpack/diagnosis.hpp"
#include "normpack/export.hpp"
#include "normpack/objective.hpp"
#include "normpack/output_file.hpp"
#include "normpack/result_files.hpp"
#include "report/report.hpp"
#include "report/study_rows.hpp"

namespace normpack::python {
namespace {

using Path = std::optional<std::string>;

struct StudyOutcome {
  std::string csv;
  std::string html;  // empty unless a report is wanted
  std::vector<std::string> notes;
};

std::string page_of(const Sweep& sweep, const std::vector<StudyRow>& rows) {
  return report::sweep_page(sweep, rows);
}

std::string page_of(const Comparison& comparison, const std::vector<StudyRow>& rows) {
  return report::comparison_page(comparison, rows);
}

template <class Study>
StudyOutcome study(const Inputs& inputs, const Study& wanted, const Path& output,
                   const Path& solutions, const Path& page) {
  StudyOutcome outcome;
  StudyOptions options{.overrides = inputs.overrides(),
                       .output = output,
                       .solutions = solutions,
                       .cancel = inputs.cancelled(),
                       .on_note = [&](const std::string& note) { outcome.notes.push_back(note); }};
  if (page) options.other_outputs = {*page};
  const std::vector<StudyRow> rows =
      run_study(inputs.registry(), wanted, options, inputs.in_memory());
  for (std::string& text : report::config_warnings(rows)) outcome.notes.push_back(std::move(text));
  outcome.csv = study_csv(wanted, rows);
  if (page) outcome.html = page_of(wanted, rows);
  return outcome;
}

struct Checked {
  Verdict verdict;
  bool minimises = false;
  std::vector<std::string> warnings;
  std::string conflict;
  std::vector<std::string> changed_tables = {};  // since the result
};

Checked check(const Inputs& inputs, const std::string& name, const Path& result) {
  const Config config = inputs.read(name);
  Checked checked{.verdict = {},
                  .minimises = objective_of(*config.problem) != nullptr,
                  .warnings = warnings_of(config),
                  .conflict = conflict_in_words(*config.problem)};
  if (result) checked.verdict = check_result(config, *result, checked.changed_tables);
  return checked;
}

// Returns the smallest and the largest of its numbers, and the config's warnings.
std::tuple<double, double, std::vector<std::string>> export_to(const Inputs& inputs,
                                                               const std::string& name,
                                                               const std::string& path) {
  const ModelFormat format = model_format_of(path);
  const Config config = inputs.read(name);
  const OutputFile file(path, config.files_read);
  const ExportedModel model = export_model(*config.problem, format);
  if (*inputs.cancelled()) throw RunError("interrupted");
  file.write(model.text);
  return {model.smallest_number, model.largest_number, warnings_of(config)};
}

}  // namespace

void bind_commands(py::module_& module) {
  py::class_<Sweep>(module, "Sweep")
      .def(py::init<std::string, std::string, std::vector<std::string>>());
  py::class_<Comparison>(module, "Comparison")
      .def(py::init<std::vector<std::string>, std::vector<std::string>, std::size_t>());
  py::class_<StudyOutcome>(module, "StudyOutcome")
      // As bytes, since it holds paths.
      .def_property_readonly("csv", [](const StudyOutcome& made) { return py::bytes(made.csv); })
      .def_readonly("html", &StudyOutcome::html)
      .def_readonly("notes", &StudyOutcome::notes);
  py::class_<Verdict>(module, "Verdict")
      .def_readonly("faults", &Verdict::faults)
      .def_readonly("reward", &Verdict::reward)
      .def_readonly("violation", &Verdict::violation);
  py::class_<Checked>(module, "Checked")
      .def_readonly("verdict", &Checked::verdict)
      .def_readonly("minimises", &Checked::minimises)
      .def_readonly("warnings", &Checked::warnings)
      .def_readonly("changed_tables", &Checked::changed_tables)
      .def_readonly("conflict", &Checked::conflict);
  module.def("study", &study<Sweep>, WithoutGil());
  module.def("study", &study<Comparison>, WithoutGil());
  module.def("check", &check, WithoutGil());
  module.def("export", &export_to, WithoutGil());
}

}  // namespace normpack::python
