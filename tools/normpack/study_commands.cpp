// sweep and compare.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "commands.hpp"
#include "console.hpp"
#include "normpack/output_file.hpp"
#include "normpack/study.hpp"
#include "outputs.hpp"
#include "ranks.hpp"
#include "report/report.hpp"
#include "signals.hpp"
#include "study_summary.hpp"

namespace normpack::tool {
namespace {

std::string run_name(const Sweep& sweep, const StudyRow& row) {
  return sweep.key + "=" + row.label;
}

std::string run_name(const Comparison& /*comparison*/, const StudyRow& row) {
  return fmt::format("{}, {}, seed {}", row.config, row.label, row.seed);
}

std::string page_of(const Sweep& sweep, const std::vector<StudyRow>& rows) {
  return report::sweep_page(sweep, rows);
}

std::string page_of(const Comparison& comparison, const std::vector<StudyRow>& rows) {
  return report::comparison_page(comparison, rows);
}

bool lacks_its_file(const StudyRow& row) { return row.has_figures && row.solution_file.empty(); }

std::string whereabouts(const std::vector<StudyRow>& rows, const std::string& folder) {
  const auto found = std::ranges::count_if(rows, &StudyRow::has_figures);
  const auto missing = std::ranges::count_if(rows, lacks_its_file);
  if (found == 0) return fmt::format("\nNo run has a solution to write to {}\n", folder);
  if (missing == 0) return fmt::format("\nThe solutions are in {}\n", folder);
  return fmt::format("\n{} of the {} solutions could not be written to {}\n", missing, found,
                     folder);
}

StudyOptions study_options(const Request& request) {
  StudyOptions options{.overrides = request.overrides,
                       .allow_plugins = !request.no_config_plugins,
                       .solutions = request.solutions,
                       .cancel = catch_stop_signals(),
                       .on_note = log_error};
  if (request.output) refuse_other_formats(*request.output, "the table", {".csv"});
  if (request.output && !is_a_stream(*request.output)) options.output = request.output;
  if (request.report) options.other_outputs = {*request.report};
  return options;
}

template <class Study>
Exit study_command(Registry& registry, const Request& request, const Study& study) {
  StudyOptions options = study_options(request);
  const std::shared_ptr<Messenger> ranks = join_ranks(request);
  options.ranks = ranks.get();
  const bool writes = !ranks || ranks->rank() == 0;
  if (writes && request.solutions) {
    std::error_code left_to_the_study;  // the report may be meant to lie in that folder
    std::filesystem::create_directories(*request.solutions, left_to_the_study);
  }
  const std::optional<OutputFile> page = writes ? report_file(request, {}) : std::nullopt;
  if (!request.quiet) {
    options.on_row = [&](const StudyRow& row, std::size_t done, std::size_t total) {
      log_text(fmt::format("[{}/{}] {}: {}\n", done, total, on_one_line(run_name(study, row)),
                           outcome_of(row)));
    };
  }
  registry.load_standard_plugins();
  const std::vector<StudyRow> rows = run_study(registry, study, options);
  if (!writes) return Exit::done;

  const std::string table = without_control_codes(study_csv(study, rows));
  if (request.output && request.output != "-") {
    try {
      OutputFile(*request.output, {}).write(study_csv(study, rows));
    } catch (const std::runtime_error& error) {
      print(table);
      throw RunError(std::string(error.what()) + "; the table went to stdout instead");
    }
  }
  print(request.output == "-" ? table : summary_of(study, rows));
  if (request.solutions && request.output != "-") {
    print(whereabouts(rows, on_one_line(*request.solutions)));
  }
  if (page) page->write(page_of(study, rows));
  const auto has_failed = [&](const StudyRow& row) {
    return row.status == "failed" || (options.solutions && lacks_its_file(row));
  };
  return std::ranges::any_of(rows, has_failed) ? Exit::failure : Exit::done;
}

}  // namespace

Exit sweep_command(Registry& registry, const Request& request) {
  return study_command(registry, request, parse_sweep(request.config, request.variation));
}

Exit compare_command(Registry& registry, const Request& request) {
  for (const Registry::Entry* entry : registry.entries(Algorithm::kind)) {
    const std::string& name = entry->description.name;
    std::error_code ignored;
    if (std::ranges::count(request.comparison.configs, name) > 0 &&
        !std::filesystem::exists(name, ignored)) {
      throw InputError(fmt::format("'{}' is no config; repeat --algorithm for each one", name));
    }
  }
  return study_command(registry, request, request.comparison);
}

}  // namespace normpack::tool
