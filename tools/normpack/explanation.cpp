#include "explanation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "console.hpp"
#include "contracts/sampled_capabilities.hpp"
#include "normpack/capabilities.hpp"
#include "normpack/normpack.hpp"
#include "normpack/rule.hpp"
#include "summary.hpp"

namespace normpack::tool {
namespace {

using Shape = Value::Shape;

void emit_flow(YAML::Emitter& out, const Value& value) {
  if (value.shape == Shape::empty) {
    out << YAML::Null;
  } else if (value.shape == Shape::scalar) {
    if (on_one_line(value.text) != value.text) out << YAML::DoubleQuoted;
    out << value.text;
  } else {
    const bool is_map = value.shape == Shape::map;
    out << YAML::Flow << (is_map ? YAML::BeginMap : YAML::BeginSeq);
    for (std::size_t i = 0; i < value.children.size(); ++i) {
      if (is_map) emit_flow(out, Value::scalar(value.keys[i]));
      emit_flow(out, value.children[i]);
    }
    out << (is_map ? YAML::EndMap : YAML::EndSeq);
  }
}

std::string flow_text(const Value& value) {
  YAML::Emitter out;
  emit_flow(out, value);
  return out.c_str();
}

std::string factor_text(const Factor& factor, double epsilon) {
  if (!factor.with_epsilon) return figure(factor.constant);
  const std::string constant = factor.constant == 1 ? "" : figure(factor.constant) + " ";
  return fmt::format("{}(1 + epsilon) = {}", constant, figure(factor.at(epsilon)));
}

std::string promises_of(const WiredPart& part, double epsilon) {
  std::string text;
  if (part.factor) text += ", factor " + factor_text(*part.factor, epsilon);
  if (part.violation && part.violation->at(epsilon) != 1) {
    text += ", violation " + factor_text(*part.violation, epsilon);
  }
  return text;
}

class WiredTree {
 public:
  explicit WiredTree(const Config& config) : config_(&config) {}

  [[nodiscard]] std::string children_of(const Value& value, const std::string& key,
                                        const std::string& indent) const {
    std::string text;
    for (std::size_t i = 0; i < value.children.size(); ++i) {
      const Value& child = value.children[i];
      const bool is_map = value.shape == Shape::map;
      const std::string inner =
          (key.empty() ? "" : key + ".") + (is_map ? value.keys[i] : std::to_string(i));
      const std::string head = is_map ? flow_text(Value::scalar(value.keys[i])) + ":" : "-";
      const std::string comment = comment_on(inner, child);
      if (child.children.empty() || !holds_parts(inner)) {
        text += fmt::format("{}{} {}{}\n", indent, head, flow_text(child), comment);
        continue;
      }
      const std::string lines = children_of(child, inner, indent + "  ");
      text += is_map || !comment.empty()
                  ? fmt::format("{}{}{}\n{}", indent, head, comment, lines)
                  : fmt::format("{}- {}", indent, lines.substr(indent.size() + 2));
    }
    return text;
  }

 private:
  [[nodiscard]] bool holds_parts(const std::string& key) const {
    return std::ranges::any_of(
        config_->parts, [&](const WiredPart& part) { return part.key.starts_with(key + "."); });
  }

  // A slot that differs from one derived problem to the next has several parts, and no value.
  [[nodiscard]] std::string comment_on(const std::string& key, const Value& value) const {
    std::string text;
    for (const WiredPart& part : config_->parts) {
      if (part.key != key) continue;
      if (text.empty()) {
        text = "  # ";
      } else {
        text += value.shape == Shape::empty ? "; or " : "; with ";
      }
      text += on_one_line(fmt::format(
          "{}{}{}{}, {}", part.kind, value.shape == Shape::empty ? " " + part.name : "",
          part.is_default ? " by default" : "", promises_of(part, config_->options.epsilon),
          std::filesystem::path(part.library).filename().string()));
    }
    return text;
  }

