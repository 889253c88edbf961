#include "command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <map>

#include "normpack/normpack.hpp"

namespace normpack::tool {
namespace {

// CLI11 would wrap a negative number round.
std::string no_minus(const std::string& text) {
  return text.find('-') == std::string::npos ? "" : "it cannot be negative";
}

// CLI11 would read an empty text as no value.
CLI::Option* add_file_option(CLI::App& command, const std::string& name,
                             std::optional<std::string>& file, const std::string& help) {
  return command
      .add_option_function<std::string>(
          name, [&file](const std::string& given) { file = given; }, help)
      ->type_name("FILE");
}

void add_config_options(CLI::App& command, Request& request) {
  command.add_option("--set", request.overrides, "Override a key, as in solver.time_limit=2")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_flag("--no-config-plugins", request.no_config_plugins,
                   "Refuse a config that names plugins, whose code it would run");
}

void add_config_arguments(CLI::App& command, Request& request, bool is_required = true) {
  command.add_option("CONFIG", request.config, "A YAML file with problem and budgets, or a result")
      ->required(is_required)
      ->type_name("");
  add_config_options(command, request);
}

void add_outputs(CLI::App& command, Request& request, const std::string& output_help) {
  add_file_option(command, "-o,--output", request.output, output_help);
  add_file_option(command, "--report", request.report, "Write a page to look at, as FILE.html");
  command.add_flag_callback(
      "--keep-input", [&request] { request.overrides.emplace_back("plan=keep_input"); },
      "Give plans the input's columns and CSV dialect");
  command.add_flag("-q,--quiet", request.quiet, "Show no progress");
  command.add_flag("--alone", request.alone, "Do not join the other ranks of mpirun or srun");
}

void add_study_outputs(CLI::App& command, Request& request) {
  add_outputs(command, request, "Keep the rows in a CSV file, and resume from it (- for stdout)");
  add_file_option(command, "--solutions", request.solutions, "Keep each row's solution as CSV")
      ->type_name("DIR");
}

CLI::App& add_sweep(CLI::App& app, Request& request) {
  CLI::App& sweep = *app.add_subcommand("sweep", "Solve a config for several values of one key");
  add_config_arguments(sweep, request);
  sweep
      .add_option("--vary", request.variation,
                  "As in budgets.0.limit=100:200:11, or with a list of values")
      ->required()
      ->type_name("KEY=FROM:TO:COUNT");
  add_study_outputs(sweep, request);
  return sweep;
}

CLI::App& add_compare(CLI::App& app, Request& request) {
  CLI::App& compare = *app.add_subcommand("compare", "Run several algorithms on several configs");
  Comparison& comparison = request.comparison;
  compare.add_option("CONFIG", comparison.configs, "YAML files with problem and budgets")
      ->required()
      ->type_name("");
  compare
      .add_option("--algorithm", comparison.algorithms,
                  "A name or a YAML component; repeat it for each")
      ->required()
      ->allow_extra_args(false)
      ->type_name("ALGORITHM");
  compare.add_option("--seeds", comparison.seeds, "Runs of each algorithm on each config")
      ->check(no_minus)
      ->type_name("N")
      ->capture_default_str();
  add_config_options(compare, request);
  add_study_outputs(compare, request);
  return compare;
}

std::string command_names(const CLI::App& app) {
  std::string names;
  for (const CLI::App* command : app.get_subcommands(nullptr)) {
    names += (names.empty() ? "" : ", ") + command->get_name();
  }
  return names;
}

}  // namespace

Request parse_command_line(int argc, const char* const* argv) {
  Request request;
  CLI::App app("Packs the most reward within norm budgets, and bounds the best possible.",
               "normpack");
  app.set_version_flag("--version", "normpack " + std::string(version()),
                       "Print the version and exit");
  app.require_subcommand(0, 1);
  app.footer(
      "Exit status: 0 done, 1 a wrong result or plugin, 2 bad input, 3 a failure, "
      "4 no solution.");

  CLI::App& solve = *app.add_subcommand("solve", "Solve a config");
  add_config_arguments(solve, request);
  add_outputs(solve, request,
              "Write the result as JSON (- for stdout), or the plan as FILE.csv or .xlsx");
  add_file_option(solve, "--checkpoint", request.checkpoint,
                  "Keep the best result so far in a JSON file");
  add_file_option(solve, "--start", request.start,
                  "Start from an earlier result, repaired if need be");
  add_file_option(solve, "--trace", request.trace,
                  "Write each better guess, half and LP, and each slot's calls, as JSON Lines");

  const CLI::App& sweep = add_sweep(app, request);
  const CLI::App& compare = add_compare(app, request);

  CLI::App& check = *app.add_subcommand("check", "Validate a config, and verify a result");
  add_config_arguments(check, request);
  std::string result;
  const CLI::Option* result_option =
      check.add_option("RESULT", result, "A JSON result, or a plan as CSV or a workbook")
          ->type_name("");

  CLI::App& explain = *app.add_subcommand("explain", "Show a config's parts and its guarantee");
  add_config_arguments(explain, request);

  CLI::App& export_model =
      *app.add_subcommand("export", "Write a config's MILP for another solver");
  add_config_arguments(export_model, request);
  export_model.add_option("FILE", request.model, "Ends in .lp or .mps")->required()->type_name("");

  CLI::App& schema = *app.add_subcommand("schema", "Print a JSON Schema of configs, for editors");
  add_config_arguments(schema, request, false);

  CLI::App& list = *app.add_subcommand("list", "Show the loaded components");
  list.add_option("TOPIC", request.topic, "A kind, such as norm, or a component's name")
      ->type_name("");

  CLI::App& example = *app.add_subcommand("example", "Copy an example to start from");
  example.add_option("NAME", request.example, "Leave it out to see them all")->type_name("");
  example.add_option("DIR", request.folder, "The folder for its configs and data")->type_name("");

  CLI::App& new_plugin = *app.add_subcommand("new-plugin", "Write a working plugin to start from");
  new_plugin.add_option("DIR", request.folder, "The project's folder, which names the component")
      ->required()
      ->type_name("");
  new_plugin.add_option("--kind", request.kind, "Required: norm, system, reward or another kind")
      ->type_name("KIND");
  new_plugin.add_option("--language", request.language, "cpp or python")
      ->type_name("NAME")
      ->capture_default_str();

  CLI::App& test_plugin =
      *app.add_subcommand("test-plugin", "Try a plugin's promises on small cases");
  test_plugin.add_option("LIBRARY", request.library, "A plugin's .so or .py file")
      ->required()
      ->type_name("");
  test_plugin.add_option("--seed", request.effort.seed, "Decides the cases")
      ->check(no_minus)
      ->type_name("N")
      ->capture_default_str();
  test_plugin.add_option("--rounds", request.effort.rounds, "Cases for each sample")
      ->check(no_minus)
      ->type_name("N")
      ->capture_default_str();

  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& call) {
    request.text = std::string(call.what()) + "\n";
    return request;
  } catch (const CLI::CallForHelp&) {
    request.text = app.help();
    return request;
  } catch (const CLI::ExtrasError&) {
    const std::vector<std::string> extras = app.remaining(true);
    const std::string word = extras.empty() ? "" : extras.front();
    if (app.get_subcommands().empty() && !word.starts_with('-')) {
      throw InputError("unknown command '" + word + "'; expected " + command_names(app));
    }
    throw InputError(
        "'" + word +
        "' was not expected; config keys go through --set, as in --set solver.time_limit=3\n\n" +
        app.help());
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "\n\n" + app.help());
  }

  if (app.get_subcommands().empty()) throw InputError("name a command\n\n" + app.help());
  const std::map<const CLI::App*, Request::Command> commands{
      {&solve, Request::Command::solve},           {&sweep, Request::Command::sweep},
      {&compare, Request::Command::compare},       {&check, Request::Command::check},
      {&explain, Request::Command::explain},       {&export_model, Request::Command::export_model},
      {&schema, Request::Command::schema},         {&list, Request::Command::list},
      {&new_plugin, Request::Command::new_plugin}, {&test_plugin, Request::Command::test_plugin},
      {&example, Request::Command::example}};
  request.command = commands.at(app.get_subcommands().front());
  if (result_option->count() > 0) request.result = result;
  return request;
}

}  // namespace normpack::tool
