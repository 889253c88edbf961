// The sorted sizes or loads against the budgets. All that is drawn holds for any monotone norm.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "normpack/cost_total.hpp"
#include "normpack/view.hpp"
#include "report/budget_figures.hpp"
#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/profile.hpp"
#include "report/result_parts.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

constexpr std::size_t most_budgets = colour_count;

// A vector whose k-th largest entry is t dominates k copies of t. So if the budget refuses those,
// that entry and all later ones lie below t. Nothing if it admits even `highest`.
std::optional<double> ceiling_at(const Budget& budget, std::size_t rank, double highest) {
  const auto admits = [&](double entry) { return budget.admits(std::vector(rank, entry)); };
  if (admits(highest)) return std::nullopt;
  double admitted = 0;
  double refused = highest;
  for (int halvings = 0; halvings < 10; ++halvings) {  // to less than a pixel
    const double middle = std::midpoint(admitted, refused);
    (admits(middle) ? admitted : refused) = middle;
  }
  return refused;
}

double share_used(const Budget& budget, Entries entries) {
  const auto* costs = budget.norm->capability<CostTotal>();
  if (costs == nullptr || budget.limit != 1)
    return norm_value(*budget.norm, entries) / budget.limit;
  return costs->summed_cost(entries, budget.limit) / costs->total();
}

struct BudgetCurves {
  std::vector<Point> ceiling;  // from where it enters the chart
  std::vector<Point> percentages;
};

BudgetCurves curves_of(const Budget& budget, const Profile& profile) {
  BudgetCurves curves;
  for (const std::size_t rank : profile.ranks) {
    const auto place = static_cast<double>(rank);
    if (const auto ceiling = ceiling_at(budget, rank, profile.height)) {
      if (curves.ceiling.empty() && rank > 1) {
        curves.ceiling.push_back({place - 0.5, profile.height});
      }
      curves.ceiling.push_back({place - 0.5, *ceiling});
    }
    const double share = share_used(budget, Entries(profile.entries).first(rank));
    if (std::isfinite(100 * share)) curves.percentages.push_back({place, 100 * share});
  }
  if (!curves.ceiling.empty()) curves.ceiling.push_back({profile.end(), curves.ceiling.back().y});
  return curves;
}

std::optional<BudgetCurves> curves_unless_it_fails(const Budget& budget, const Profile& profile) {
  try {
    return curves_of(budget, profile);
  } catch (...) {
    return std::nullopt;
  }
}

// The fullest of those with a limit, in the config's order.
std::vector<std::size_t> budgets_to_draw(const std::vector<BudgetUse>& uses) {
  std::vector<std::size_t> numbers(uses.size());
  std::iota(numbers.begin(), numbers.end(), std::size_t{0});
  std::erase_if(numbers, [&](std::size_t i) { return std::isinf(uses[i].limit); });
  std::ranges::sort(numbers, {}, [&](std::size_t i) {
    const double share = uses[i].used / uses[i].limit;
    return std::pair(std::isnan(share) ? 0 : -share, i);
  });
  numbers.resize(std::min(numbers.size(), most_budgets));
  std::ranges::sort(numbers);
  return numbers;
}

Chart chart_of_shares(const Profile& profile, const std::vector<BudgetUse>& uses) {
  double fullest = 1;
  for (const BudgetUse& use : uses) {
    if (std::isfinite(use.used / use.limit)) fullest = std::max(fullest, use.used / use.limit);
  }
  Chart chart(profile.axis(), {.to = 108 * fullest, .unit = "%"});
  chart.add_line({{0.5, 100}, {profile.end(), 100}}, "neutral dashed");
  return chart;
}

std::string profile_html(const Profile& profile, const std::string& noun, const Chart& entries,
                         const Chart& shares) {
  const std::string across = fmt::format("k: rank of the {}, largest first", noun);
  const std::string sampling = profile.is_sampled()
                                   ? fmt::format(" Drawn from {} of the {} ranks.",
                                                 profile.ranks.size(), profile.entries.size())
                                   : "";
  return fmt::format(
      "<div class='pair'><div><h3>Each {0}, and the most a budget allows</h3>{1}{2}"
      "</div><div><h3>What the k largest {0}s use of each budget</h3>{3}{4}</div></div>\n",
      noun, entries.html(across, "The sorted " + noun + "s under each budget's ceiling"),
      caption(fmt::format("Within a budget, no solution's k-th largest {} is above its line. Room "
                          "under a line does not mean that more would fit.{}",
                          noun, sampling)),
      shares.html(across, "The share of each limit that the largest " + noun + "s use"),
      caption(fmt::format(
          "A line rises where the next {}s add to that budget. It ends at the share used.", noun)));
}

