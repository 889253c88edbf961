#include "report/study_rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "normpack/reporting.hpp"
#include "report/html.hpp"
#include "report/words.hpp"

namespace normpack::report {
namespace {

void add_once(std::vector<std::string>& texts, const std::string& text) {
  if (std::ranges::count(texts, text) == 0) texts.push_back(text);
}

std::vector<std::string> warnings_in(const StudyRow& row) {
  const Value outline = config_outline(row);
  std::vector<std::string> texts;
  for (const Value& one : value_at(outline, "warnings").children) add_once(texts, one.text);
  return texts;
}

}  // namespace

bool is_sound(const StudyRow& row) {
  return row.has_figures && row.failure.empty() && row.status != "failed" &&
         row.status != "unsuitable";
}

std::string missing_runs(std::size_t made, std::size_t asked) {
  if (made >= asked) return "";
  return warning(fmt::format("Only {} of the {} runs were made.", made, asked));
}

std::vector<std::string> config_warnings(const std::vector<StudyRow>& rows) {
  std::vector<std::string> texts;
  std::map<std::string, std::vector<const StudyRow*>> owners;
  for (const StudyRow& row : rows) {
    for (const std::string& text : warnings_in(row)) {
      add_once(texts, text);
      owners[text].push_back(&row);
    }
  }
  const bool has_one_config = std::ranges::all_of(
      rows, [&](const StudyRow& row) { return row.config == rows.front().config; });
  for (std::string& text : texts) {
    if (owners[text].size() == rows.size()) continue;
    std::vector<std::string> names;
    for (const StudyRow* row : owners[text]) {
      add_once(names, has_one_config ? row->label : row->config);
    }
    text = fmt::format("with {}: {}", fmt::join(names, ", "), text);
  }
  return texts;
}

std::string warnings_part(const std::vector<StudyRow>& rows) {
  std::string html;
  for (const std::string& text : config_warnings(rows)) html += warning("Note: " + isolated(text));
  return html;
}

std::string run_notes(const StudyRow& row) {
  std::string notes = row.notes;
  for (const std::string& text : warnings_in(row)) {
    if (notes == text || notes.starts_with(text + " ")) notes.erase(0, text.size() + 1);
  }
  return notes;
}

std::string failures_section(const std::vector<StudyRow>& rows, const std::string& label_heading,
                             bool names_configs) {
  std::vector<Cells> lines;
  std::vector<std::size_t> counts;
  for (const StudyRow& row : rows) {
    if (is_sound(row)) continue;
    const std::string config = names_configs ? below(isolated(row.config)) : "";
    const Cells line{isolated(row.label) + config,
                     badge(row.status == "failed" ? "bad" : "warn", row.status) + " " +
                         isolated(row.failure.empty() ? run_notes(row) : row.failure)};
    const auto place = static_cast<std::size_t>(std::ranges::find(lines, line) - lines.begin());
    if (place == lines.size()) lines.push_back(line);
    counts.resize(lines.size());
    ++counts[place];
  }
  if (lines.empty()) return "";
  for (std::size_t i = 0; i < lines.size(); ++i) lines[i].push_back(std::to_string(counts[i]));
  return section("Runs that are left out",
                 table({{label_heading, "text"}, {"Why", "text"}, {"Runs"}}, lines));
}

}  // namespace normpack::report
