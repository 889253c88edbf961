#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/messenger.hpp"
#include "normpack/study.hpp"

// How a run came to its answer and its proof. docs/paper/algorithms.md lists the events and their
// keys.
namespace normpack {

enum class ProvedBy : std::uint8_t { exhaustion, own_bound, auto_bound };

[[nodiscard]] std::string_view name_of(ProvedBy source);
// Nothing unless the result has a guarantee that is proved.
[[nodiscard]] std::optional<ProvedBy> proved_by(const Result& result);

struct TraceEvent {
  std::string kind;
  std::map<std::string, double> numbers = {};
  std::map<std::string, std::string> texts = {};
  std::string slot = {};  // in which it happened, such as "algorithm.bicriteria"
  double seconds = 0;     // since the run's start
};

// The algorithm, or what fills a slot inside it.
struct SlotUse {
  std::string slot;
  std::string type;  // several, if machines have different ones
  std::uint64_t calls = 0;
  std::uint64_t work = 0;             // that the run charged for the calls
  double seconds = 0;                 // in the calls, summed over the threads
  std::vector<TraceEvent> best = {};  // of each kind, the event with the highest reward
  std::vector<SlotUse> slots = {};
};

struct TracedResult {
  Result result;
  SlotUse trace;
};

// As `solve`. The events come one at a time, and the search waits for them. Under MPI, each rank
// traces its own part.
[[nodiscard]] TracedResult solve_traced(const Config& config, const RunControl& control = {},
                                        const std::function<void(const TraceEvent&)>& on_event = {},
                                        Messenger* ranks = nullptr);

// As result_json, with the key `trace` if the algorithm has a guarantee.
[[nodiscard]] std::string traced_result_json(const Config& config, const TracedResult& traced);
// One line of JSON, with its line end.
[[nodiscard]] std::string event_json(const TraceEvent& event);

// The calls of each slot of a row's algorithm, by names such as "bicriteria.lp_solver".
[[nodiscard]] std::map<std::string, std::uint64_t> slot_calls(const StudyRow& row);
// The names that any of the rows has, in order.
[[nodiscard]] std::vector<std::string> slots_of(const std::vector<StudyRow>& rows);

}  // namespace normpack
