#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/numbers.hpp"
#include "report/report.hpp"
#include "report/search_table.hpp"
#include "report/study_rows.hpp"
#include "report/sweep_points.hpp"
#include "report/sweep_subject.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

using SweepPoints = std::vector<SweepPoint>;

struct SweepPage {
  Words words;
  SweepSubject subject;
  SweepPoints points;

  // As it was written, unless it is a number.
  [[nodiscard]] std::string label(const SweepPoint& point) const {
    return point.value ? with_unit(in_full(*point.value), subject.unit) : point.row->label;
  }
  [[nodiscard]] std::string value(const StudyRow& row) const {
    return with_unit(words.value(row.reward), words.unit());
  }
  [[nodiscard]] std::string bound(const StudyRow& row) const {
    return with_unit(words.bound(row.upper_bound, row.reward), words.unit());
  }
  [[nodiscard]] std::string change(double gain) const {
    return escaped(with_unit(with_sign(gain), words.unit()));
  }
  [[nodiscard]] std::string subject_heading() const {
    const bool has_article = subject.name.starts_with("the ");
    return (has_article ? capitalised(subject.name.substr(4)) : subject.name) +
           (subject.unit.empty() || subject.unit == share_unit ? "" : " (" + subject.unit + ")");
  }
};

Axis height_axis(const SweepPoints& points) {
  std::vector<double> heights;
  for (const SweepPoint& point : points) {
    const Sense sense(*point.row);
    heights.push_back(sense.shown(point.row->reward));
    if (std::isfinite(point.optimum.most)) heights.push_back(sense.shown(point.optimum.most));
  }
  const auto [least, most] = std::ranges::minmax(heights);
  return axis_around(least, most);
}

std::string sweep_curve(const SweepPage& page, const Axis& height) {
  const SweepPoints& points = page.points;
  const double first = points.front().value.value_or(0);
  const double last = points.back().value.value_or(0);
  const double margin = last > first ? 0.02 * (last - first) : 0.1 * std::abs(first) + 1;
  const bool spans_decades = first > 0 && last >= 100 * first && points.size() > 2 &&
                             points[points.size() / 2].value < 0.15 * last;
  Axis across = spans_decades ? Axis{.from = first / 1.1, .to = last * 1.1, .is_logarithmic = true}
                              : Axis{.from = first - margin,
                                     .to = last + margin,
                                     .is_integer = !page.subject.unit_noun.empty()};
  across.is_share = page.subject.unit == share_unit;
  Chart chart(across, height);
  const Sense sense(*points.front().row);
  std::vector<Point> rewards;
  std::vector<Point> bounds;
  for (const SweepPoint& point : points) {
    const StudyRow& row = *point.row;
    const std::string tooltip = fmt::format("{}: {} {}, bound {}", page.label(point),
                                            page.words.noun(), page.value(row), page.bound(row));
    if (is_known_bound(row.upper_bound)) {
      chart.add_dot(
          bounds.emplace_back(Point{point.value.value_or(0), sense.shown(row.upper_bound)}), "c1",
          tooltip);
    } else {
      chart.add_line(bounds, "c1 dashed");  // which breaks here
      bounds.clear();
    }
    chart.add_dot(rewards.emplace_back(Point{point.value.value_or(0), sense.shown(row.reward)}),
                  "c0", tooltip);
  }
  chart.add_line(rewards, "c0");
  chart.add_line(bounds, "c1 dashed");
  return chart.html(page.subject_heading(),
                    "The " + page.words.noun() + " and the bound at each value") +
         caption("The lines only join the points; the values between them were not solved.");
}

// Values that are not numbers have no distances, so each gets a row.
std::string sweep_strips(const SweepPage& page, const Axis& height) {
  const SweepPoints& points = page.points;
  const Sense sense(*points.front().row);
  std::vector<Cells> lines;
  for (const SweepPoint& point : points) {
    const StudyRow& row = *point.row;
    Strip strip(height);
    strip.add_grid();
    const double found = sense.shown(row.reward);
    const double bound = sense.shown(point.optimum.most);
    strip.add_bar(sense.minimises ? bound : found, sense.minimises ? found : bound, "c1 pale");
    if (is_known_bound(row.upper_bound)) strip.add_mark(bound, "c1");
    strip.add_dot(found, "c0");
    lines.push_back(
        {isolated(row.label), strip.html(), escaped(page.value(row)), escaped(page.bound(row))});
  }
  Strip scale(height);
  scale.add_tick_labels();
  return table({{"Value", "text"},
                {scale.html(), "picture wide"},
                {escaped(capitalised(page.words.noun()))},
                {"Bound"}},
               lines);
}

