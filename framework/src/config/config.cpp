#include "normpack/config.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <span>
#include <utility>

#include "config/overrides.hpp"
#include "files/read_file.hpp"
#include "model/exactness.hpp"
#include "registry/argument_state.hpp"
#include "text/wording.hpp"

namespace normpack {
namespace {

using Shape = Value::Shape;

constexpr const char* budget_list = "a list of one or more budgets, each {name, norm, limit}";

std::vector<Parameter> top_level_keys() {
  return {Parameter::component("problem", Problem::kind, "what is to be packed"),
          Parameter::any("budgets", budget_list, "the limits on what is chosen"),
          Parameter::slot("reward", Reward::kind, "what a solution earns"),
          Parameter::any("solver", "a map", "the algorithm and when to stop").optional(),
          Parameter::any("plugins", "a list of paths", "more libraries or folders").optional(),
          Parameter::any("folder", "a path", "where relative paths start").optional()};
}

std::vector<Parameter> budget_keys() {
  return {Parameter::text("name", "what results call it").optional(),
          Parameter::component("norm", Norm::kind, "how the sizes are measured"),
          Parameter::number("limit", "the most that the norm may be").at_least(0)};
}

std::vector<Parameter> solver_keys() {
  const SolverOptions usual;
  const auto with_default = [](const Parameter& key, auto value) {
    return key.by_default(fmt::format("{}", value));
  };
  return {Parameter::slot("algorithm", Algorithm::kind, "how to solve"),
          with_default(Parameter::number("time_limit", "seconds").at_least(0).or_infinity(),
                       usual.time_limit),
          with_default(Parameter::number("gap", "when to stop").at_least(0).at_most(1), usual.gap),
          with_default(Parameter::number("epsilon", "accuracy").above(0).at_most(1), usual.epsilon),
          with_default(Parameter::integer("threads", "0 for all").at_least(0), 0),
          with_default(Parameter::integer("seed", "of random choices").at_least(0), usual.seed)};
}

void load_plugins(Registry& registry, const Value& paths, const Context& context) {
  if (paths.shape == Shape::empty) return;
  for (const Value& path :
       paths.shape == Shape::list ? std::span(paths.children) : std::span(&paths, 1)) {
    if (path.text.empty()) reject_value(path, "the path of a plugin library or of a folder");
    try {
      registry.load(resolve(path.text, context));
    } catch (const InputError& error) {
      throw InputError(path.where, error.what());
    }
  }
}

// An unnamed budget goes by its norm, with a number if that name is taken.
void name_the_unnamed(std::vector<Budget>& budgets, const Value& list,
                      std::set<std::string> taken) {
  for (std::size_t i = 0; i < budgets.size(); ++i) {
    if (!budgets[i].name.empty()) continue;
    const Value& norm = *list.children[i].find("norm");
    const std::string& type = norm.shape == Shape::map ? norm.find("type")->text : norm.text;
    std::string name = type;
    for (int number = 2; !taken.insert(name).second; ++number) {
      name = fmt::format("{} {}", type, number);
    }
    budgets[i].name = name;
  }
}

std::vector<Budget> read_budgets(const Wiring& wiring, const Value& list) {
  if (list.shape != Shape::list || list.children.empty()) reject_value(list, budget_list);
  const std::vector<Parameter> keys = budget_keys();
  std::vector<Budget> budgets;
  std::set<std::string> names;
  for (const Value& entry : list.children) {
    const Arguments::State state(wiring, entry, keys);
    const Arguments budget(state);
    const std::string name = budget.has("name") ? budget.text("name") : "";
    if (!name.empty() && !names.insert(name).second) {
      budget.reject("name", "an earlier budget is also named " + in_quotes(name));
    }
    budgets.push_back({name, budget.component<Norm>("norm"), budget.number("limit")});
  }
  name_the_unnamed(budgets, list, std::move(names));
  return budgets;
}

void require_exact_sums(const Problem& problem, const Value& list) {
  for (std::size_t i = 0; i < problem.budgets.size(); ++i) {
    if (compares_exactly(problem, problem.budgets[i])) continue;
    reject_value(*list.children[i].find("limit"),
                 "a limit below 2^53, past which whole sizes cannot be summed exactly; give the "
                 "sizes in a larger unit");
  }
}

SolverOptions read_options(const Arguments& solver) {
  return {.time_limit = solver.number("time_limit"),
          .gap = solver.number("gap"),
          .epsilon = solver.number("epsilon"),
          .threads = static_cast<std::size_t>(solver.integer("threads")),
          .seed = static_cast<std::uint64_t>(solver.integer("seed"))};
}

}  // namespace

Config make_config(Registry& registry, const Value& written, const ConfigOptions& options) {
  Value config = written;
  for (const std::string& assignment : options.overrides) apply_override(config, assignment);
  std::vector<std::string> files_read;
  const Value* folder = config.find("folder");
  Context context{.folder = folder != nullptr ? folder->text : "", .files_read = &files_read};
  if (options.control != nullptr) context.stop.cancel = options.control->cancel;
  const Wiring wiring(registry, context);

  // The small sections come first, so that a slip in them shows before a large table is read.
  const std::vector<Parameter> top_keys = top_level_keys();
  const Arguments::State top_state(wiring, config, top_keys);
  const Arguments top(top_state);
  const std::vector<Parameter> keys = solver_keys();
  const Arguments::State solver_state(wiring, top.value("solver"), keys);
  const Arguments solver(solver_state);
  load_plugins(registry, top.value("plugins"), context);
  std::vector<Budget> budgets = read_budgets(wiring, top.value("budgets"));

  const auto problem = registry.make<Problem>(top.value("problem"), context);
  problem->budgets = std::move(budgets);
  require_exact_sums(*problem, top.value("budgets"));
  context.problem = problem.get();
  problem->reward = registry.make<Reward>(top.value("reward"), context);
  const auto algorithm = registry.make<Algorithm>(solver.value("algorithm"), context);

  for (const Registry::Entry* entry : registry.entries()) {
    const std::string& library = entry->library;
    if (library.starts_with('/') && std::ranges::count(files_read, library) == 0) {
      files_read.push_back(library);
    }
  }
  return {problem, algorithm, read_options(solver), files_read};
}

Config load_config(Registry& registry, const std::string& path, const ConfigOptions& options) {
  Context context;
  if (options.control != nullptr) context.stop.cancel = options.control->cancel;
  Value tree = parse_yaml(read_file(path, {}, context), path);
  if (tree.shape != Shape::map) reject_value(tree, "a config: a map with problem and budgets");
  tree.keys.emplace_back("folder");
  tree.children.push_back({Shape::scalar, std::filesystem::path(path).parent_path(), {}, {}, {}});
  Config config = make_config(registry, tree, options);
  config.files_read.push_back(path);
  return config;
}

}  // namespace normpack
