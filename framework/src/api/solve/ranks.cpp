#include <algorithm>
#include <filesystem>

#include "api/solve/fingerprint.hpp"
#include "api/solve/solve_with_ranks.hpp"
#include "base/failure.hpp"
#include "host/registry/plugin_host.hpp"
#include "normpack/errors.hpp"
#include "normpack/messenger.hpp"
#include "parallel/rank_links.hpp"

namespace normpack {

// Messengers lie apart from the other plugins, so that a plain run does not load their libraries.
std::shared_ptr<Messenger> start_messenger() {
  const std::string folder = host::standard_plugin_folder() + "/messengers";
  std::error_code ignored;
  if (!std::filesystem::is_directory(folder, ignored) || host::libraries_at(folder).empty()) {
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
  parallel::Ranks pool{
      .messenger = &ranks,
      .is_thread_safe = std::ranges::all_of(config.parts, &WiredPart::thread_safe)};
  Result result;
  try {
    pool.fingerprint = api::fingerprint_of(config);
    result =
        api::solve_with_ranks(*config.problem, *config.algorithm, config.options, control, &pool);
  } catch (...) {
    if (!pool.has_started) parallel::report_failed_start(pool, base::current_failure());
    throw;
  }
  if (!pool.has_started)
    parallel::report_failed_start(pool, result.failure.value_or("a rank could not start"));
  return result;
}

}  // namespace normpack
