#include <algorithm>
#include <cmath>

#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

Axis time_axis(const std::vector<Progress>& rows) {
  const double first = rows.front().seconds;
  const double last = std::max(rows.back().seconds, 1e-6);
  if (first > 0 && last > 30 * first) {
    return {.from = first / 1.1, .to = last * 1.1, .is_logarithmic = true};
  }
  return {.to = last * 1.02};
}

// An early bound may be many times the reward, and would flatten all that follows.
Axis reward_axis(const std::vector<Progress>& rows, Sense sense) {
  const Progress& last = rows.back();
  const double least = std::min(rows.front().reward, last.upper_bound);
  if (!is_known_bound(last.upper_bound)) return axis_around(least, last.reward);
  const double settled = std::max(last.reward, last.upper_bound);
  const double room = std::max(settled - least, 0.02 * std::abs(settled));
  const double most = std::clamp(rows.front().upper_bound, settled, settled + room);
  return sense.minimises ? axis_around(0 - most, 0 - least) : axis_around(least, most);
}

// Of the rows within one pixel, only the last shows.
std::vector<Progress> thinned(const std::vector<Progress>& rows, const Axis& time) {
  const auto pixel = [&](const Progress& row) {
    return static_cast<int>(1000 * time.share(row.seconds));
  };
  std::vector<Progress> kept;
  for (const Progress& row : rows) {
    if (kept.size() > 1 && pixel(kept.back()) == pixel(row)) kept.pop_back();
    kept.push_back(row);
  }
  return kept;
}

}  // namespace

std::string progress_part(const ResultPage& page) {
  const Result& result = page.result;
  const Words& words = page.words;
  const Sense sense = words.sense;
  if (result.progress.empty()) return "";
  std::vector<Progress> rows = result.progress;
  rows.push_back({result.seconds, result.reward, result.upper_bound});
  const Axis time = time_axis(rows);
  const std::string unit = words.unit();
  Axis height = reward_axis(rows, sense);
  height.is_share = unit == share_unit;

  std::vector<Point> rewards;
  std::vector<Point> bounds;
  for (const Progress& row : thinned(rows, time)) {
    rewards.push_back({row.seconds, sense.shown(row.reward)});
    if (is_known_bound(row.upper_bound))
      bounds.push_back({row.seconds, sense.shown(row.upper_bound)});
  }
  Chart chart(time, height);
  std::vector<LegendEntry> keys{{"c0", escaped("best " + words.noun() + " so far")}};
  chart.add_line(as_steps(rewards), "c0");
  if (!bounds.empty()) {
    keys.push_back({"c1 dashed", "bound"});
    chart.add_line(as_steps(bounds), "c1 dashed");
    chart.add_dot(bounds.back(), "c1",
                  "bound " + in_column(words.bound(result.upper_bound, result.reward), unit));
  }
  chart.add_dot(rewards.back(), "c0",
                words.noun() + " " + in_column(words.value(result.reward), unit));

  std::string remarks = height.from > 0 ? "The vertical axis does not start at 0. " : "";
  if (!bounds.empty() && (bounds.front().y > height.to || bounds.front().y < height.from)) {
    remarks += "The first bound, " + in_column(amount(bounds.front().y), unit) + ", lies " +
               (sense.minimises ? "below" : "above") + " the chart.";
  }
  return section(escaped(capitalised(words.noun())) + " and bound during the search",
                 legend(keys) +
                     chart.html("seconds", "The " + words.noun() + " and the bound over time") +
                     caption(remarks));
}

}  // namespace normpack::report
