#include "api/config/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <string_view>

#include "io/files/read_file.hpp"
#include "io/table/file_keys.hpp"
#include "io/text/number.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "io/yaml/locate.hpp"

namespace normpack::api {
namespace {

using Shape = Value::Shape;

// Results name such a budget as they do any other, but it is not in the config's list.
constexpr std::string_view advice_on_own_budgets =
    ". If the problem type brings this budget, set that type's own key for it (problem.KEY; see "
    "'normpack list problem'), or add a tighter budget";

Value& element(Value& list, const std::string& step, const Location& where,
               std::string_view advice) {
  std::vector<std::string> valid;
  for (std::size_t i = 0; i < list.children.size(); ++i) {
    valid.push_back(std::to_string(i));
    if (valid.back() == step) return list.children[i];
  }
  if (step == std::to_string(list.children.size())) {
    list.children.emplace_back().where = where;
    return list.children.back();
  }
  for (Value& child : list.children) {
    const Value* name = child.find("name");
    if (name == nullptr) continue;
    if (io::composed(name->text) == step) return child;
    valid.push_back(name->text);
  }
  const std::string expected =
      valid.empty() ? "0"
                    : fmt::format("one of {}; or {}", io::listed(valid), list.children.size());
  throw InputError(where,
                   fmt::format("found {}{}, expected {} to add to the list{}", io::in_quotes(step),
                               io::suggestion(step, valid), expected, advice));
}

Value& member(Value& map, const std::string& key, const Location& where,
              const NamesTable& names_table) {
  if (map.shape == Shape::scalar && !io::parse_number(map.text)) {
    map.set(names_table && names_table(map.text, key) ? "file" : "type", map);
  }
  const auto found = std::ranges::find(map.keys, key);
  if (found != map.keys.end()) return map.children[found - map.keys.begin()];
  return map.set(key, {.text = {}, .children = {}, .keys = {}, .where = where});
}

bool is_table_path(const std::string& text, const std::string& key, const Registry& registry,
                   const Context& context) {
  if (context.tables != nullptr && context.tables->contains(text)) return true;
  for (const Registry::Entry* entry : registry.entries()) {
    if (entry->description.name == text) return false;
  }
  // The config's own plugins are not loaded yet, so it may still name a component. Two signs
  // decide.
  const auto is_key_among = [&](const std::vector<Parameter>& keys) {
    return std::ranges::count(keys, key, &Parameter::name) > 0;
  };
  const bool is_option =
      is_key_among(io::table_file_keys()) || is_key_among(io::number_file_keys());
  const bool looks_like_path = text.find_first_of("./") != std::string::npos;
  std::error_code ignored;
  const bool exists = std::filesystem::is_regular_file(io::resolve(text, context), ignored);
  return is_option ? looks_like_path || exists : looks_like_path && exists;
}

}  // namespace

void apply_override(Value& config, const std::string& assignment, const NamesTable& names_table) {
  Location where{"--set", 0, ""};
  const std::size_t equals = assignment.find('=');
  const std::string key = assignment.substr(0, equals);
  if (equals == std::string::npos || ("." + key + ".").find("..") != std::string::npos) {
    throw InputError(where, "found " + io::in_quotes(assignment) +
                                ", expected KEY=VALUE such as solver.time_limit=2");
  }
  Value* target = &config;
  std::istringstream steps(io::composed(key));
  for (std::string step; std::getline(steps, step, '.');) {
    const bool is_in_budgets = where.field == "budgets";
    if (is_in_budgets && target->shape == Shape::empty) target->shape = Shape::list;
    const std::string_view advice = is_in_budgets ? advice_on_own_budgets : "";
    where.field = io::child_field(where.field, step);
    target = target->shape == Shape::list ? &element(*target, step, where, advice)
                                          : &member(*target, step, where, names_table);
  }
  *target = io::parse_yaml_at(assignment.substr(equals + 1), where);
}

void apply_overrides(Value& tree, const Registry& registry, const std::filesystem::path& home,
                     const ConfigOptions& options) {
  const auto names_table = [&](const std::string& text, const std::string& key) {
    const Value* folder = tree.find("folder");
    return is_table_path(
        text, key, registry,
        {.folder = folder != nullptr ? home / folder->text : home, .tables = &options.tables});
  };
  for (const std::string& assignment : options.overrides) {
    apply_override(tree, assignment, names_table);
  }
}

}  // namespace normpack::api
