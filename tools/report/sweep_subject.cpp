#include "report/sweep_subject.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <vector>

#include "normpack/reporting.hpp"
#include "report/measures.hpp"

namespace normpack::report {
namespace {

// As --set finds it: by its position, or else by its name.
const Value& entry_at(const Value& list, const std::string& step) {
  for (std::size_t k = 0; k < list.children.size(); ++k) {
    if (std::to_string(k) == step) return list.children[k];
  }
  const auto named = std::ranges::find(
      list.children, step, [](const Value& entry) { return value_at(entry, "name").text; });
  return entry_of(list, named - list.children.begin());
}

std::string name_of_entry(const Value& entry, const std::string& step) {
  for (const char* key : {"name", "norm", "type"}) {
    if (const std::string& text = value_at(entry, key).text; !text.empty()) return text;
  }
  return step;
}

// Of a budget's, a rule's or a term's key, such as "limit" or "norm.p".
std::string phrase_for(const std::string& key, const std::string& owner) {
  if (key == "limit" || key == "at_most") return "the limit on " + owner;
  if (key == "at_least") return "the minimum for " + owner;
  if (key == "exactly") return "the target for " + owner;
  if (key == "norm.total") return "the total allowed for " + owner;
  const std::string last = key.substr(key.rfind('.') + 1);
  const bool is_position = last.find_first_not_of("0123456789") == std::string::npos;
  return fmt::format("the {} of {}", is_position ? key : last, owner);
}

}  // namespace

SweepSubject::SweepSubject(const std::string& key, const StudyRow& row, const Words& words)
    : name(key) {
  if (key == "reward_at_least") {
    name = "the least " + words.reward + " asked for";
    unit = words.unit_of("reward");
  }
  if (key == "problem.open" || key == "problem.machines") {
    const bool has_word = !words.nouns.machine.one.empty();
    const Noun machine =
        has_word ? words.nouns.machine : Noun(key == "problem.open" ? "facility" : "machine");
    const bool is_count = row.label.find_first_not_of("0123456789") == std::string::npos;
    name = (is_count ? "the number of " : "the ") + machine.many;
    unit_noun = machine.one;
    only_loosens = key == "problem.open";
  }
  std::istringstream steps(key);
  std::string section;
  std::string step;
  std::string rest;
  std::getline(std::getline(std::getline(steps, section, '.'), step, '.'), rest);
  const Value outline = config_outline(row);
  if (section == "minimize" && entry_at(value_at(outline, section), step).keys.empty()) {
    rest = rest.empty() ? step : step + "." + rest;  // a lone term needs no list
    step = "0";
  }
  if (rest.empty() || (section != "budgets" && section != "rules" && section != "minimize")) return;

  const Value& entry = entry_at(value_at(outline, section), step);
  const std::string owner = name_of_entry(entry, step);
  name = phrase_for(rest, owner);
  const bool is_gauge = value_at(entry, "norm").text == "gauge";
  const bool is_limit = section == "budgets" && rest == (is_gauge ? "norm.total" : "limit");
  only_loosens = is_limit || (section == "budgets" && rest == "limit");
  const bool is_range = rest == "at_least" || rest == "at_most" || rest == "exactly";
  if (is_limit || is_range) unit = unit_of_measure(words, owner, entry);
}

}  // namespace normpack::report
