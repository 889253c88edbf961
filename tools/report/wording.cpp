#include "report/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <limits>

#include "normpack/capabilities.hpp"
#include "normpack/view.hpp"
#include "report/numbers.hpp"

namespace normpack::report {
namespace {

std::string entries_in_words(const Fleet* fleet, const View& view, const std::string& resource,
                             const Nouns& nouns) {
  const std::string size = resource.empty() || resource == "size" ? nouns.size : resource;
  if (fleet == nullptr) return fmt::format("the {} of each chosen {}", size, nouns.job.one);
  if (view.over == View::Over::choices) {
    return fmt::format("the {} of each assigned {}", size, nouns.job.one);
  }
  if (view.over == View::Over::used) {
    return fmt::format("{} for each {} in use", resource.empty() ? "an entry" : "the " + resource,
                       nouns.machine.one);
  }
  return fmt::format("each {}'s load{}{}", nouns.machine.one,
                     size == nouns.size ? "" : " in " + size,
                     view.bases.empty() ? "" : ", with its base");
}

}  // namespace

std::string figure(double value) {
  const bool is_integer = value == std::floor(value) && std::abs(value) < 1e18;
  return is_integer ? fmt::format("{:.0f}", value) : fmt::format("{:.10g}", value);
}

std::string percent(double share) { return fmt::format("{:.3g}%", 100 * share); }

std::string duration(double seconds) { return fmt::format("{:.3f} s", seconds); }

double rounded_down(double value, int digits) {
  if (!std::isfinite(value) || value == std::floor(value)) return value + 0.0;  // never -0
  const double exponent = std::floor(std::log10(std::abs(value))) + 1 - digits;
  const double scale = std::pow(10.0, std::clamp(-exponent, 0.0, 300.0));
  // Without it, the last bits of a difference would turn 0.3 into 0.2999.
  constexpr double noise = 1e-7;
  return std::floor(value * scale + noise) / scale;
}

double rounded_up(double value, int digits) { return 0.0 - rounded_down(-value, digits); }

std::string plural(const std::string& noun) {
  const std::string stem = noun.substr(0, noun.size() - 1);
  if (noun.ends_with('y') && stem.find_last_of("aeiou") + 1 != stem.size()) return stem + "ies";
  for (const char* ending : {"s", "x", "z", "ch", "sh"}) {
    if (noun.ends_with(ending)) return noun + "es";
  }
  return noun + "s";
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}", count, count == 1 ? noun : plural(noun));
}

std::string capitalised(std::string word) {
  if (!word.empty()) word[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(word[0])));
  return word;
}

std::string with_spaces(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

std::string short_path(const std::string& path) {
  const std::filesystem::path file(path);
  return file.parent_path().filename() / file.filename();
}

std::string Noun::counted(std::size_t count) const {
  return amount(static_cast<double>(count)) + " " + (count == 1 ? one : many);
}

Nouns::Nouns(const Problem& problem)
    : job(problem.fleet ? problem.fleet->job_word : "item"),
      machine(problem.fleet ? problem.fleet->machine_word : "machine") {}

std::string Nouns::number(std::size_t count) const {
  return separates_thousands ? amount(static_cast<double>(count)) : std::to_string(count);
}

bool is_known_bound(double upper_bound) { return upper_bound < std::numeric_limits<double>::max(); }

std::string Sense::promise(double factor) const {
  return minimises ? fmt::format("objective <= {} x optimum", figure(factor))
                   : fmt::format("optimum <= {} x reward", figure(factor));
}

std::string terms_in_words(const Problem& problem, const Solution& solution) {
  const Objective* objective = objective_of(problem);
  if (objective == nullptr) return "";
  const std::vector<Objective::Term>& terms = objective->terms;
  if (terms.size() == 1 && terms.front().weight == 1) return "";
  const std::vector<double> values = term_values(problem, solution);
  std::string text;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    text += fmt::format("{}{}{} ('{}')", k > 0 ? " + " : "",
                        terms[k].weight == 1 ? "" : figure(terms[k].weight) + " x ",
                        figure(values[k]), terms[k].measure.name);
  }
  return text;
}

std::string gap_figure(double gap, double upper_bound) {
  return is_known_bound(upper_bound) ? gap_at_most(gap) : "unknown";
}

std::string meaning_of(const Result& result, Sense sense) {
  if (result.failure && !has_solution(result)) return "the algorithm failed, with no solution";
  if (result.failure) return "the algorithm failed; this is its best solution before that";
  if (std::ranges::any_of(
          result.notes, [](const std::string& note) { return note.starts_with(advice_opening); })) {
    return "a component held the search back; see the note";
  }
  switch (result.status) {
    case Status::optimal:
      return result.violation ? "within the limits, and no other such solution earns more"
                              : "no solution " + sense.does_better();
    case Status::within_gap:
      if (result.violation && result.gap == 0) return "no solution within the limits earns more";
      return "as near to the bound as solver.gap asks";
    case Status::finished:
      return result.notes.empty() || proved_by(result)
                 ? "the algorithm ran to its end"
                 : "the algorithm went as far as it could; see the note";
    case Status::time_limit:
      return "a higher solver.time_limit may narrow the gap";
    case Status::work_limit:
      return "a higher solver.work_limit may narrow the gap";
    case Status::infeasible:
      return "no solution exists";
    case Status::no_solution:
      return "no solution was found, but one may exist";
    case Status::interrupted:
      break;
  }
  return "the best solution so far";
}

