#include "api/config/report_section.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <string>

#include "host/columns/where.hpp"
#include "host/registry/argument_state.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "model/problem_extension.hpp"
#include "normpack/reporting.hpp"

namespace normpack::api {
namespace {

constexpr const char* noun_forms = "a word in the singular, or [singular, plural]";
constexpr const char* unit_map = "a map from a name to its unit, such as {reward: EUR, size: h}";

void check_words(const Arguments& words) {
  for (const auto& synonyms : {std::vector{"job", "item", "client"}, {"machine", "facility"}}) {
    const char* given = nullptr;
    for (const char* key : synonyms) {
      if (!words.has(key)) continue;
      if (given != nullptr) {
        words.reject(key, fmt::format("{} and {} name the same thing; give only one", given, key));
      }
      given = key;
      const Value& noun = words.value(key);
      const auto forms = host::one_or_more(noun);
      if (forms.empty() || forms.size() > 2 || std::ranges::count(forms, "", &Value::text) > 0) {
        io::reject_value(noun, noun_forms);
      }
    }
  }
}

std::vector<std::string> column_names_of(const Problem& problem) {
  std::vector<std::string> names;
  for (const Table& table : {job_table_of(problem), problem.table, machine_table_of(problem)}) {
    for (const std::string& name : table.column_names()) {
      if (std::ranges::count(names, name) == 0) names.push_back(name);
    }
  }
  return names;
}

bool is_among(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::count(names, io::folded(name), io::folded) > 0;
}

}  // namespace

std::vector<Parameter> report_keys() {
  return {Parameter::text("title", "the page's headline").optional(),
          Parameter::any("words", "a map", "what to call jobs, machines and the reward").optional(),
          Parameter::any("units", unit_map,
                         "of the reward, the objective, the load, a budget, a rule or a column")
              .optional(),
          Parameter::any("columns", "a column, or a list of them",
                         "more columns of the jobs or the machines to show")
              .optional()};
}

std::vector<Parameter> word_keys() {
  std::vector<Parameter> keys;
  for (const char* noun : {"job", "item", "client", "machine", "facility"}) {
    keys.push_back(Parameter::any(noun, noun_forms, "what to call one").optional());
  }
  for (const char* figure : {"size", "reward", "objective"}) {
    keys.push_back(Parameter::text(figure, "what to call it").optional());
  }
  return keys;
}

Value without_report(const Value& config) {
  Value rest;
  for (std::size_t k = 0; k < config.keys.size(); ++k) {
    if (config.keys[k] != "report") rest.set(config.keys[k], config.children[k]);
  }
  return rest;
}

ReportSection::ReportSection(const host::Wiring& wiring, const Arguments& top) : top_(&top) {
  const std::vector<Parameter> keys = report_keys();
  const Arguments::State state(wiring, top.value("report"), keys);
  const Arguments report(state);
  const std::vector<Parameter> nouns = word_keys();
  const Arguments::State words(wiring, report.value("words"), nouns);
  check_words(Arguments(words));

  if (report.has("units")) {
    units_ = report.value("units");
    if (units_.shape != Value::Shape::map) io::reject_value(units_, unit_map);
  }
  for (const Value& unit : units_.children) {
    if (!unit.children.empty()) io::reject_value(unit, "a unit, such as EUR or hours");
  }
  if (!report.has("columns")) return;
  for (const Value& column : host::one_or_more(report.value("columns"))) {
    if (column.text.empty()) io::reject_value(column, "the name of a column");
    columns_.push_back(column);
  }
}

io::WantedColumns ReportSection::added_to(io::WantedColumns wanted) const {
  for (const Value& column : columns_) wanted.named.insert(io::folded(column.text));
  return wanted;
}

void ReportSection::check_names(const Problem& problem) const {
  if (columns_.empty() && units_.keys.empty()) return;
  std::vector<std::string> names = column_names_of(problem);
  for (const Value& column : columns_) {
    if (problem.ids.empty() || is_among(names, column.text)) continue;
    throw InputError(column.where,
                     fmt::format("there is no column {}{}{}", io::in_quotes(column.text),
                                 io::suggestion(column.text, names),
                                 names.empty() ? "" : "; the columns are " + io::listed(names)));
  }
  names.insert(names.end(), {"reward", "objective", "size", "load"});
  for (const Budget* measure : model::measures_of(problem)) names.push_back(measure->name);
  for (const NamedRule& rule : rules_of(problem)) names.push_back(rule.name);
  for (const std::string& name : units_.keys) {
    if (is_among(names, name)) continue;
    top_->warn("report", fmt::format("{} has a unit, but no budget, term, rule or column has that "
                                     "name{}",
                                     io::in_quotes(name), io::suggestion(name, names)));
  }
}

}  // namespace normpack::api
