#include "api/study/row_extras.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "api/solve/fingerprint.hpp"
#include "normpack/objective.hpp"

namespace normpack {
namespace {

constexpr std::string_view minimising_mark = "minimize ";

}  // namespace

std::string api::fingerprint_text(const Config& config, std::size_t in_memory) {
  return fmt::format("{}{:016x}", objective_of(*config.problem) != nullptr ? minimising_mark : "",
                     fingerprint_of(config) + config.options.memory_limit + in_memory);
}

std::string_view api::fingerprint_in(const StudyRow& row) {
  return std::string_view(row.fingerprint).substr(0, row.fingerprint.find('\n'));
}

void api::add_slot_calls(StudyRow& row, std::string_view slot, std::uint64_t calls) {
  row.fingerprint += fmt::format("\n{} {}", calls, slot);
}

bool minimises(const StudyRow& row) { return row.fingerprint.starts_with(minimising_mark); }

std::map<std::string, std::uint64_t> slot_calls(const StudyRow& row) {
  std::map<std::string, std::uint64_t> all;
  std::istringstream lines(row.fingerprint.substr(api::fingerprint_in(row).size()));
  std::string slot;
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
