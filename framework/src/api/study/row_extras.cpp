#include "api/study/row_extras.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "api/results/recorded_config.hpp"
#include "api/solve/fingerprint.hpp"
#include "host/columns/where.hpp"
#include "normpack/objective.hpp"
#include "normpack/reporting.hpp"
#include "normpack/result_files.hpp"

namespace normpack {
namespace {

constexpr std::string_view minimising_mark = "minimize ";
constexpr std::string_view outline_mark = "\n{";

Value scalars_of(const Value& entry) {
  Value kept;
  for (std::size_t k = 0; k < entry.keys.size(); ++k) {
    const Value& written = entry.children[k];
    const Value* type = entry.keys[k] == "norm" ? written.find("type") : nullptr;
    const Value& value = type != nullptr ? *type : written;
    if (value.shape == Value::Shape::scalar) kept.set(entry.keys[k], value);
  }
  return entry.shape == Value::Shape::map ? kept : entry;
}

}  // namespace

std::string api::fingerprint_text(const Config& config, std::size_t in_memory) {
  return fmt::format("{}{:016x}", objective_of(*config.problem) != nullptr ? minimising_mark : "",
                     fingerprint_of(config) + config.options.memory_limit + in_memory);
}

std::string_view api::fingerprint_in(const StudyRow& row) {
  return std::string_view(row.fingerprint).substr(0, row.fingerprint.find('\n'));
}

void api::add_outline(StudyRow& row, const Config& config) {
  Value outline;
  outline.shape = Value::Shape::map;
  if (const Value* report = config.resolved.find("report")) outline.set("report", *report);
  for (const char* key : {"budgets", "rules", "minimize"}) {
    const Value* section = config.resolved.find(key);
    if (section == nullptr) continue;
    Value& list = outline.set(key, {});
    list.shape = Value::Shape::list;
    for (const Value& entry : host::one_or_more(*section)) {
      list.children.push_back(scalars_of(entry));
    }
  }
  Value warnings;
  warnings.shape = Value::Shape::list;
  for (const std::string& text : warnings_of(config)) {
    warnings.children.push_back(Value::scalar(text));
  }
  if (!warnings.children.empty()) outline.set("warnings", std::move(warnings));
  row.fingerprint += "\n" + json_of(outline);
}

Value config_outline(const StudyRow& row) {
  const std::size_t start = row.fingerprint.find(outline_mark);
  if (start == std::string::npos) return {};
  return parse_yaml(row.fingerprint.substr(start, row.fingerprint.find('\n', start + 1) - start));
}

void api::add_slot_calls(StudyRow& row, std::string_view slot, std::uint64_t calls) {
  row.fingerprint += fmt::format("\n{} {}", calls, slot);
}

bool minimises(const StudyRow& row) { return row.fingerprint.starts_with(minimising_mark); }

std::map<std::string, std::uint64_t> slot_calls(const StudyRow& row) {
  std::map<std::string, std::uint64_t> all;
  std::istringstream lines(row.fingerprint.substr(api::fingerprint_in(row).size()));
  std::string slot;
  if ((lines >> std::ws).peek() == outline_mark.back()) std::getline(lines, slot);
  for (std::uint64_t calls = 0; std::getline(lines >> calls >> std::ws, slot);) {
    all[slot] = calls;
  }
  return all;
}

std::vector<std::string> slots_of(const std::vector<StudyRow>& rows) {
  std::vector<std::string> slots;
  for (const StudyRow& row : rows) {
    for (const auto& [slot, calls] : slot_calls(row)) slots.push_back(slot);
  }
  std::ranges::sort(slots);
  slots.erase(std::ranges::unique(slots).begin(), slots.end());
  return slots;
}

}  // namespace normpack