  const Config* config_;
};

std::string conclusion_of(const Config& config) {
  const double epsilon = config.options.epsilon;
  const auto factor = factor_at(config.algorithm->factor(), epsilon);
  if (!factor) return "So no factor is promised in advance: a run reports the gap that it proves.";
  const auto violation = factor_at(config.algorithm->violation(), epsilon);
  return fmt::format(
      "So the promise is {}{}.\n"
      "# A result says whether its own run proved that.",
      report::Sense(*config.problem).promise(*factor),
      violation ? ", within each limit x " + figure(*violation) : "");
}

// The last word of the key, with any position after it.
std::string slot_of(const std::string& key) {
  return key.substr(key.rfind('.', key.find_last_not_of(".0123456789")) + 1);
}

std::string guarantee_of(const Config& config) {
  constexpr std::string_view root = "solver.algorithm";
  std::string text = "# The guarantee, each part above those that it rests on:\n";
  for (const WiredPart& part : config.parts) {
    if (!part.key.starts_with(root)) continue;
    const std::string indent(2 * (part.depth + 1), ' ');
    text += fmt::format("# {}{}\n", indent,
                        on_one_line(fmt::format("{}: {}{}", slot_of(part.key), part.name,
                                                promises_of(part, config.options.epsilon))));
    if (!part.guarantee.empty()) {
      text += fmt::format("# {}  ({})\n", indent, on_one_line(part.guarantee));
    }
  }
  const auto rests_on_epsilon = [&](const WiredPart& part) {
    return part.key.starts_with(root) && part.depth > 0 && part.factor && part.factor->with_epsilon;
  };
  if (std::ranges::any_of(config.parts, rests_on_epsilon)) {
    text +=
        "# Parts are shown at solver.epsilon. Where their losses multiply, each is run at less.\n";
  }
  return text + "# " + conclusion_of(config) + "\n";
}

std::string views_of(const Problem& problem) {
  if (problem.budgets.empty()) return "";
  std::string text = "# What each budget's norm sees:\n";
  for (const Budget& budget : problem.budgets) {
    text +=
        "#   " +
        on_one_line(budget.name + ": " + report::seen_by(problem, budget, report::Nouns(problem))) +
        (is_limited(budget) ? "\n" : " (no limit, so it is only reported)\n");
  }
  if (first_with_view(problem) != nullptr) {
    text += "# That rules out every algorithm that needs one plain vector, such as the paper's.\n";
  }
  if (const std::string conflict = conflict_in_words(problem); !conflict.empty()) {
    text += "# No solution exists: " + on_one_line(conflict) + ".\n";
  }
  return text + "\n";
}

std::string terms_of(const Problem& problem) {
  const Objective* objective = objective_of(problem);
  if (objective == nullptr) return "";
  std::string text = "# What each term of the objective sees:\n";
  for (const Objective::Term& term : objective->terms) {
    text += "#   " +
            on_one_line(term.measure.name + ": " +
                        report::seen_by(problem, term.measure, report::Nouns(problem))) +
            "\n";
  }
  return text + "\n";
}

std::string rule_sizes_of(const Problem& problem) {
  if (rules_of(problem).empty()) return "";
  std::string text = "# What each rule asks:\n";
  for (const NamedRule& rule : rules_of(problem)) {
    text +=
        "#   " + on_one_line(rule.name + ": " + report::extent_of(problem, *rule.stated)) + "\n";
  }
  return text + "\n";
}

std::string offers_of(const Config& config) {
  std::string text = "# The capabilities of each part:\n";
  const auto all = capabilities_of_parts(config);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const WiredPart& part = config.parts[i];
    if (all[i].empty() && !contracts::is_expected_to_offer(part.kind)) continue;
    const std::string names = fmt::format("{}", fmt::join(all[i], ", "));
    text += "#   " +
            on_one_line(
                fmt::format("{} at {}: {}", part.name, part.key, names.empty() ? "none" : names)) +
            "\n";
  }
  return text + "\n";
}

std::string libraries_of(const Config& config) {
  std::set<std::string> paths;
  for (const WiredPart& part : config.parts) {
    if (part.library.starts_with('/')) paths.insert(part.library);
  }
  std::string text = fmt::format("# normpack {}, with:\n", version());
  for (const std::string& path : paths) text += "#   " + on_one_line(path) + "\n";
  return text;
}

}  // namespace

std::string explanation_of(const Config& config) {
  return WiredTree(config).children_of(config.resolved, "", "") + "\n" + views_of(*config.problem) +
         terms_of(*config.problem) + rule_sizes_of(*config.problem) + offers_of(config) +
         guarantee_of(config) + "\n" + libraries_of(config);
}

}  // namespace normpack::tool
