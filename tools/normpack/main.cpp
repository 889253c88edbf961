#include <exception>
#include <new>
#include <string>
#include <string_view>

#include "commands.hpp"
#include "console.hpp"
#include "example.hpp"
#include "explanation.hpp"
#include "listing.hpp"
#include "new_plugin.hpp"
#include "signals.hpp"

namespace normpack::tool {
namespace {

// A config adds the plugins that it names.
std::string requested_schema(Registry& registry, const Request& request) {
  if (request.config.empty()) {
    registry.load_standard_plugins();
  } else {
    static_cast<void>(requested_config(registry, request));
  }
  return config_schema(registry);
}

Exit carry_out(const Request& request, Clock::time_point start) {
  Registry registry;
  switch (request.command) {
    case Request::Command::solve:
      return solve_command(registry, request, start);
    case Request::Command::sweep:
      return sweep_command(registry, request);
    case Request::Command::compare:
      return compare_command(registry, request);
    case Request::Command::check:
      return check_command(registry, request);
    case Request::Command::export_model:
      return export_command(registry, request);
    case Request::Command::test_plugin:
      return test_plugin_command(registry, request);
    case Request::Command::explain:
      print(explanation_of(requested_config(registry, request)));
      break;
    case Request::Command::schema:
      print(requested_schema(registry, request));
      break;
    case Request::Command::list:
      registry.load_standard_plugins();
      print(listing_of(registry, request.topic));
      break;
    case Request::Command::example:
      print(copy_example(request.example, request.folder));
      break;
    case Request::Command::new_plugin:
      registry.load_standard_plugins();
      print(write_plugin_project(registry, request.folder, request.kind, request.language));
      break;
    case Request::Command::print:
      print(request.text);
      break;
  }
  return Exit::done;
}

// The framework knows no plugin's name, and so cannot tell one that was not built from a slip.
std::string with_plugin_advice(std::string message) {
  for (const std::string_view kind : {"algorithm", "lp_solver", "milp_solver"}) {
    if (message.find("unknown " + std::string(kind) + " 'highs'") == std::string::npos) continue;
    message +=
        ". 'highs' comes with an optional plugin, for slots such as {type: milp, solver: highs}. "
        "That is built if CMake finds HiGHS 1.15 or later; see install.md in the manual";
  }
  return message;
}

Exit run(int argc, const char* const* argv) {
  const Clock::time_point start = Clock::now();
  ignore_write_signals();
  try {
    return carry_out(parse_command_line(argc, argv), start);
  } catch (const InputError& error) {
    log_error(with_plugin_advice(error.what()));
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
