#include <fmt/core.h>

#include <cstdint>
#include <exception>
#include <new>
#include <optional>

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

Result solve_in_view(const Config& config, RunControl control, bool quiet) {
  std::optional<ProgressDisplay> display;
  if (!quiet) {
    control.on_progress = [shown = &display.emplace(control.start)](const Progress& progress) {
      shown->update(progress);
    };
  }
  return solve(*config.problem, *config.algorithm, config.options, control);
}

// The work is not lost if the file cannot be written after all.
void save(const OutputFile& file, const std::string& text) {
  try {
    file.write(text);
  } catch (const RunError& error) {
    print(text);
    throw RunError(std::string(error.what()) + "; the result went to stdout instead");
  }
}

Exit solve_command(Registry& registry, const Request& request, Clock::time_point start) {
  const RunControl control{.start = start, .cancel = catch_stop_signals()};
  registry.load_standard_plugins();
  const Config config =
      load_config(registry, request.config, {.overrides = request.overrides, .control = &control});
  const bool to_stdout = request.output == "-";
  std::optional<OutputFile> file;
  if (request.output && !to_stdout) file.emplace(*request.output, config.files_read);

  const Result result = solve_in_view(config, control, request.quiet);
  if (result.failure) log_error("the algorithm failed: " + *result.failure);

  const Problem& problem = *config.problem;
  if (file && request.output) {
    save(*file, format_of(*request.output) == ResultFormat::csv
                    ? solution_csv(problem, result.solution)
                    : result_json(config, result));
  }
  print(to_stdout ? result_json(config, result) : summary_of(problem, result));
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