std::string trade_off_section(const SweepPage& page) {
  if (page.points.empty()) return "";
  const Words& words = page.words;
  Axis height = height_axis(page.points);
  height.is_share = words.unit() == share_unit;
  return section(
      "The trade-off",
      legend({{"c0", escaped(words.heading(words.noun() + " found", words.sense.noun()))},
              {"c1 dashed", "bound: nothing within the limits " + words.does_better()}}) +
          (page.points.front().value ? sweep_curve(page, height) : sweep_strips(page, height)) +
          caption(height.from > 0
                      ? "The axis of the " + escaped(words.noun()) + " does not start at 0."
                      : ""));
}

// The gain as a share of the first optimum, at the worst and the best that the ranges allow.
std::string gain_in_percent(const Range& gain, const Range& first, Sense sense) {
  if (std::min(sense.shown(first.least), sense.shown(first.most)) <= 0 ||
      !std::isfinite(gain.least) || !std::isfinite(gain.most))
    return "";
  if (gain.least == gain.most) {
    return (gain.most > 0 ? "+" : "") + percentage(gain.most / sense.shown(first.most));
  }
  // Each end of the gain is met at the opposite end of the first optimum.
  const std::string least = with_sign(rounded_down(100 * gain.least / sense.shown(first.most), 3));
  const std::string most = with_sign(rounded_up(100 * gain.most / sense.shown(first.least), 3));
  return least == most ? least + "%" : fmt::format("{}% to {}%", least, most);
}

std::string step_in_percent(const SweepPoint& from, const SweepPoint& to) {
  if (!from.value || !to.value || *from.value <= 0) return "";
  const double growth = (*to.value / *from.value) - 1;
  return growth < 1e-5 ? "" : " <span class='aside'>+" + percentage(growth) + "</span>";
}

std::string signed_amount(const SweepPage& page, double gain) {
  return escaped(with_unit((gain > 0 ? "+" : "") + amount(gain), page.words.unit()));
}

std::string per_unit_heading(const SweepSubject& subject) {
  if (!subject.unit_noun.empty()) return "Per " + subject.unit_noun;
  if (subject.unit == share_unit) return "Per 1%";
  return subject.unit.empty() ? "Per unit" : "Per " + with_unit("1", subject.unit);
}

std::string gains_section(const SweepPage& page) {
  const SweepPoints& points = page.points;
  if (points.size() < 2) return "";
  const Sense sense = page.words.sense;
  const bool has_numbers = points.front().value.has_value();
  const bool is_exact = std::ranges::all_of(
      points, [](const SweepPoint& one) { return one.optimum.least == one.optimum.most; });
  std::vector<Cells> lines;
  for (std::size_t k = 1; k < points.size(); ++k) {
    const SweepPoint& from = points[k - 1];
    const SweepPoint& to = points[k];
    const double found = to.row->reward - from.row->reward;
    Cells& cells = lines.emplace_back(Cells{
        isolated(page.label(from)) + " → " + isolated(page.label(to)) + step_in_percent(from, to),
        signed_amount(page, found)});
    const double step = (to.value.value_or(0) - from.value.value_or(0)) *
                        (page.subject.unit == share_unit ? 100 : 1);
    if (has_numbers) cells.push_back(step > 0 ? signed_amount(page, found / step) : "");
    const Range gain = gain_between(from, to, page.subject.only_loosens);
    if (!is_exact) {
      cells.insert(cells.end(), {page.change(0 - amount_above(0 - gain.least)),
                                 page.change(amount_above(gain.most))});
    }
    cells.push_back(gain_in_percent(gain, from.optimum, sense));
  }
  std::vector<Heading> headings{{"Step", "text"}, {is_exact ? "Gain" : "Gain found"}};
  if (has_numbers) headings.push_back({escaped(per_unit_heading(page.subject))});
  if (!is_exact) headings.insert(headings.end(), {{"At least"}, {"At most"}});
  headings.push_back({"As a share"});
  std::string remarks = fmt::format("A gain is a {} in the {}.", sense.minimises ? "fall" : "rise",
                                    page.words.noun());
  if (has_numbers) remarks += " The next column divides it by the length of the step.";
  if (!is_exact) {
    remarks +=
        " The gain found compares the two solutions. The last three columns are certain: they "
        "enclose the gain between the best possible ones.";
  }
  return section("What each step buys", table(headings, lines) + caption(escaped(remarks)));
}

