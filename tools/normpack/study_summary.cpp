#include "study_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "columns.hpp"
#include "console.hpp"
#include "report/study_rows.hpp"
#include "summary.hpp"

namespace normpack::tool {
namespace {

void add_figures(const StudyRow& row, std::vector<std::string>& cells) {
  cells.push_back(row.status);
  const report::Sense sense(row);
  for (const std::string& cell : {sense.value(row.reward), sense.value(row.upper_bound),
                                  percent(row.gap), fmt::format("{:.3f}", row.seconds)}) {
    cells.push_back(row.has_figures ? cell : "-");
  }
}

std::string factor_cell(const StudyRow& row) {
  if (!row.guarantee) return "-";
  return figure(row.guarantee->factor) + (row.guarantee->proved ? "" : " unproved");
}

std::string violation_remark(const StudyRow& row) {
  return row.violation ? fmt::format("  may use {} x each limit", figure(*row.violation)) : "";
}

std::string remark_lines(const std::vector<StudyRow>& rows) {
  std::set<std::string> seen;
  std::string text;
  for (const std::string& warning : report::config_warnings(rows)) {
    text += "Warning: " + on_one_line(warning) + "\n";
  }
  for (const StudyRow& row : rows) {
    for (const std::string& remark : {report::run_notes(row), row.failure}) {
      const std::string line = on_one_line(row.label + ": " + remark) + "\n";
      if (!remark.empty() && seen.insert(line).second) text += line;
    }
  }
  return text.empty() ? "" : "\n" + text;
}

}  // namespace

std::string summary_of(const Sweep& sweep, const std::vector<StudyRow>& rows) {
  const report::Sense sense(rows.empty() ? StudyRow() : rows.front());
  Rows table{{on_one_line(sweep.key), "Status", sense.heading(), "Bound", "Gap", "Seconds"}};
  for (const StudyRow& row : rows) {
    std::vector<std::string>& cells = table.emplace_back(1, on_one_line(row.label));
    add_figures(row, cells);
    cells.push_back(violation_remark(row));
  }
  return aligned(table) + remark_lines(rows);
}

std::string summary_of(const Comparison& comparison, const std::vector<StudyRow>& rows) {
  std::string text;
  for (const std::string& config : comparison.configs) {
    Rows table{{"Algorithm", "Seed", "Status", "Reward", "Bound", "Gap", "Seconds", "Factor",
                "Observed", "Oracle calls"}};
    std::vector<StudyRow> own;
    std::ranges::copy_if(rows, std::back_inserter(own),
                         [&](const StudyRow& row) { return row.config == config; });
    const std::vector<std::string> slots = slots_of(own);
    for (const std::string& slot : slots) table.front().push_back(on_one_line(slot));
    for (const StudyRow& row : own) {
      table.front()[3] = report::Sense(row).heading();
      std::vector<std::string> cells{on_one_line(row.label), std::to_string(row.seed)};
      add_figures(row, cells);
      cells.insert(
          cells.end(),
          {factor_cell(row), row.observed_ratio ? fmt::format("{:.4f}", *row.observed_ratio) : "-",
           row.has_figures ? std::to_string(row.oracle_calls) : "-"});
      for (const std::string& slot : slots) cells.push_back(report::calls_cell(row, slot));
      cells.push_back(violation_remark(row));
      table.push_back(std::move(cells));
    }
    text += (text.empty() ? "" : "\n") + on_one_line(config) + "\n" + aligned(table);
  }
  return text + remark_lines(rows);
}

std::string outcome_of(const StudyRow& row) {
  if (!row.failure.empty()) return on_one_line(row.status + ": " + row.failure);
  if (!row.has_figures) {
    const std::string notes = report::run_notes(row);
    return on_one_line(row.status + (notes.empty() ? "" : ": " + notes));
  }
  const report::Sense sense(row);
  return fmt::format("{}, {} {}, gap {}, {:.3f} s", row.status, sense.noun(),
                     sense.value(row.reward), percent(row.gap), row.seconds);
}

}  // namespace normpack::tool
