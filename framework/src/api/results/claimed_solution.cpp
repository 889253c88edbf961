#include "api/results/claimed_solution.hpp"

#include <fmt/format.h>

#include <deque>
#include <limits>
#include <string_view>
#include <unordered_map>

#include "api/results/inert_ids.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"

namespace normpack::api {
namespace {

constexpr Index unknown = std::numeric_limits<Index>::max();

// The position of each claimed id among the known ones.
std::vector<Index> positions_of(const std::vector<std::string>& claimed,
                                const std::vector<std::string>& known, const std::string& noun,
                                std::vector<std::string>& faults) {
  std::unordered_map<std::string_view, Index> numbers(known.size());
  for (Index number = 0; number < known.size(); ++number) numbers.emplace(known[number], number);
  // A CSV file is read in NFC, and a program may have set ids in another form.
  std::deque<std::string> other_forms;
  for (Index number = 0; number < known.size(); ++number) {
    if (io::ascii_end(known[number]) == known[number].size()) continue;
    numbers.emplace(other_forms.emplace_back(io::composed(known[number])), number);
  }
  std::vector<Index> positions;
  positions.reserve(claimed.size());
  for (const std::string& id : claimed) {
    auto found = numbers.find(id);
    if (found == numbers.end()) found = numbers.find(InertIds::id_in(id));
    if (found == numbers.end()) found = numbers.find(io::composed(id));
    positions.push_back(found != numbers.end() ? found->second : unknown);
    if (found != numbers.end()) continue;
    faults.push_back(fmt::format("there is no {} {}", noun, io::in_quotes(id)));
  }
  return positions;
}

std::vector<Index> distinct_positions_of(const std::vector<std::string>& claimed,
                                         const std::vector<std::string>& known,
                                         const std::string& noun, std::string_view verb,
                                         std::vector<std::string>& faults) {
  std::vector<Index> positions = positions_of(claimed, known, noun, faults);
  std::vector<bool> seen(known.size());
  for (const Index position : positions) {
    if (position == unknown) continue;
    if (seen[position]) {
      faults.push_back(
          fmt::format("{} {} is {} twice", noun, io::in_quotes(known[position]), verb));
    }
    seen[position] = true;
  }
  return positions;
}

std::vector<Index> options_of_pairs(const Fleet& fleet, const std::vector<Index>& jobs,
                                    const std::vector<Index>& machines,
                                    std::vector<std::string>& faults) {
  std::vector<Index> place_of_job(fleet.job_ids.size(), unknown);
  for (Index place = 0; place < jobs.size(); ++place) place_of_job[jobs[place]] = place;
  std::vector<Index> items(jobs.size(), unknown);
  for (Index item = 0; item < fleet.options.size(); ++item) {
    const Index place = place_of_job[fleet.options[item].job];
    if (place != unknown && machines[place] == fleet.options[item].machine) items[place] = item;
  }
  for (std::size_t place = 0; place < items.size(); ++place) {
    if (items[place] != unknown) continue;
    faults.push_back(fmt::format("{} {} has no option on {} {}", fleet.job_word,
                                 io::in_quotes(fleet.job_ids[jobs[place]]), fleet.machine_word,
                                 io::in_quotes(fleet.machines[machines[place]].id)));
  }
  return items;
}

std::vector<std::string> machine_ids_of(const Fleet& fleet) {
  std::vector<std::string> ids;
  ids.reserve(fleet.machines.size());
  for (const Machine& machine : fleet.machines) ids.push_back(machine.id);
  return ids;
}

// Drops each unknown or repeated item, and each on an unknown machine.
Solution known_part(const Solution& solution, std::size_t item_count) {
  std::vector<bool> seen(item_count);
  Solution known;
  for (std::size_t k = 0; k < solution.items.size(); ++k) {
    const Index item = solution.items[k];
    const bool has_machine = !solution.machines.empty();
    if (item == unknown || seen[item] || (has_machine && solution.machines[k] == unknown)) continue;
    seen[item] = true;
    known.items.push_back(item);
    if (has_machine) known.machines.push_back(solution.machines[k]);
  }
  return known;
}

}  // namespace

Solution surviving_solution(const Problem& problem, const Claims& claims) {
  std::vector<std::string> ignored;
  if (!problem.fleet) {
    return known_part({positions_of(claims.selected, problem.ids, "", ignored)},
                      problem.ids.size());
  }
  const Fleet& fleet = *problem.fleet;
  Solution jobs = known_part({positions_of(claims.selected, fleet.job_ids, "", ignored),
                              positions_of(claims.assigned_to, machine_ids_of(fleet), "", ignored)},
                             fleet.job_ids.size());
  if (fleet.takes_any_job) return jobs;
  return known_part({options_of_pairs(fleet, jobs.items, jobs.machines, ignored), jobs.machines},
                    problem.ids.size());
}

Claims claims_of(const Problem& problem, const Solution& solution) {
  Claims claims;
  for (const Index item : solution.items) claims.selected.push_back(problem.ids[item]);
  for (const Index machine : solution.machines) {
    claims.assigned_to.push_back(problem.fleet->machines[machine].id);
  }
  return claims;
}

Solution claimed_solution(const Problem& problem, const Claims& claims,
                          std::vector<std::string>& faults) {
  if (!problem.fleet) {
    return {distinct_positions_of(claims.selected, problem.ids, "item", "chosen", faults)};
  }
  const Fleet& fleet = *problem.fleet;
  const std::vector<Index> jobs =
      distinct_positions_of(claims.selected, fleet.job_ids, fleet.job_word, "assigned", faults);
  const std::vector<Index> machines =
      positions_of(claims.assigned_to, machine_ids_of(fleet), fleet.machine_word, faults);
  if (!faults.empty()) return {};
  return {fleet.takes_any_job ? jobs : options_of_pairs(fleet, jobs, machines, faults), machines};
}

}  // namespace normpack::api
