#include "normpack/config.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <iterator>
#include <utility>

#include "api/config/budgets.hpp"
#include "api/config/config_text.hpp"
#include "api/config/overrides.hpp"
#include "api/config/report_section.hpp"
#include "api/config/rule_list.hpp"
#include "api/config/run_settings.hpp"
#include "api/config/sections.hpp"
#include "api/results/earlier_solution.hpp"
#include "api/results/plan_formats.hpp"
#include "api/results/table_hashes.hpp"
#include "base/deadline.hpp"
#include "host/columns/where.hpp"
#include "host/registry/argument_state.hpp"
#include "host/registry/bound_algorithm.hpp"
#include "io/files/read_file.hpp"
#include "io/files/reading_scope.hpp"
#include "io/text/wording.hpp"
#include "model/derived_rewards.hpp"
#include "model/model.hpp"
#include "model/scales.hpp"
#include "normpack/oracles/milp_solver.hpp"
#include "normpack/rule.hpp"
#include "normpack/work_limit.hpp"

namespace normpack {
namespace {

namespace fs = std::filesystem;

using Shape = Value::Shape;

void load_plugins(Registry& registry, const Value& paths, const Context& context, bool is_allowed) {
  if (paths.shape == Shape::empty) return;
  for (const Value& path : host::one_or_more(paths)) {
    if (path.text.empty()) io::reject_value(path, "the path of a plugin library or of a folder");
    if (!is_allowed) {
      throw InputError(path.where,
                       fmt::format("the config would run the code in {}, and plugins from configs "
                                   "are not allowed here",
                                   io::in_quotes(path.text)));
    }
    try {
      registry.load(io::resolve(path.text, context));
    } catch (const InputError& error) {
      throw InputError(path.where, error.what());
    }
  }
}

// Reading may use part of the overrun that the limit allows, for a poor answer is better than none.
Stop stop_for_reading(const RunControl* control, double time_limit) {
  if (control == nullptr) return {};
  constexpr double grace = 0.2;
  const Clock::time_point start = control->start.value_or(Clock::now());
  return {.deadline = std::max(base::seconds_after(start, (1.05 * time_limit) + grace),
                               base::seconds_after(Clock::now(), grace)),
          .cancel = control->cancel};
}

void add_libraries(const Registry& registry, std::vector<std::string>& files) {
  for (const Registry::Entry* entry : registry.entries()) {
    const std::string& library = entry->library;
    if (library.starts_with('/') && std::ranges::count(files, library) == 0) {
      files.push_back(library);
    }
  }
}

template <class Interface>
std::shared_ptr<Interface> make_at(std::vector<std::string> path, const Value& value,
                                   const host::Wiring& wiring, host::Record& top) {
  host::Made made = wiring.make(Interface::kind, value);
  top.add(std::move(path), std::move(made.record));
  return std::static_pointer_cast<Interface>(made.component);
}

host::Made make_problem(const host::Wiring& wiring, const Value& written,
                        const io::WantedColumns& wanted) {
  io::ColumnScope scope(wanted);  // NOLINT(misc-const-correctness): reading writes to it
  host::Made made = wiring.make(Problem::kind, written);
  if (!std::ranges::all_of(static_cast<const Problem&>(*made.component).budgets, view_of)) {
    scope.require_sizes();
  }
  return made;
}

// With an objective, only a floor needs one.
std::shared_ptr<const Reward> make_reward(const Problem& problem, const Arguments& top,
                                          const host::Wiring& wiring, host::Record& record) {
  const Objective* brought = objective_of(problem);
  const bool is_needed = top.has("minimize") ? top.has("reward_at_least")
                                             : brought == nullptr || brought->reward_at_least;
  if (!is_needed && !top.has("reward")) {
    return model::listed_rewards(std::vector<double>(problem.sizes.size()));
  }
  // A problem type may bring a reward in place of the column that the default one reads.
  if (!top.has("reward") && problem.reward && brought == nullptr &&
      !problem.table.has_column("reward")) {
    return problem.reward;
  }
  return make_at<Reward>({"reward"}, top.value("reward"), wiring, record);
}

void add_objective(Problem& problem, std::vector<Objective::Term> terms, const Arguments& top) {
  Objective objective{std::move(terms)};
  if (top.has("reward_at_least")) objective.reward_at_least = top.number("reward_at_least");
  if (!top.has("minimize")) objective.reward_at_least = objective_of(problem)->reward_at_least;
  const auto asks_for_something = [](const NamedRule& rule) {
    return !broken_rows(*rule.stated, {}).empty();
  };
  if (!problem.fleet && !objective.reward_at_least &&
      std::ranges::none_of(rules_of(problem), asks_for_something)) {
    top.reject("minimize",
               "nothing need be taken, so the least is 0; add reward_at_least, or a rule that asks "
               "for something, such as require or total with at_least");
  }
  set_objective(problem, std::move(objective));
}

void limit_work(Config& config, const Arguments& solver) {
  if (!solver.has("work_limit") || solver.number("work_limit") >= 0x1p64) return;
  const auto refuse = [&](const WiredPart& part) {
    solver.reject(
        "work_limit",
        fmt::format("{} at {} does not count its work, so only solver.time_limit can stop it",
                    io::in_quotes(part.name), part.key));
  };
  if (config.algorithm->capability<CountsWork>() == nullptr) {
    refuse(*std::ranges::find(config.parts, "solver.algorithm", &WiredPart::key));
  }
  // One call of a MILP solver may take for ever. The message names the part that calls it.
  for (auto milp = config.parts.begin(); milp != config.parts.end(); ++milp) {
    if (milp->kind != MilpSolver::kind) continue;
    const WiredPart& caller =
        *std::find_if(std::reverse_iterator(milp), config.parts.rend(),
                      [&](const WiredPart& part) { return part.depth < milp->depth; });
    const bool is_metered = caller.kind == Algorithm::kind && caller.name == "auto";
    if (!is_metered) refuse(caller);
  }
  config.algorithm =
      with_work_limit(config.algorithm, static_cast<std::uint64_t>(solver.number("work_limit")));
}

void read_guide(const Config& config, const Arguments& solver, const Context& context,
                api::RunSettings& settings) {
  const WiredPart& algorithm =
      *std::ranges::find(config.parts, "solver.algorithm", &WiredPart::key);
  const Value& written = solver.value("guide");
  const Location& where = written.where;
  if (written.text.empty()) io::reject_value(written, "the path of a result or a CSV solution");
  if (algorithm.written.find("order") == nullptr) {
    throw Unsuitable(where,
                     fmt::format("{} makes no guesses, so it takes no guide; --start gives it a "
                                 "first solution",
                                 io::in_quotes(algorithm.name)));
  }
  const std::string path = io::resolve(written.text, context);
  EarlierSolution guide =
      api::earlier_solution_in(config, io::read_file(path, where, context, io::Content::result),
                               path, "guide", settings.formats);
  if (guide.missing > 0) {
    settings.warnings.push_back(
        fmt::format("solver.guide: {} of its {} choices are not in the config", guide.missing,
                    guide.missing + guide.solution.items.size()));
  }
  if (guide.solution.items.empty()) settings.warnings.emplace_back("solver.guide: it is empty");
  if (!model::Model(*config.problem).faults(guide.solution, 1).empty()) {
    settings.warnings.emplace_back("solver.guide: it is not feasible, so a part of it is followed");
  }
  settings.guide = std::make_shared<const Solution>(std::move(guide.solution));
}

// It is for editors alone.
void drop_schema_key(Value& tree) {
  const auto key = std::ranges::find(tree.keys, "$schema");
  if (key == tree.keys.end()) return;
  tree.children.erase(tree.children.begin() + (key - tree.keys.begin()));
  tree.keys.erase(key);
}

// `file` is empty for a config in memory.
Config wire(Registry& registry, Value tree, const std::string& file, const ConfigOptions& options,
            const std::vector<io::FileHash>& recorded = {}) {
  if (tree.shape != Shape::map) io::reject_value(tree, "a config: a map with problem and budgets");
  const fs::path home = fs::path(file).parent_path();
  api::apply_overrides(tree, registry, home, options);
  drop_schema_key(tree);
  Config config;
  Context context{.files_read = &config.files_read, .tables = &options.tables};
  std::vector<std::string> warnings;
  host::Wiring wiring(registry, context);
  wiring.warnings = &warnings;
  const io::ReadingScope scope(context, "reading the tables");
  io::FileHashes hashes;  // NOLINT(misc-const-correctness): reading writes to it

  // The small sections come first, so that a slip in them shows before a large table is read.
  const std::vector<Parameter> top_keys = api::top_level_keys();
  const Arguments::State top_state(wiring, tree, top_keys);
  const Arguments top(top_state);
  const std::vector<Parameter> keys = api::solver_keys();
  const Arguments::State solver_state(wiring, top.value("solver"), keys);
  const Arguments solver(solver_state);
  config.options = api::read_solver_options(solver);
  const api::ReportSection report(wiring, top);
  context.folder = top.has("folder") ? home / top.text("folder") : home;
  load_plugins(registry, top.value("plugins"), context, options.allow_plugins);
  context.stop = stop_for_reading(options.control, config.options.time_limit);
  if (top.has("reward_at_least") && !top.has("minimize")) {
    top.reject("reward_at_least", "it goes with the key minimize; add that, or drop this one");
  }
  // Only an override may empty it, which is how one drops it.
  if (const Value* terms = tree.find("minimize");
      terms != nullptr && terms->shape == Shape::empty && terms->where.file != "--set") {
    io::reject_value(*terms,
                     fmt::format("{}; to maximise the reward, drop the key", api::term_list));
  }
  host::Record record;
  const api::RuleList rules(wiring, top.value("rules"));
  api::BudgetList budgets(wiring, top, rules.wanted_columns());

  host::Made made =
      make_problem(wiring, top.value("problem"), report.added_to(budgets.wanted_columns()));
  const auto problem = std::static_pointer_cast<Problem>(made.component);
  budgets.read_views(*problem, top, record);
  record.add({"problem"}, std::move(made.record));
  context.problem = problem.get();
  // A reward that reads the sizes sees the column `size`, whichever vector takes its place.
  problem->reward = make_reward(*problem, top, wiring, record);
  std::vector<Objective::Term> terms = budgets.add_to(*problem);
  rules.add_to(*problem, record);
  if (!terms.empty()) add_objective(*problem, std::move(terms), top);
  if (auto fault = model::fault_in_scales(*problem)) {
    if (objective_of(*problem) != nullptr) throw InputError(*fault);
    warnings.push_back(std::move(*fault));  // an algorithm that needs no multipliers may serve
  }
  report.check_names(*problem);
  config.problem = problem;
  config.algorithm = host::bound_to(
      *problem,
      make_at<Algorithm>({"solver", "algorithm"}, solver.value("algorithm"), wiring, record));

  add_libraries(registry, config.files_read);
  api::RunSettings settings{.warnings = std::move(warnings), .config_file = file};
  settings.formats = api::lasting_formats(registry);
  record.list_parts("", 0, config.parts, settings.parts);
  limit_work(config, solver);
  if (!std::ranges::all_of(config.parts, &WiredPart::thread_safe)) config.options.threads = 1;
  Value sections = top_state.filled_in();
  sections.set("solver", solver_state.filled_in());
  sections.set("folder", Value::scalar(context.folder.empty() ? fs::current_path()
                                                              : fs::absolute(context.folder)));
  config.resolved = record.with_slots_filled(std::move(sections));
  if (solver.has("guide")) read_guide(config, solver, context, settings);
  settings.tables = hashes.all();
  settings.changed_tables = api::changes_between(recorded, settings.tables, config);
  std::ranges::copy(settings.changed_tables, std::back_inserter(settings.warnings));
  config.algorithm = api::with_settings(config.algorithm, std::move(settings));
  return config;
}

}  // namespace

Config make_config(Registry& registry, const Value& config, const ConfigOptions& options) {
  return wire(registry, config, {}, options);
}

Config load_config(Registry& registry, const std::string& path, const ConfigOptions& options) {
  Context context;
  if (options.control != nullptr) context.stop.cancel = options.control->cancel;
  const io::ReadingScope scope(context, fmt::format("reading '{}'", path));
  std::vector<io::FileHash> recorded;
  Value tree =
      api::parse_config(io::read_file(path, {}, context, io::Content::config), path, &recorded);
  Config config = wire(registry, std::move(tree), path, options, recorded);
  config.files_read.push_back(path);
  return config;
}

Result solve(const Config& config, const RunControl& control) {
  if (!config.problem || !config.algorithm) {
    throw InputError("this config has no problem or no algorithm; get one from make_config");
  }
  return solve(*config.problem, *config.algorithm, config.options, control);
}

}  // namespace normpack
