#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/numbers.hpp"
#include "report/report.hpp"
#include "report/search_table.hpp"
#include "report/study_rows.hpp"
#include "report/wording.hpp"
#include "report/words.hpp"

namespace normpack::report {
namespace {

using Runs = std::vector<const StudyRow*>;

// In the order in which each value first comes.
std::vector<Runs> grouped_by(const Runs& runs, std::string StudyRow::* field) {
  std::map<std::string, std::size_t> places;
  std::vector<Runs> groups;
  for (const StudyRow* run : runs) {
    const auto [found, is_new] = places.try_emplace(run->*field, groups.size());
    if (is_new) groups.emplace_back();
    groups[found->second].push_back(run);
  }
  return groups;
}

std::string negated_figure(double reward) { return amount(0 - reward); }

// The median, and under it the range if the seeds differ.
template <class Number>
std::string spread_of(const Runs& runs, Number StudyRow::* field, std::string (*written)(double),
                      const std::string& unit = "") {
  std::vector<double> values;
  for (const StudyRow* run : runs) values.push_back(static_cast<double>(run->*field));
  std::ranges::sort(values);
  const double median = std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
  if (written == negated_figure) std::ranges::reverse(values);
  const std::string least = in_column(written(values.front()), unit);
  const std::string most = in_column(written(values.back()), unit);
  return in_column(written(median), unit) + (least == most ? "" : below(least + " to " + most));
}

// An unknown bound leaves the ratio with no upper end.
std::optional<double> highest_ratio(const StudyRow& run) {
  const bool is_known = run.observed_ratio && *run.observed_ratio * run.reward < 1e308;
  return is_known ? run.observed_ratio : std::nullopt;
}

std::string ratio_range(std::optional<double> least, std::optional<double> most) {
  const std::string low = least ? in_full(rounded_down(*least, 5)) : "";
  const std::string high = most ? in_full(rounded_up(*most, 5)) : "";
  if (!most) return least ? low + " or more" : "";
  if (!least) return high + " or less";
  return low == high || *least == *most ? high : low + " to " + high;
}

std::string worst_ratio(const Runs& runs) {
  const auto empty = std::ranges::count(runs, 0.0, &StudyRow::reward);
  if (empty > 0)
    return "none" + below(Sense(*runs.front()).noun() + " 0 in " + counted(empty, "run"));
  std::optional<double> least;
  std::optional<double> most;
  bool has_end = true;
  for (const StudyRow* run : runs) {
    least = std::max(least, run->ratio_to_best);
    most = std::max(most, highest_ratio(*run));
    has_end = has_end && highest_ratio(*run).has_value();
  }
  return ratio_range(least, has_end ? most : std::nullopt);
}

struct Promise {
  std::optional<double> factor;  // the largest
  std::size_t proved = 0;
};

Promise promise_of(const Runs& runs) {
  Promise promise;
  for (const StudyRow* run : runs) {
    const std::optional<Guarantee>& guarantee = run->guarantee;
    if (!guarantee) continue;
    promise.factor = std::max(promise.factor.value_or(0), guarantee->factor);
    if (guarantee->proved) ++promise.proved;
  }
  return promise;
}

std::string factor_cell(const Runs& runs) {
  const Promise promise = promise_of(runs);
  if (!promise.factor) return "none";
  std::string proof = fmt::format("proved in {} of {}", promise.proved, runs.size());
  if (promise.proved == runs.size()) proof = "proved";
  if (promise.proved == 0) proof = "not proved";
  return in_full(rounded_up(*promise.factor, 5)) + below(proof);
}

Axis ratio_axis(const Runs& runs) {
  double least = 1;
  double most = 1.4;  // any less would take ticks with too many digits
  for (const StudyRow* run : runs) {
    if (!is_sound(*run)) continue;
    const double low = run->ratio_to_best.value_or(1);
    if (low > 0) least = std::min(least, low);
    most = std::max(
        {most, low, highest_ratio(*run).value_or(1), run->guarantee.value_or(Guarantee{}).factor});
  }
  const double margin = std::pow(most / least, 0.05);
  return {.from = least / margin, .to = most * margin, .is_logarithmic = true};
}

std::string ratio_strip(const Runs& runs, const Axis& axis) {
  Strip strip(axis);
  strip.add_grid();
  for (const StudyRow* run : runs) {
    const std::optional<double>& least = run->ratio_to_best;
    const std::optional<double> most = highest_ratio(*run);
    if (least || most) strip.add_bar(least.value_or(axis.from), most.value_or(axis.to), "c0 pale");
    if (most) strip.add_dot(*most, "c0");
  }
  if (const Promise promise = promise_of(runs); promise.factor) {
    strip.add_mark(*promise.factor, promise.proved == runs.size() ? "c1" : "c1 dashed");
  }
  return strip.html();
}

// How the runs ended, such as "2 optimal, 1 time_limit".
std::string algorithm_cell(const Runs& runs) {
  std::string endings;
  for (const Runs& alike : grouped_by(runs, &StudyRow::status)) {
    const StudyRow& run = *alike.front();
    const std::string ending = fmt::format("{} {}", alike.size(), run.status);
    endings += endings.empty() ? "" : ", ";
    endings += run.status == "failed" ? badge("bad", ending) : escaped(ending);
  }
  double violation = 1;
  for (const StudyRow* run : runs) violation = std::max(violation, run->violation.value_or(1));
  if (violation > 1) {
    endings += " " + badge("warn", "limits × " + in_full(rounded_up(violation, 5)));
  }
  return isolated(runs.front()->label) + below(endings);
}

std::string config_section(const Runs& runs) {
  const Axis axis = ratio_axis(runs);
  const Words words(*runs.front());
  const Sense sense = words.sense;
  std::vector<Cells> lines;
  for (Runs& seeds : grouped_by(runs, &StudyRow::label)) {
    Cells& cells = lines.emplace_back(Cells{algorithm_cell(seeds)});
    std::erase_if(seeds, [](const StudyRow* run) { return !is_sound(*run); });
    if (!seeds.empty()) {
      cells.insert(cells.end(), {ratio_strip(seeds, axis), worst_ratio(seeds), factor_cell(seeds),
                                 spread_of(seeds, &StudyRow::reward,
                                           sense.minimises ? negated_figure : amount, words.unit()),
                                 spread_of(seeds, &StudyRow::seconds, duration),
                                 spread_of(seeds, &StudyRow::oracle_calls, amount)});
    }
    cells.resize(7);
  }
  Strip scale(axis);
  scale.add_tick_labels();
  return section(
      words.title.empty() ? isolated(runs.front()->config)
                          : isolated(words.title) + below(isolated(runs.front()->config)),
      table({{"Algorithm", "text"},
             {(sense.minimises ? "Objective / optimum" : "Optimum / reward") + scale.html(),
              "picture slim"},
             {"Worst ratio"},
             {"Factor"},
             {escaped(words.heading())},
             {"Time"},
             {"Oracle calls"}},
            lines));
}

std::string value_heading(const std::vector<StudyRow>& rows) {
  const auto is_of_first = [&](const StudyRow& row) { return row.config == rows.front().config; };
  if (!rows.empty() && std::ranges::all_of(rows, is_of_first)) return Words(rows.front()).heading();
  if (std::ranges::none_of(rows, minimises)) return "Reward";
  return std::ranges::all_of(rows, minimises) ? "Objective" : "Reward or objective";
}

std::string every_run(const std::vector<StudyRow>& rows) {
  using Role = SearchColumn::Role;
  std::vector<SearchColumn> columns{{"Config", Role::text},
                                    {"Algorithm", Role::text},
                                    {"Seed"},
                                    {"Status", Role::choice},
                                    {value_heading(rows)},
                                    {"Bound"},
                                    {"Ratio"},
                                    {"Time"},
                                    {"Oracle calls"}};
  const std::vector<std::string> slots = slots_of(rows);
  for (const std::string& slot : slots) columns.push_back({"Calls of " + slot});
  for (const StudyRow& row : rows) {
    Cells cells{row.config, row.label, std::to_string(row.seed), row.status};
    if (row.has_figures) {
      const Words words(row);
      cells.insert(cells.end(),
                   {in_column(words.value(row.reward), words.unit()),
                    in_column(words.bound(row.upper_bound, row.reward), words.unit()),
                    ratio_range(row.ratio_to_best, highest_ratio(row)), duration(row.seconds),
                    amount(static_cast<double>(row.oracle_calls))});
      for (const std::string& slot : slots) cells.push_back(calls_cell(row, slot));
    }
    append_row(columns, std::move(cells));
  }
  return section("Every run", search_table(columns));
}

std::string reading_guide(const std::vector<StudyRow>& rows) {
  const bool has_violation =
      std::ranges::any_of(rows, [](const StudyRow& row) { return row.violation.value_or(1) > 1; });
  return paragraph(
             std::string("A run's ratio is optimum / reward") +
             (std::ranges::any_of(rows, minimises) ? ", or objective / optimum" : "") +
             ", so 1 is optimal. It is shown as a range, since "
             "the optimum lies between the best solution within the limits and the lowest bound "
             "that any run on the config found.") +
         legend({{"c0", "a run's range, with a dot at its upper end"},
                 {"c1", "factor, proved in every run"},
                 {"c1 dashed", "factor, not proved in every run"}}) +
         caption(
             "Ratios are on a log scale. Rewards, times and calls are medians over the seeds, "
             "above their range. Runs that failed count in none of them.") +
         (has_violation
              ? warning("An algorithm marked <b>limits ×</b> may exceed each limit by that "
                        "factor. The optimum is within the limits, so its ratio can fall "
                        "below 1 and is not comparable with the others.")
              : "");
}

}  // namespace

std::string comparison_page(const Comparison& comparison, const std::vector<StudyRow>& rows) {
  Runs runs;
  for (const StudyRow& row : rows) runs.push_back(&row);
  const std::size_t asked =
      comparison.configs.size() * comparison.algorithms.size() * comparison.seeds;
  std::string html = missing_runs(rows.size(), asked) + warnings_part(rows) + reading_guide(rows);
  for (const Runs& of_config : grouped_by(runs, &StudyRow::config)) {
    html += config_section(of_config);
  }
  return page(
      "", "comparison",
      fmt::format("{} on {}, with {}", counted(comparison.algorithms.size(), "algorithm"),
                  counted(comparison.configs.size(), "config"), counted(comparison.seeds, "seed")),
      html + failures_section(rows, "Algorithm", true) + every_run(rows));
}

}  // namespace normpack::report
