#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/budget_figures.hpp"
#include "report/chart.hpp"
#include "report/html.hpp"
#include "report/measures.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"
#include "report/search_table.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

bool has_share(const BudgetUse& use) {
  return std::isfinite(use.limit) && std::isfinite(use.used / use.limit);
}

std::string meter_of(const BudgetUse& use, double widest_share) {
  if (!has_share(use)) return "";
  Strip strip({.to = widest_share});
  strip.add_bar(0, 1, "neutral pale");
  strip.add_bar(0, use.used / use.limit, is_over(use) ? "bad" : "c0");
  strip.add_mark(1, "ink");
  return strip.html();
}

std::string used_figure(double used, double limit) {
  return std::isnan(used) ? "unknown" : amount_beside(used, limit);
}

std::string detail_tables(const std::string& name, const BudgetDetail& detail,
                          const std::string& unit) {
  std::vector<SearchColumn> parts{
      {"For", SearchColumn::Role::text}, {"Used"}, {"Limit"}, {"Share"}};
  for (const PartUse& part : detail.parts) {
    append_row(parts, {part.name, in_column(used_figure(part.used, part.limit), unit),
                       in_column(limit_figure(part.limit, in_full), unit),
                       share_of({part.name, part.used, part.limit})});
  }
  std::vector<SearchColumn> groups{{"Group", SearchColumn::Role::text}, {"Total"}};
  for (const GroupTotal& group : detail.groups)
    append_row(groups, {group.name, in_column(amount(group.total), unit)});
  const std::string part = detail.parts.empty() ? "" : " for " + detail.parts.front().name;
  return folded_table(name + ", for each value", parts) +
         folded_table(name + part + ", by group", groups);
}

std::string budget_heading(const ResultPage& page, std::size_t number,
                           const BudgetFigures& figures) {
  const Budget& budget = page.problem.budgets[number];
  std::string html = isolated(figures.use.name);
  if (const std::string_view remark = remark_on(figures.use); !remark.empty()) {
    html += " " + badge(is_over(figures.use) ? "bad" : "warn", remark);
  }
  html += below(isolated(
      measure_in_words(page.problem, budget, page.written("budgets", number), page.words.nouns)));
  const std::string where = tightest_in(figures.detail);
  return where.empty() ? html : html + below(isolated(where));
}

}  // namespace

std::string budgets_part(const ResultPage& page) {
  const Result& result = page.result;
  if (result.budgets.empty()) return "";
  std::vector<BudgetFigures> all;
  double widest_share = 1;
  for (const BudgetUse& in_result : result.budgets) {
    const Budget& budget = page.problem.budgets.at(all.size());
    const BudgetUse& use = all.emplace_back(page.problem, budget, in_result, result.solution).use;
    if (has_share(use)) widest_share = std::max(widest_share, use.used / use.limit);
  }
  std::vector<Cells> rows;
  std::string details;
  for (std::size_t k = 0; k < all.size(); ++k) {
    const BudgetUse& use = all[k].use;
    const std::string unit = page.unit_of(page.problem.budgets[k]);
    details += detail_tables(use.name, all[k].detail, unit);
    rows.push_back({budget_heading(page, k, all[k]), meter_of(use, widest_share),
                    escaped(with_unit(used_figure(use.used, use.limit), unit)),
                    escaped(with_unit(limit_figure(use.limit, in_full), unit)), share_of(use)});
  }
  std::string html =
      table({{"Budget", "text"}, {"", "picture"}, {"Used"}, {"Limit"}, {"Share"}}, rows);
  if (std::ranges::any_of(result.budgets, &BudgetUse::binds)) {
    html += caption(escaped(fmt::format(
        "A budget binds if it is 99% used, or has no room for any of the {} worth having that were "
        "left out. Raising it may still buy nothing; a sweep of its limit tells.",
        page.words.nouns.job.many)));
  }
  return section("Budgets", html + details);
}

}  // namespace normpack::report
