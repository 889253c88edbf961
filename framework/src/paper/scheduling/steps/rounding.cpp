#include "paper/scheduling/steps/rounding.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <vector>

namespace normpack::paper::ptas {
namespace {

// Each machine's fractions of jobs, largest job first, are cut into slots that hold a total of 1.
// A job lies in a range of slots, and shares at most the first of them with earlier jobs.
struct SlotGraph {
  struct Range {
    std::size_t first = 0;
    std::size_t last = 0;
  };
  std::vector<std::size_t> machine_of_slot;
  std::vector<Range> ranges;  // by portion
};

SlotGraph pour_into_slots(const presolve::Candidates& jobs, std::span<const JobPortion> portions,
                          std::span<const double> rooms) {
  SlotGraph graph;
  std::size_t machine = 0;
  double room = rooms[0];
  double filled = 1;  // of the newest slot
  for (const JobPortion& portion : portions) {
    std::optional<std::size_t> first;
    for (double left = portion.work; left > 0;) {
      while (room <= 0 && machine + 1 < portion.reach) {
        room = rooms[++machine];
        filled = 1;
      }
      // The last machine in reach takes whatever rounding errors have left over.
      const double poured = machine + 1 < portion.reach ? std::min(left, room) : left;
      left -= poured;
      room -= poured;
      if (!first) first = graph.machine_of_slot.size() - (filled < 1 ? 1 : 0);
      const bool was_full = filled >= 1;
      filled += poured / jobs.sizes[portion.rank];
      if (was_full || filled > 1) {
        graph.machine_of_slot.push_back(machine);
        filled -= 1;
      }
    }
    graph.ranges.push_back({first.value_or(0), graph.machine_of_slot.size() - 1});
  }
  return graph;
}

// The best matching of the jobs so far, among those that leave the newest slot free, or fill it.
struct PartialMatching {
  double reward = -std::numeric_limits<double>::infinity();
  std::size_t previous = 0;
  std::optional<std::size_t> slot = {};  // of the newest job
};

// A maximum-reward matching, which need not cover every job. Later jobs can meet earlier ones only
// in the newest slot, so a dynamic program with two states finds it.
std::vector<std::optional<std::size_t>> match_to_slots(const presolve::Candidates& jobs,
                                                       std::span<const JobPortion> portions,
                                                       const SlotGraph& graph) {
  std::vector<std::array<PartialMatching, 2>> best(portions.size() + 1);
  best[0][0].reward = 0;
  for (std::size_t k = 0; k < portions.size(); ++k) {
    const auto [first, last] = graph.ranges[k];
    const auto consider = [&](bool fills_newest, const PartialMatching& matching) {
      PartialMatching& known = best[k + 1][fills_newest ? 1 : 0];
      if (matching.reward > known.reward) known = matching;
    };
    for (std::size_t state = 0; state < 2; ++state) {
      const bool is_blocked = state == 1 && k > 0 && graph.ranges[k - 1].last == first;
      const std::size_t slot = first + (is_blocked ? 1 : 0);
      const double reward = best[k][state].reward;
      if (slot <= last) {
        consider(slot == last, {reward + jobs.rewards[portions[k].rank], state, slot});
      }
      consider(slot > last, {reward, state, std::nullopt});
    }
  }

  std::vector<std::optional<std::size_t>> slots(portions.size());
  std::size_t state = best.back()[1].reward >= best.back()[0].reward ? 1 : 0;
  for (std::size_t k = portions.size(); k-- > 0;) {
    slots[k] = best[k + 1][state].slot;
    state = best[k + 1][state].previous;
  }
  return slots;
}

}  // namespace

Schedule round_portions(const presolve::Candidates& jobs, std::span<const JobPortion> portions,
                        std::span<const double> rooms) {
  Schedule bins(rooms.size());
  if (portions.empty()) return bins;
  const SlotGraph graph = pour_into_slots(jobs, portions, rooms);
  std::size_t k = 0;
  for (const std::optional<std::size_t>& slot : match_to_slots(jobs, portions, graph)) {
    if (slot) bins[graph.machine_of_slot[*slot]].push_back(portions[k].rank);
    ++k;
  }
  return bins;
}

}  // namespace normpack::paper::ptas
