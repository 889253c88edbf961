#include "report/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <limits>

namespace normpack::report {

std::string figure(double value) {
  const bool is_integer = value == std::floor(value) && std::abs(value) < 1e18;
  return is_integer ? fmt::format("{:.0f}", value) : fmt::format("{:.10g}", value);
}

std::string percent(double share) { return fmt::format("{:.3g}%", 100 * share); }

std::string duration(double seconds) { return fmt::format("{:.3f} s", seconds); }

double rounded_down(double value, int digits) {
  if (!std::isfinite(value) || value == std::floor(value)) return value + 0.0;  // never -0
  const double exponent = std::floor(std::log10(std::abs(value))) + 1 - digits;
  const double scale = std::pow(10.0, std::clamp(-exponent, 0.0, 300.0));
  // Without it, the last bits of a difference would turn 0.3 into 0.2999.
  constexpr double noise = 1e-7;
  return std::floor(value * scale + noise) / scale;
}

double rounded_up(double value, int digits) { return 0.0 - rounded_down(-value, digits); }

std::string plural(const std::string& noun) {
  return noun.ends_with('y') ? noun.substr(0, noun.size() - 1) + "ies" : noun + "s";
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}", count, count == 1 ? noun : plural(noun));
}

std::string capitalised(std::string word) {
  if (!word.empty()) word[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(word[0])));
  return word;
}

bool is_known_bound(double upper_bound) { return upper_bound < std::numeric_limits<double>::max(); }

std::string bound_figure(double upper_bound) {
  return is_known_bound(upper_bound) ? figure(upper_bound) : "unknown";
}

std::string gap_figure(double gap, double upper_bound) {
  return is_known_bound(upper_bound) ? percent(gap) : "unknown";
}

std::string_view meaning_of(const Result& result) {
  if (result.failure) return "the algorithm failed; this is its best solution before that";
  switch (result.status) {
    case Status::optimal:
      return result.violation ? "within the limits, and no other such solution earns more"
                              : "no solution earns more";
    case Status::within_gap:
      if (result.violation && result.gap == 0) return "no solution within the limits earns more";
      return "as near to the bound as solver.gap asks";
    case Status::finished:
      return result.notes.empty() ? "the algorithm ran to its end"
                                  : "the algorithm went as far as it could; see the note";
    case Status::time_limit:
      return "a higher solver.time_limit may narrow the gap";
    case Status::work_limit:
      return "a higher solver.work_limit may narrow the gap";
    case Status::infeasible:
      return "no solution exists";
    case Status::no_solution:
      return "no solution was found";
    case Status::interrupted:
      break;
  }
  return "the best solution so far";
}

bool is_over(const BudgetUse& use) { return use.used > use.limit * (1 + 1e-12); }

std::string share_of(const BudgetUse& use) {
  const bool has_share = use.limit > 0 && !std::isnan(use.used);
  return has_share ? fmt::format("{:.1f}%", 100 * (use.used / use.limit)) : "-";
}

std::string_view remark_on(const BudgetUse& use) {
  if (is_over(use)) return "over the limit";
  return use.binds ? "binds" : "";
}

std::string extent_of(const Fleet& fleet, const FleetUse& use) {
  return fmt::format("{} of {} {}, to {} of {} {}", fleet.job_ids.size() - use.left_out.size(),
                     fleet.job_ids.size(), plural(fleet.job_word),
                     std::ssize(use.counts) - std::ranges::count(use.counts, 0),
                     fleet.machines.size(), plural(fleet.machine_word));
}

}  // namespace normpack::report
