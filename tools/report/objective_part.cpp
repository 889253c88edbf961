#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "normpack/signed_rewards.hpp"
#include "normpack/view.hpp"
#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/measures.hpp"
#include "report/numbers.hpp"
#include "report/profile.hpp"
#include "report/result_parts.hpp"

namespace normpack::report {
namespace {

// How many of the largest entries the value depends on.
std::size_t counted_entries(const Norm& norm, std::size_t length) {
  const auto* ordered = norm.capability<OrderedWeights>();
  return ordered != nullptr ? length - std::ranges::count(ordered->weights(length), 0.0) : length;
}

std::string term_chart(const ResultPage& page, const Budget& term) {
  const BudgetView* own = view_of(term);
  if (own != nullptr && (own->view->has_parts() || own->view->over == View::Over::used)) return "";
  const BudgetDetail detail = detail_of(page.problem, term, page.result.solution);
  if (detail.entries.size() < 2 || detail.entries.front() == 0) return "";
  const Profile profile(detail.entries, 1.1, Profile::Scale::linear);
  const std::size_t counted = counted_entries(*term.norm, detail.entries.size());
  Chart chart = profile.chart(page.unit_of(term) == share_unit);
  profile.add_bars(chart, counted, "c0");
  const std::string seen = capitalised(seen_by(page.problem, term, page.words.nouns));
  const char* remark =
      counted == 1 ? "Only the one in colour counts." : "Only those in colour count.";
  return fmt::format(
      "<div><h3>{}</h3>{}{}</div>", isolated(capitalised(term.name)),
      chart.html("rank, largest first", seen),
      caption(isolated(seen) + ". " + (counted < detail.entries.size() ? remark : "")));
}

std::string terms_table(const ResultPage& page, const Objective& objective) {
  const std::vector<double> values = term_values(page.problem, page.result.solution);
  const double whole = page.words.sense.shown(page.result.reward);
  const bool is_sum = values.size() > 1 || objective.terms.front().weight != 1;
  std::vector<Cells> rows;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto& [term, weight] = objective.terms[k];
    const Value& written = page.written("minimize", k);
    const std::string unit = page.unit_of(term);
    Cells& cells = rows.emplace_back(
        Cells{isolated(term.name) +
                  below(isolated(measure_in_words(page.problem, term, written, page.words.nouns))),
              escaped(with_unit(amount(values[k]), unit))});
    if (!is_sum) continue;
    const double part = weight > 0 ? weight * values[k] : 0;
    Strip strip({.to = whole});
    strip.add_bar(0, whole, "neutral pale");
    strip.add_bar(0, part, "c0");
    cells.insert(cells.begin() + 1, whole > 0 ? strip.html() : "");
    cells.insert(cells.end(), {in_full(weight), escaped(with_unit(amount(part), page.words.unit())),
                               whole > 0 ? percentage(part / whole) : "-"});
  }
  if (!is_sum) return table({{"Term", "text"}, {"Value"}}, rows);
  return table({{"Term", "text"}, {"", "picture"}, {"Value"}, {"Weight"}, {"Adds"}, {"Share"}},
               rows);
}

std::string floor_sentence(const ResultPage& page, const Objective& objective) {
  if (!objective.reward_at_least) return "";
  const double floor = *objective.reward_at_least;
  const double earned = signed_value(*page.problem.reward, page.result.solution.items);
  const std::string unit = page.words.unit_of("reward");
  return paragraph(escaped(
      fmt::format("{}: {}, where at least {} is asked for.", capitalised(page.words.reward),
                  with_unit(amount_beside(earned, floor), unit), with_unit(in_full(floor), unit))));
}

}  // namespace

std::string objective_part(const ResultPage& page) {
  const Objective* objective = objective_of(page.problem);
  if (objective == nullptr) return "";
  constexpr std::size_t most_charts = 4;
  std::string charts;
  try {
    for (std::size_t k = 0; k < std::min(objective->terms.size(), most_charts); ++k) {
      charts += term_chart(page, objective->terms[k].measure);
    }
    return section("What is minimised", terms_table(page, *objective) +
                                            floor_sentence(page, *objective) +
                                            "<div class='pair'>" + charts + "</div>");
  } catch (...) {
    return section("What is minimised", caption("It is not shown, since a component failed."));
  }
}

}  // namespace normpack::report