std::string every_point(const SweepPage& page, const std::vector<StudyRow>& rows) {
  using Role = SearchColumn::Role;
  const Words& words = page.words;
  std::vector<SearchColumn> columns{{page.subject_heading(), Role::text},
                                    {"Status", Role::choice},
                                    {words.heading()},
                                    {"Bound"},
                                    {"Gap"},
                                    {"Time"},
                                    {"Found at"}};
  const bool has_files =
      std::ranges::any_of(rows, [](const StudyRow& row) { return !row.solution_file.empty(); });
  if (has_files) columns.push_back({"Solution", Role::text});
  const auto shown = [&](const std::string& label) {
    const std::optional<double> number = number_in(label);
    return number ? in_column(in_full(*number), page.subject.unit) : label;
  };
  for (const StudyRow& row : rows) {
    Cells cells{shown(row.label), with_spaces(row.status)};
    if (row.has_figures) {
      cells.insert(cells.end(), {in_column(words.value(row.reward), words.unit()),
                                 in_column(words.bound(row.upper_bound, row.reward), words.unit()),
                                 gap_figure(row.gap, row.upper_bound), duration(row.seconds),
                                 shown(row.found_at)});
      if (has_files) cells.push_back(row.solution_file);
    }
    append_row(columns, std::move(cells));
  }
  if (!page.points.empty() && page.points.front().value) columns.front().role = Role::number;
  return section("Every point", search_table(columns));
}

// A search that stops within a small gap has done what was asked, so proofs are not counted.
Tile accuracy_tile(const SweepPoints& points) {
  double widest = 0;
  for (const SweepPoint& point : points) {
    if (!is_known_bound(point.row->upper_bound) || may_exceed_limits(*point.row)) {
      return {"Distance from the best possible", "unknown"};
    }
    widest = std::max(widest, point.row->gap);
  }
  if (widest == 0) return {"Each solution is", "proved optimal"};
  return {"Distance from the best possible", "at most " + gap_at_most(widest)};
}

std::string sweep_summary(const SweepPage& page, const std::vector<StudyRow>& rows) {
  const SweepPoints& points = page.points;
  const auto infeasible =
      static_cast<std::size_t>(std::ranges::count(rows, "infeasible", &StudyRow::status));
  std::string html;
  if (infeasible > 0) {
    html += paragraph(fmt::format("At {} of the {}, no solution exists.", infeasible,
                                  counted(rows.size(), "point")));
  }
  if (points.empty()) return html + warning("No point has a result.");
  if (points.size() + infeasible < rows.size()) {
    html += warning(
        fmt::format("{} of the {} did not succeed; the chart and the steps pass over them.",
                    rows.size() - points.size() - infeasible, counted(rows.size(), "point")));
  }
  if (std::ranges::any_of(points,
                          [](const SweepPoint& one) { return may_exceed_limits(*one.row); })) {
    html += warning(
        "<b>Some solutions may exceed their limits</b>, as a bicriteria algorithm allows. Their "
        "rewards may lie above the bound, and do not show what is possible within the limits.");
  }
  const auto shown = [&](const SweepPoint& one) { return page.words.sense.shown(one.row->reward); };
  const auto tile = [&](const std::string& which, const SweepPoint& point) {
    return Tile{escaped(which + " " + page.words.noun() + ", at ") + isolated(page.label(point)),
                escaped(page.value(*point.row))};
  };
  return html +
         tiles({tile("Lowest", std::ranges::min(points, {}, shown)),
                tile("Highest", std::ranges::max(points, {}, shown)), accuracy_tile(points)});
}

}  // namespace

std::string sweep_page(const Sweep& sweep, const std::vector<StudyRow>& rows) {
  const StudyRow first = rows.empty() ? StudyRow() : rows.front();
  const Words words(first);
  const SweepPage shown{words, SweepSubject(sweep.key, first, words), points_of(rows)};
  return page(words.title, short_path(sweep.config) + " · sweep of " + sweep.key,
              "How the " + escaped(words.noun()) + " moves with " + isolated(shown.subject.name),
              missing_runs(rows.size(), sweep.values.size()) + warnings_part(rows) +
                  sweep_summary(shown, rows) + trade_off_section(shown) + gains_section(shown) +
                  failures_section(rows, "Value", false) + every_point(shown, rows));
}

}  // namespace normpack::report
