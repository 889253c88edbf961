#include <fmt/core.h>

#include <cstdint>
#include <exception>
#include <functional>
#include <new>
#include <optional>

#include "checkpoint.hpp"
#include "command_line.hpp"
#include "console.hpp"
#include "listing.hpp"
#include "new_plugin.hpp"
#include "normpack/config.hpp"
#include "normpack/output_file.hpp"
#include "normpack/result_files.hpp"
#include "progress_display.hpp"
#include "signals.hpp"
#include "summary.hpp"

namespace normpack::tool {
namespace {

enum class Exit : std::uint8_t { done = 0, wrong_result = 1, bad_input = 2, failure = 3 };

Result solve_in_view(const Config& config, RunControl control, bool quiet,
                     std::optional<Checkpoint>& checkpoint) {
  std::optional<ProgressDisplay> display;
  if (!quiet) display.emplace(control.start);
  control.on_progress = [&](const Progress& progress) {
    if (display) display->update(progress);
    if (checkpoint) checkpoint->keep_bound(progress);
  };
  if (checkpoint) control.on_solution = std::bind_front(&Checkpoint::keep_solution, &*checkpoint);
  return solve(*config.problem, *config.algorithm, config.options, control);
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
  registry.load_standard_plugins();
  return load_config(registry, request.config,
                     {.overrides = request.overrides, .control = &control});
}

Exit solve_command(Registry& registry, const Request& request, Clock::time_point start) {
  const RunControl control{.start = start, .cancel = catch_stop_signals()};
  const Config config = read_for_run(registry, request, control);
  const bool to_stdout = request.output == "-";
  std::optional<OutputFile> file;
  if (request.output && !to_stdout) file.emplace(*request.output, config.files_read);
  std::optional<Checkpoint> checkpoint;
  if (request.checkpoint) checkpoint.emplace(*request.checkpoint, config);

  const Result result = solve_in_view(config, control, request.quiet, checkpoint);
  if (result.failure) log_error("the algorithm failed: " + *result.failure);

  const Problem& problem = *config.problem;
  std::string written;
  const auto json = [&]() -> const std::string& {
    if (written.empty()) written = without_control_codes(result_json(config, result));
    return written;
  };
  // First, so that the output has the last word if the two are one file.
  if (checkpoint) checkpoint->finish(json());
  if (file && request.output) {
    save(*file,
         format_of(*request.output) == ResultFormat::csv ? solution_csv(problem, result.solution)
                                                         : json(),
         json);
  }
  print(to_stdout ? json() : summary_of(problem, result));
  return result.failure ? Exit::failure : Exit::done;
}

Exit check_command(Registry& registry, const Request& request) {
  registry.load_standard_plugins();
  const Config config = load_config(registry, request.config, {.overrides = request.overrides});
  const Problem& problem = *config.problem;
  if (!request.result) {
    print(fmt::format("{} is valid ({}, budgets: {})\n", request.config, size_of(problem),
                      problem.budgets.size()));
    return Exit::done;
  }

  const Verdict verdict = check_result(config, *request.result);
  if (verdict.faults.empty()) {
    const std::string within = verdict.violation
                                   ? "every limit x the violation " + figure(*verdict.violation)
                                   : "every budget";
    print(fmt::format("{} is right: it is within {} and earns {}\n", *request.result, within,
                      figure(verdict.reward)));
    return Exit::done;
  }
  constexpr std::size_t most_shown = 20;
  std::string text = *request.result + " is wrong:\n";
  for (std::size_t i = 0; i < verdict.faults.size() && i < most_shown; ++i) {
    text += "  " + verdict.faults[i] + "\n";
  }
  if (verdict.faults.size() > most_shown) {
    text += fmt::format("  and {} more\n", verdict.faults.size() - most_shown);
  }
  print(text);
  return Exit::wrong_result;
}

Exit carry_out(const Request& request, Clock::time_point start) {
  Registry registry;
  switch (request.command) {
    case Request::Command::solve:
      return solve_command(registry, request, start);
    case Request::Command::check:
      return check_command(registry, request);
    case Request::Command::list:
      registry.load_standard_plugins();
      print(listing_of(registry, request.topic));
      break;
    case Request::Command::new_plugin:
      registry.load_standard_plugins();
      print(write_plugin_project(registry, request.folder, request.kind));
      break;
    case Request::Command::print:
      print(request.text);
      break;
  }
  return Exit::done;
}

Exit run(int argc, const char* const* argv) {
  const Clock::time_point start = Clock::now();
  ignore_write_signals();
  try {
    return carry_out(parse_command_line(argc, argv), start);
  } catch (const InputError& error) {
    log_error(error.what());
    return Exit::bad_input;
  } catch (const std::bad_alloc&) {
    log_error("out of memory");
  } catch (const std::exception& error) {
    log_error(error.what());
  } catch (...) {
    log_error("a plugin threw something that is not a std::exception");
  }
  return Exit::failure;
}

}  // namespace
}  // namespace normpack::tool

int main(int argc, char** argv) { return static_cast<int>(normpack::tool::run(argc, argv)); }