// Budgets that see the same entries share a pair of charts.
struct SharedVector {
  std::vector<double> entries;
  std::string noun;
  std::vector<Budget> budgets = {};  // with the limits of their tightest parts
  bool are_shares = false;
};

std::string noun_for(const Problem& problem, const Budget& budget) {
  const BudgetView* own = view_of(budget);
  if (own == nullptr) return problem.fleet ? "load" : "size";
  if (!own->view->item_groups.empty() || !own->view->machine_groups.empty()) return "total";
  return own->view->over == View::Over::machines ? "load" : "size";
}

std::vector<SharedVector> vectors_to_draw(const ResultPage& page) {
  const Problem& problem = page.problem;
  const Result& result = page.result;
  std::vector<SharedVector> vectors;
  for (const std::size_t number : budgets_to_draw(result.budgets)) {
    const Budget& budget = problem.budgets[number];
    BudgetDetail detail = detail_of(problem, budget, result.solution);
    if (detail.entries.empty() || detail.entries.front() == 0) continue;
    auto same = std::ranges::find(vectors, detail.entries, &SharedVector::entries);
    if (same == vectors.end()) {
      same = vectors.insert(same, {std::move(detail.entries), noun_for(problem, budget)});
    }
    same->are_shares = same->are_shares || page.unit_of(budget) == share_unit;
    const std::string part = detail.parts.empty() ? "" : " for " + detail.parts.front().name;
    same->budgets.push_back({budget.name + part, budget.norm, result.budgets[number].limit});
  }
  return vectors;
}

std::string charts_of(const SharedVector& vector, const std::vector<BudgetUse>& uses) {
  const Profile profile(vector.entries, 1.5, Profile::Scale::logarithmic);
  Chart entries = profile.chart(vector.are_shares);
  Chart shares = chart_of_shares(profile, uses);
  std::vector<LegendEntry> keys;
  std::string remarks;
  for (const Budget& budget : vector.budgets) {
    const std::optional<BudgetCurves> curves = curves_unless_it_fails(budget, profile);
    if (!curves) {
      remarks += caption(isolated(budget.name) + " is not drawn, since its norm failed.");
      continue;
    }
    // Dashes let one line show through another.
    const std::string style =
        fmt::format("c{}{}", keys.size(), keys.size() % 2 == 1 ? " dashed" : "");
    keys.push_back({style, isolated(budget.name)});
    entries.add_line(as_steps(curves->ceiling), style);
    shares.add_line(curves->percentages, style);
    if (!curves->percentages.empty())
      shares.add_dot(curves->percentages.back(), style, budget.name);
    if (curves->ceiling.empty()) {
      remarks += caption("The line of " + isolated(budget.name) + " lies above the first chart.");
    }
  }
  return legend(keys) + profile_html(profile, vector.noun, entries, shares) + remarks;
}

}  // namespace

std::string profile_part(const ResultPage& page) {
  const Problem& problem = page.problem;
  const Result& result = page.result;
  std::vector<BudgetUse> uses;
  uses.reserve(result.budgets.size());
  for (const BudgetUse& use : result.budgets) {
    uses.push_back(
        BudgetFigures(problem, problem.budgets.at(uses.size()), use, result.solution).use);
  }
  std::string html;
  for (const SharedVector& vector : vectors_to_draw(page)) {
    html += charts_of(vector, uses);
  }
  if (!html.empty() &&
      std::cmp_greater(std::ranges::count_if(problem.budgets, is_limited), most_budgets)) {
    html += caption(fmt::format("Only the {} fullest budgets are drawn.", most_budgets));
  }
  return section(problem.fleet ? "Loads against the budgets" : "Sizes against the budgets", html);
}

}  // namespace normpack::report
