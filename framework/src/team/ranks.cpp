#include <algorithm>
#include <filesystem>

#include "normpack/errors.hpp"
#include "normpack/messenger.hpp"
#include "registry/plugin_host.hpp"
#include "run/failure.hpp"
#include "run/solve_with_ranks.hpp"
#include "team/fingerprint.hpp"
#include "team/rank_links.hpp"

namespace normpack {

// Messengers lie apart from the other plugins, so that a plain run does not load their libraries.
std::shared_ptr<Messenger> start_messenger() {
  const std::string folder = standard_plugin_folder() + "/messengers";
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored) || libraries_at(folder).empty()) {
    throw InputError("this normpack cannot run on several ranks: there is no plugin in " + folder +
                     "; build it again where MPI is installed");
  }
  Registry registry;
  registry.load(folder);
  return registry.make<Messenger>({});
}

Result solve(const Config& config, Messenger& ranks, const RunControl& control) {
  if (ranks.rank_count() == 1 || !config.problem || !config.algorithm)
    return solve(config, control);
  Ranks team{.messenger = &ranks,
             .is_thread_safe = std::ranges::all_of(config.parts, &WiredPart::thread_safe)};
  Result result;
  try {
    team.fingerprint = fingerprint_of(config);
    result = solve_with_ranks(*config.problem, *config.algorithm, config.options, control, &team);
  } catch (...) {
    if (!team.have_met) excuse(team, current_failure());
    throw;
  }
  if (!team.have_met) excuse(team, result.failure.value_or("a rank could not start"));
  return result;
}

}  // namespace normpack
