// The JSON Schema (draft 7) of a config.
#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "api/config/report_section.hpp"
#include "api/config/sections.hpp"
#include "api/results/recorded_config.hpp"
#include "io/parameters/declaration.hpp"
#include "io/parameters/validation.hpp"
#include "io/table/file_keys.hpp"
#include "normpack/config.hpp"
#include "normpack/rule.hpp"

namespace normpack {
namespace {

using Schema = nlohmann::ordered_json;

Schema any_of(Schema::array_t choices) { return {{"anyOf", std::move(choices)}}; }
Schema list_of(Schema element) { return {{"type", "array"}, {"items", std::move(element)}}; }
Schema of_kind(const std::string& kind) { return {{"$ref", "#/definitions/" + kind}}; }

// Editors that read YAML 1.1 take 1e6 for text, and a result records 1.50 as text.
Schema number_schema(const Parameter& parameter) {
  const Declaration& declared = Declaration::of(parameter);
  Schema number{{"type", declared.type == Declaration::Type::integer ? "integer" : "number"}};
  if (std::isfinite(declared.lowest)) {
    number[declared.lowest_excluded ? "exclusiveMinimum" : "minimum"] = declared.lowest;
  }
  if (std::isfinite(declared.highest)) number["maximum"] = declared.highest;
  const std::string digits = R"([-+]?[0-9]*\.?[0-9]+\.?([eE][-+]?[0-9]+)?)";
  const std::string forms = declared.infinity_allowed ? digits + R"(|\.?inf|infinity)" : digits;
  return any_of({number, {{"type", "string"}, {"pattern", "^(" + forms + ")$"}}});
}

// Editors take true and false for booleans, where a config has only text.
Schema choice_schema(const std::vector<std::string>& choices) {
  Schema allowed = choices;
  for (const std::string& choice : choices) {
    if (choice == "true" || choice == "false") allowed.push_back(choice == "true");
  }
  return {{"enum", allowed}};
}

Schema map_of(const std::vector<Parameter>& parameters);

Schema file_or(Schema in_place, const std::vector<Parameter>& file_keys) {
  return any_of({{{"type", "string"}}, list_of(std::move(in_place)), map_of(file_keys)});
}

Schema shape_of(const Parameter& parameter) {
  const Declaration& declared = Declaration::of(parameter);
  using Type = Declaration::Type;
  switch (declared.type) {
    case Type::number:
    case Type::integer:
      return number_schema(parameter);
    case Type::text:
      return {{"type", Schema::array({"string", "number", "boolean"})}};
    case Type::choice:
      return choice_schema(declared.choices);
    case Type::numbers:
      return file_or(number_schema(parameter), io::number_file_keys());
    case Type::table:
      return file_or({{"type", "object"}}, io::table_file_keys());
    case Type::component:
      // Draft 7 ignores whatever stands beside a reference.
      return declared.is_slot ? any_of({of_kind(parameter.kind()), {{"type", "null"}}})
                              : any_of({of_kind(parameter.kind())});
    case Type::components: {
      Schema list = list_of(of_kind(parameter.kind()));
      if (!io::may_be_empty_list(parameter)) list["minItems"] = 1;
      return list;
    }
    case Type::any:
      break;
  }
  return Schema::object();
}

Schema map_of(const std::vector<Parameter>& parameters) {
  Schema map{{"type", "object"},
             {"properties", Schema::object()},
             {"required", Schema::array()},
             {"additionalProperties", false}};
  for (const Parameter& parameter : parameters) {
    Schema key = shape_of(parameter);
    key["description"] = parameter.help() + ": " + parameter.expected();
    if (const auto& yaml = Declaration::of(parameter).default_yaml) {
      key["default"] = Schema::parse(api::json_of(parse_yaml(*yaml)));
    }
    map["properties"][parameter.name()] = std::move(key);
    if (parameter.is_required()) map["required"].push_back(parameter.name());
  }
  return map;
}

// Budgets and rules share these two keys.
void describe_where_and_each(Schema& keys) {
  const Schema text = shape_of(Parameter::text("", ""));
  Schema texts = list_of(text);
  texts["minItems"] = 1;
  const Schema one_or_more = any_of({text, texts});
  if (keys.contains("each")) keys["each"].update(one_or_more);
  if (!keys.contains("where")) return;
  keys["where"].update(
      Schema{{"type", "object"}, {"minProperties", 1}, {"additionalProperties", one_or_more}});
}

Schema budget_schema() {
  Schema budget = map_of(api::budget_keys());
  Schema& keys = budget["properties"];
  describe_where_and_each(keys);
  const Schema number = number_schema(api::single_limit());
  keys["limit"].update(any_of({number, shape_of(Parameter::table("", ""))}));
  budget["if"] = {{"not", {{"required", Schema::array({"each"})}}}};
  budget["then"] = {{"properties", {{"limit", number}}}};
  return budget;
}

Schema report_schema() {
  const Schema text = shape_of(Parameter::text("", ""));
  const Schema nothing{{"type", "null"}};
  Schema forms = list_of(text);
  forms["minItems"] = 1;
  forms["maxItems"] = 2;
  Schema words = map_of(api::word_keys());
  for (Schema& word : words["properties"]) {
    if (!word.contains("type")) word.update(any_of({text, forms}));
  }
  Schema report = map_of(api::report_keys());
  report["type"] = words["type"] = Schema::array({"object", "null"});
  Schema& keys = report["properties"];
  keys["words"].update(words);
  keys["units"].update(
      Schema{{"type", report["type"]}, {"additionalProperties", any_of({text, nothing})}});
  keys["columns"].update(any_of({text, list_of(text), nothing}));
  return report;
}

// A bare name, or a map whose `type` decides its other keys.
Schema kind_schema(std::string_view kind, const std::vector<const Description*>& components) {
  Schema::array_t bare_names;
  Schema::array_t names;
  Schema::array_t rules;
  for (const Description* component : components) {
    const Schema name{{"const", component->name}, {"description", component->help}};
    names.push_back(name);
    if (std::ranges::none_of(component->parameters, &Parameter::is_required)) {
      bare_names.push_back(name);
    }
    Schema keys = map_of(component->parameters);
    keys["properties"]["type"] = name;
    if (kind == Rule::kind) {
      keys["properties"]["name"] = shape_of(Parameter::text("", ""));
      describe_where_and_each(keys["properties"]);
    }
    rules.push_back({{"if",
                      {{"properties", {{"type", {{"const", component->name}}}}},
                       {"required", Schema::array({"type"})}}},
                     {"then", std::move(keys)}});
  }
  bare_names.push_back({{"type", "object"},
                        {"properties", {{"type", any_of(std::move(names))}}},
                        {"required", Schema::array({"type"})},
                        {"allOf", std::move(rules)}});
  return any_of(std::move(bare_names));
}

Schema definitions_of(const Registry& registry) {
  std::map<std::string, std::vector<const Description*>> kinds{
      {std::string(Norm::kind), {}},
      {std::string(Reward::kind), {}},
      {std::string(Rule::kind), {}},
      {std::string(TableFormat::kind), {}}};
  for (const Registry::Entry* entry : registry.entries()) {
    kinds[entry->kind].push_back(&entry->description);
    for (const Parameter& parameter : entry->description.parameters) {
      if (!parameter.kind().empty()) kinds.try_emplace(parameter.kind());
    }
  }
  Schema definitions;
  for (const auto& [kind, components] : kinds) {
    definitions[kind] = components.empty() ? Schema(false) : kind_schema(kind, components);
  }
  return definitions;
}

}  // namespace

std::string config_schema(const Registry& registry) {
  Schema schema{{"$schema", "http://json-schema.org/draft-07/schema#"},
                {"title", "A normpack config"}};
  schema.update(map_of(api::top_level_keys()));
  Schema& sections = schema["properties"];
  sections["budgets"].update(list_of(budget_schema()));
  Schema term = map_of(api::term_keys());
  describe_where_and_each(term["properties"]);
  Schema terms = list_of(term);
  terms["minItems"] = 1;
  sections["minimize"].update(any_of({term, terms}));
  sections["rules"].update(list_of(of_kind(std::string(Rule::kind))));
  sections["solver"].update(map_of(api::solver_keys()));
  sections["solver"]["type"] = Schema::array({"object", "null"});
  sections["report"].update(report_schema());
  const Schema path{{"type", "string"}};
  sections["plugins"].update(any_of({path, list_of(path), {{"type", "null"}}}));
  sections["$schema"] = {{"type", "string"}, {"description", "where editors find this schema"}};
  schema["definitions"] = definitions_of(registry);
  return schema.dump(2, ' ', false, Schema::error_handler_t::replace) + "\n";
}

}  // namespace normpack
