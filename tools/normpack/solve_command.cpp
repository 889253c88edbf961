#include <fmt/format.h>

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

// The work is not lost if the file cannot be written after all.
void save(const OutputFile& file, const std::string& text,
          const std::function<const std::string&()>& json) {
  try {
    file.write(text);
  } catch (const RunError& error) {
    print(json());
    throw RunError(std::string(error.what()) + "; the result went to stdout instead");
  }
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
  if (request.output) refuse_other_formats(*request.output, "the result", {".json", ".csv"});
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
  if (file && request.output) {
    save(*file,
         format_of(*request.output) == ResultFormat::csv ? plan_csv(config, result.solution)
                                                         : json(),
         json);
  }
  if (page) save(*page, report::result_page(config, result, &traced.trace), json);
  if (trace) save(*trace, without_control_codes(events), json);
  print(to_stdout ? json() : summary_of(problem, result));
  if (result.failure) return Exit::failure;
  return has_solution(result) ? Exit::done : Exit::no_solution;
}

}  // namespace normpack::tool
