#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "checkpoint.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "normpack/output_file.hpp"
#include "normpack/plan_files.hpp"
#include "normpack/result_files.hpp"
#include "normpack/trace.hpp"
#include "normpack/usage.hpp"
#include "outputs.hpp"
#include "progress_display.hpp"
#include "ranks.hpp"
#include "report/report.hpp"
#include "signals.hpp"
#include "summary.hpp"

namespace normpack::tool {
namespace {

// `events`, unless it is null, gets the lines of the trace.
TracedResult solve_in_view(const Config& config, RunControl control, bool quiet,
                           std::optional<Checkpoint>& checkpoint, std::string* events,
                           Messenger* ranks) {
  std::optional<ProgressDisplay> display;
  if (!quiet) display.emplace(control.start.value_or(Clock::now()), report::Sense(*config.problem));
  control.on_progress = [&](const Progress& progress) {
    if (display) display->update(progress);
    if (checkpoint) checkpoint->keep_bound(progress);
  };
  if (checkpoint) control.on_solution = std::bind_front(&Checkpoint::keep_solution, &*checkpoint);
  const auto keep_event = [&](const TraceEvent& event) {
    if (events != nullptr) *events += event_json(event);
  };
  return solve_traced(config, control, keep_event, ranks);
}

using TextMaker = std::function<std::string()>;

// The work is not lost if the file cannot be made or written after all.
void save(const OutputFile& file, const TextMaker& text, const TextMaker& json) {
  try {
    file.write(text());
  } catch (const std::runtime_error& error) {
    print(json());
    throw RunError(std::string(error.what()) + "; the result went to stdout instead");
  }
}

// Null unless the name asks for a workbook. One that promises what cannot be written is refused.
std::shared_ptr<const SheetWriter> output_writer(const Registry& registry, const Config& config,
                                                 const std::string& path) {
  if (auto writer = sheet_writer_for(config, path)) return writer;
  std::vector<std::string> endings{".json", ".csv"};
  for (const Registry::Entry* entry : registry.entries()) {
    const Description& format = entry->description;
    if (entry->kind != TableFormat::kind ||
        std::ranges::any_of(format.parameters, &Parameter::is_required))
      continue;
    if (registry.make<TableFormat>(Value::scalar(format.name))->capability<SheetWriter>() !=
        nullptr) {
      endings.push_back("." + format.name);
    }
  }
  refuse_other_formats(path, "the result", endings);
  return nullptr;
}

Config read_for_run(Registry& registry, const Request& request, const RunControl& control) {
  const ReadingGrace grace;
  return requested_config(registry, request, &control);
}

Solution earlier_solution(const Config& config, const std::string& path) {
  EarlierSolution earlier = read_earlier_solution(config, path);
  if (earlier.missing > 0) {
    log_error(fmt::format("warning: {}: the config no longer has {} of its {} choices", path,
                          earlier.missing, earlier.missing + earlier.solution.items.size()));
  }
  return std::move(earlier.solution);
}

}  // namespace

Exit solve_command(Registry& registry, const Request& request, Clock::time_point start) {
  RunControl control{.start = start, .cancel = catch_stop_signals()};
  const std::shared_ptr<Messenger> ranks = join_ranks(request);
  const Config config = read_for_run(registry, request, control);
  if (ranks && ranks->rank() != 0) {
    static_cast<void>(solve(config, *ranks, control));  // rank 0 reports its failure too
    return Exit::done;
  }
  for (const std::string& change : changed_tables(config)) log_error("warning: " + change);
  const bool to_stdout = request.output == "-";
  std::optional<OutputFile> file;
  if (request.output && !to_stdout) file.emplace(*request.output, config.files_read);
  const std::shared_ptr<const SheetWriter> sheets =
      file ? output_writer(registry, config, request.output.value_or("")) : nullptr;
  std::vector<std::string> inputs = config.files_read;
  if (request.start) inputs.push_back(*request.start);
  const std::optional<OutputFile> page = report_file(request, inputs);
  const std::optional<OutputFile> trace = trace_file(request, inputs);
  if (request.start) control.first_solution = earlier_solution(config, *request.start);
  std::optional<Checkpoint> checkpoint;
  if (request.checkpoint) checkpoint.emplace(*request.checkpoint, config);

  std::string events;
  const TracedResult traced = solve_in_view(config, control, request.quiet, checkpoint,
                                            trace ? &events : nullptr, ranks.get());
  const Result& result = traced.result;
  if (result.failure) log_error("the algorithm failed: " + *result.failure);

  const Problem& problem = *config.problem;
  std::string written;
  const auto json = [&]() -> const std::string& {
    if (written.empty()) written = without_control_codes(traced_result_json(config, traced));
    return written;
  };
  // First, so that the output has the last word if the two are one file.
  if (checkpoint) checkpoint->finish(json());
  const auto output = [&] {
    if (sheets) return sheets->write(result_sheets(config, result));
    const bool is_csv = format_of(request.output.value_or("")) == ResultFormat::csv;
    return is_csv ? plan_csv(config, result.solution) : json();
  };
  if (file) save(*file, output, json);
  if (page) save(*page, [&] { return report::result_page(config, result, &traced.trace); }, json);
  if (trace) save(*trace, [&] { return without_control_codes(events); }, json);
  print(to_stdout ? json() : summary_of(problem, result));
  if (result.failure) return Exit::failure;
  return has_solution(result) ? Exit::done : Exit::no_solution;
}

}  // namespace normpack::tool
