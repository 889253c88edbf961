#include "report/measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <vector>

#include "normpack/cost_total.hpp"
#include "report/budget_figures.hpp"
#include "report/sweep_points.hpp"

namespace normpack::report {
namespace {

std::string weights_in_words(const std::vector<double>& weights) {
  const double first = weights.front();
  const auto count = std::ranges::count(weights, first);
  if (count + std::ranges::count(weights, 0.0) != std::ssize(weights)) return "";
  if (first == 1 && count == std::ssize(weights)) return "the total";
  if (first == 1) {
    return count == 1 ? "the largest" : fmt::format("the total of the {} largest", count);
  }
  const bool is_mean = std::abs((first * static_cast<double>(count)) - 1) < 1e-12;
  return is_mean ? fmt::format("the mean of the {} largest", count) : "";
}

// A component as the config has it, such as "lp (p 2)". A long list is cut short.
std::string in_brief(const Value& value) {
  if (value.shape == Value::Shape::scalar) return value.text;
  constexpr std::size_t most_children = 5;
  const Value* type = value.find("type");
  std::string inside;
  for (std::size_t i = 0; i < std::min(value.children.size(), most_children); ++i) {
    if (&value.children[i] == type) continue;
    if (!inside.empty()) inside += ", ";
    if (i < value.keys.size()) inside += value.keys[i] + " ";
    inside += in_brief(value.children[i]);
  }
  if (value.children.size() > most_children) inside += ", ...";
  if (type == nullptr) return "[" + inside + "]";
  return inside.empty() ? type->text : fmt::format("{} ({})", type->text, inside);
}

std::string norm_in_words(const Problem& problem, const Budget& measure, const Value& written) {
  if (measure.norm->capability<CostTotal>() != nullptr) {
    // With no limit to divide by, a term's value is the gauge's, and not a cost.
    const bool has_limit = written.find("limit") != nullptr;
    if (has_limit && BudgetFigures(problem, measure, {}, {}).is_cost) return "the total cost";
  } else if (const auto* ordered = measure.norm->capability<OrderedWeights>()) {
    const std::size_t machines = problem.fleet ? problem.fleet->machines.size() : 0;
    try {
      std::string words = weights_in_words(ordered->weights(problem.ids.size() + machines + 2));
      if (!words.empty()) return words;
    } catch (...) {
      return "";  // the run has reported that failure
    }
  }
  const Value* norm = written.find("norm");
  return norm != nullptr ? in_brief(*norm) : "";
}

std::string where_in_words(const Value& where) {
  std::string text;
  for (std::size_t k = 0; k < where.keys.size(); ++k) {
    const bool is_list = where.children[k].shape == Value::Shape::list;
    text += fmt::format("{}{} is {}{}", k > 0 ? " and " : "", where.keys[k],
                        is_list ? "one of " : "", in_brief(where.children[k]));
  }
  return text;
}

}  // namespace

std::string measure_in_words(const Problem& problem, const Budget& measure, const Value& written,
                             const Nouns& nouns) {
  const std::string norm = norm_in_words(problem, measure, written);
  const std::string seen = seen_by(problem, measure, nouns);
  return norm.empty() ? "on " + seen : norm + " of " + seen;
}

std::string unit_of_measure(const Words& words, const std::string& name, const Value& written) {
  const Value& norm = value_at(written, "norm");
  const std::string& type = norm.keys.empty() ? norm.text : value_at(norm, "type").text;
  const std::string& limit = value_at(written, "limit").text;
  if (const std::optional<double> divisor = number_in(limit);
      type == "gauge" && divisor && *divisor != 1) {
    return "";
  }
  if (written.find("capacity") == nullptr) return words.unit_of(name);
  const std::string own =
      is_same_name(value_at(written, "size").text, name) ? "" : words.unit_of(name);
  return own.empty() && type == "max" ? share_unit : own;
}

std::string rule_in_brief(const Value& written) {
  if (written.shape != Value::Shape::map) return written.text;
  std::string keys;
  for (std::size_t k = 0; k < written.keys.size(); ++k) {
    const std::string& key = written.keys[k];
    const Value& value = written.children[k];
    if (key == "type" || key == "name" || (key == "of" && value.text == "1")) continue;
    std::string text = in_brief(value.find("file") != nullptr ? *value.find("file") : value);
    if (text.starts_with('/')) text = std::filesystem::path(text).filename();  // pages travel
    if (key == "where") text = where_in_words(value);
    keys += fmt::format("{} {} {}", keys.empty() ? ':' : ',', with_spaces(key), text);
  }
  return value_at(written, "type").text + keys;
}

}  // namespace normpack::report
