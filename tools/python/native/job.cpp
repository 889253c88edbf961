#include "job.hpp"

#include "inputs.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/result_files.hpp"
#include "normpack/signed_rewards.hpp"
#include "normpack/trace.hpp"
#include "normpack/usage.hpp"
#include "report/report.hpp"
#include "sheets.hpp"

namespace normpack::python {
namespace {

// One call of normpack.solve, and what it found.
struct Job {
  // `start` is the path of an earlier result.
  Job(const Inputs& inputs, const std::string& name, const std::optional<std::string>& start) {
    const Clock::time_point begun = Clock::now();
    Registry registry = inputs.registry();
    config = inputs.read(registry, name, begun);
    EarlierSolution earlier;
    if (start) earlier = read_earlier_solution(config, *start);
    missing = earlier.missing;
    RunControl control{.start = begun, .cancel = inputs.cancelled()};
    control.first_solution = std::move(earlier.solution);
    traced = solve_traced(config, control,
                          [&](const TraceEvent& event) { events += event_json(event); });
  }

  Config config;
  TracedResult traced;
  std::string events;       // as JSON Lines
  std::size_t missing = 0;  // the start's choices that the config no longer has
};

// A component that is not thread-safe ends in its turn, and whoever has that may want the GIL.
struct JobDeleter {
  void operator()(const Job* job) const {
    const py::gil_scoped_release others_may_run;
    std::default_delete<const Job>()(job);
  }
};

// Those of the command's CSV.
py::dict solution_columns(const Job& job) {
  const Problem& problem = *job.config.problem;
  const auto column = [](const std::vector<Index>& numbers, const auto& cell) {
    py::list cells;
    for (const Index number : numbers) cells.append(cell(number));
    return cells;
  };
  const Solution& solution = job.traced.result.solution;
  const Fleet* fleet = problem.fleet.get();
  py::dict columns;
  columns[fleet != nullptr ? fleet->job_word.c_str() : "id"] =
      column(solution.items, [&](Index item) { return problem.ids[item]; });
  if (fleet != nullptr) {
    columns[fleet->machine_word.c_str()] =
        column(solution.machines, [&](Index machine) { return fleet->machines[machine].id; });
  }
  for (const ResourceSizes& resource : resource_sizes(problem)) {
    columns[py::str(resource.name)] =
        column(solution.items, [&](Index item) { return resource.sizes[item]; });
  }
  const std::span<const double> rewards = shown_rewards(problem);
  if (problem.reward->capability<ItemRewards>() != nullptr &&
      rewards.size() == problem.sizes.size()) {
    columns["reward"] = column(solution.items, [&](Index item) { return rewards[item]; });
  }
  return columns;
}

// The columns of the problem's table, by the table or file that they come from.
std::vector<std::pair<std::string, std::string>> sources_of_columns(const Table& table) {
  std::vector<std::pair<std::string, std::string>> sources;
  for (const std::string& column : table.column_names()) {
    try {
      sources.emplace_back(column, table.location(0, column).file);
    } catch (const InputError&) {
      continue;  // two columns that nothing reads share the name
    }
  }
  return sources;
}

// The row that each choice has in each of those tables.
py::dict source_rows(const Job& job) {
  const Table& table = job.config.problem->table;
  py::dict sources;
  for (const auto& [column, source] : sources_of_columns(table)) {
    if (sources.contains(py::bytes(source))) continue;
    py::list rows;
    for (const Index item : job.traced.result.solution.items) {
      rows.append(table.location(item, column).line - 1);
    }
    sources[py::bytes(source)] = rows;
  }
  return sources;
}

py::list sheets(const Job& job, bool keeps_input) {
  std::vector<Sheet> made;
  {
    const py::gil_scoped_release others_may_run;
    Config config = job.config;
    if (keeps_input) config.resolved.set("plan", Value::scalar("keep_input"));
    made = result_sheets(config, job.traced.result);
  }
  return as_lists(made);
}

// None if no format has the path's ending.
py::object workbook(const Job& job, const std::string& path) {
  std::optional<std::string> bytes;
  {
    const py::gil_scoped_release others_may_run;
    if (const auto writer = sheet_writer_for(job.config, path)) {
      bytes = writer->write(result_sheets(job.config, job.traced.result));
    }
  }
  return bytes ? py::object(py::bytes(*bytes)) : py::none();
}

}  // namespace

void bind_job(py::module_& module) {
  using Held = std::unique_ptr<Job, JobDeleter>;
  const auto solve = [](const Inputs& inputs, const std::string& name,
                        const std::optional<std::string>& start) {
    return Held(std::make_unique<Job>(inputs, name, start).release());
  };
  const auto json = [](const Job& job) { return traced_result_json(job.config, job.traced); };
  const auto csv = [](const Job& job) {
    return py::bytes(plan_csv(job.config, job.traced.result.solution));  // in the input's encoding
  };
  const auto html = [](const Job& job) {
    return report::result_page(job.config, job.traced.result, &job.traced.trace);
  };
  py::class_<Job, Held>(module, "Job")
      .def_readonly("missing", &Job::missing)
      .def("json", json, WithoutGil())
      .def("events", [](const Job& job) { return job.events; })
      .def("csv", csv)
      .def("warnings", [](const Job& job) { return warnings_of(job.config); })
      .def("html", html, WithoutGil())
      .def("inputs", [](const Job& job) { return job.config.files_read; })
      .def("columns", &solution_columns)
      .def("sheets", &sheets)
      .def("workbook", &workbook)
      .def("source_rows", &source_rows);
  module.def("solve", solve, WithoutGil());
}

}  // namespace normpack::python
