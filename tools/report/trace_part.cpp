#include <fmt/format.h>

#include "report/html.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

std::string event_in_words(TraceEvent event) {
  const auto shown = [&](const char* key) { return in_full(event.numbers[key]); };
  if (event.kind == "guide") return "its guide earns " + shown("reward");
  if (event.kind == "guess") {
    const bool has_epsilon = event.numbers.contains("inner_epsilon");
    return fmt::format("its best guess earns {}{}", shown("reward"),
                       has_epsilon ? ", at an inner epsilon of " + shown("inner_epsilon") : "");
  }
  if (event.kind == "lp") {
    return fmt::format("its best LP has the value {}, and earns {} when rounded and {} when filled",
                       shown("value"), shown("rounded"), shown("reward"));
  }
  if (event.kind != "half") return "";
  std::optional<ProvedBy> proof;
  for (const ProvedBy source : {ProvedBy::exhaustion, ProvedBy::own_bound, ProvedBy::auto_bound}) {
    if (event.texts["proved_by"] == name_of(source)) proof = source;
  }
  return fmt::format("this half earns {} against a bound of {}; its factor {} is {}",
                     shown("reward"), shown("upper_bound"), shown("factor"), proof_in_words(proof));
}

void add_slot_rows(const SlotUse& use, std::size_t depth, std::vector<Cells>& rows) {
  std::string findings;
  for (const TraceEvent& event : use.best)
    findings += below(escaped(capitalised(event_in_words(event))));
  rows.push_back({fmt::format("<div style='margin-left:{}em'>{}: <b>{}</b>{}</div>", 2 * depth,
                              isolated(use.slot), isolated(use.type), findings),
                  amount(static_cast<double>(use.calls)),
                  use.work > 0 ? in_full(static_cast<double>(use.work)) : "",
                  duration(use.seconds)});
  for (const SlotUse& inner : use.slots) add_slot_rows(inner, depth + 1, rows);
}

}  // namespace

std::string trace_part(const SlotUse& algorithm) {
  std::vector<Cells> rows;
  add_slot_rows(algorithm, 0, rows);
  return section("The algorithm's work",
                 table({{"Slot", "text"}, {"Calls"}, {"Work"}, {"Time"}}, rows) +
                     caption("A slot's work and time include those of the slots inside it. Time is "
                             "summed over the threads."));
}

}  // namespace normpack::report