std::string rules_in_words(const Problem& problem) {
  std::vector<NamedRule> rules(rules_of(problem).begin(), rules_of(problem).end());
  // Those that an objective implies are no news.
  if (Sense(problem).minimises)
    std::erase_if(rules, [](const NamedRule& one) { return !one.rule; });
  if (rules.empty()) return "";
  if (rules.size() == 1) return fmt::format("'{}' holds", rules.front().name);
  constexpr std::size_t most_named = 8;
  std::string text = fmt::format("all {} hold", rules.size());
  for (std::size_t k = 0; k < std::min(rules.size(), most_named); ++k) {
    text += fmt::format("{} '{}'", k == 0 ? ':' : ',', rules[k].name);
  }
  return text + (rules.size() > most_named ? ", ..." : "");
}

std::size_t row_count_of(const RuleRows& stated) {
  std::size_t rows = 0;
  for (const RuleRow& row : stated.rows) rows += row.part_count();
  return rows;
}

std::string extent_of(const Problem& problem, const RuleRows& stated) {
  const std::size_t rows = row_count_of(stated);
  std::string text = counted(rows, "linear row") + " on the choices";
  if (stated.kept_open.empty()) return text;
  return (rows > 0 ? text + ", and " : "") +
         counted(stated.kept_open.size(), problem.fleet->machine_word) + " kept open";
}

std::string deed_of(const Problem& problem, const Solution& solution, const Nouns& nouns) {
  if (solution.items.empty()) return "takes nothing";
  if (problem.fleet) return "assigns " + extent_of(problem, fleet_use(problem, solution), nouns);
  return fmt::format("takes {} of {} {}", nouns.number(solution.items.size()),
                     nouns.number(problem.ids.size()),
                     problem.ids.size() == 1 ? nouns.job.one : nouns.job.many);
}

std::string seen_by(const Problem& problem, const Budget& budget, const Nouns& nouns) {
  const BudgetView* own = view_of(budget);
  const View plain = View::of(problem);
  const View& view = own != nullptr ? *own->view : plain;
  std::string text = entries_in_words(problem.fleet.get(), view, resource_of(budget), nouns);
  if (own != nullptr && own->has_where) text += ", only where it matches";
  const std::vector<Index>& groups =
      view.machine_groups.empty() ? view.item_groups : view.machine_groups;
  if (!groups.empty()) {
    text += ", totalled in " + counted(std::ranges::max(groups) + std::size_t{1}, "group");
  }
  const auto has_speed = [](const Machine& machine) { return machine.speed != 1; };
  if (!view.capacities.empty()) {
    text += ", divided by the capacity";
  } else if (view.divides_by_speed && std::ranges::any_of(problem.fleet->machines, has_speed)) {
    text += resource_of(budget).empty() ? ", divided by the speed" : ", divided by the capacity";
  }
  if (view.has_parts()) {
    text += ", apart for " +
            counted(std::size_t{view.item_part_count} * view.machine_part_count, "value");
  }
  return text;
}

std::string tightest_in(const BudgetDetail& detail) {
  std::string text = detail.parts.empty() ? "" : "tightest for " + detail.parts.front().name;
  if (detail.groups.empty()) return text;
  return text + (text.empty() ? "" : "; ") + "largest group " + detail.groups.front().name;
}

std::string limit_figure(double limit, std::string (*written)(double)) {
  return std::isinf(limit) ? "none" : written(limit);
}

bool is_over(const BudgetUse& use) { return use.used > use.limit * (1 + 1e-12); }

std::string share_of(const BudgetUse& use) {
  const bool has_share = use.limit > 0 && std::isfinite(use.limit) && std::isfinite(use.used);
  return has_share ? fmt::format("{:.1f}%", 100 * (use.used / use.limit)) : "-";
}

std::string_view remark_on(const BudgetUse& use) {
  if (is_over(use)) return "over the limit";
  return use.binds ? "binds" : "";
}

std::string extent_of(const Problem& problem, const FleetUse& use, const Nouns& nouns) {
  const Fleet& fleet = *problem.fleet;
  const auto idle =
      std::ranges::count_if(kept_open_of(problem), [&](Index i) { return use.counts[i] == 0; });
  return fmt::format("{} of {} {}, to {} of {} {}{}",
                     nouns.number(fleet.job_ids.size() - use.left_out.size()),
                     nouns.number(fleet.job_ids.size()), nouns.job.many,
                     nouns.number(use.counts.size() - std::ranges::count(use.counts, 0)),
                     nouns.number(fleet.machines.size()), nouns.machine.many,
                     idle > 0 ? fmt::format(", with {} more kept open", idle) : "");
}

std::string proof_in_words(std::optional<ProvedBy> source) {
  if (!source) return "not proved in this run";
  if (source == ProvedBy::exhaustion) return "proved by exhaustion";
  return source == ProvedBy::own_bound ? "proved by its own bound"
                                       : "proved by the bound from auto";
}

std::string calls_cell(const StudyRow& row, const std::string& slot) {
  const auto calls = slot_calls(row);
  const auto found = calls.find(slot);
  return found != calls.end() ? std::to_string(found->second) : "-";
}

}  // namespace normpack::report
