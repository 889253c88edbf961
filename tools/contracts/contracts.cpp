#include "contracts/contracts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>
#include <utility>

#include "contracts/kinds.hpp"
#include "contracts/rows.hpp"
#include "contracts/shrinking.hpp"

namespace normpack::contracts {
namespace {

constexpr std::string_view can_be_tried = "it can be made from its samples";

Contract contract_of(std::string_view kind) {
  static const std::map<std::string_view, Contract> known{
      {"algorithm", try_algorithm}, {"balancer", try_balancer},
      {"budgeted", try_budgeted},   {"cardinality", try_cardinality},
      {"cost", try_cost},           {"extension", try_extension},
      {"heuristic", try_heuristic}, {"knapsack", try_knapsack},
      {"lp_solver", try_lp_solver}, {"milp_solver", try_milp_solver},
      {"mwis", try_mwis},           {"norm", try_norm},
      {"problem", try_problem},     {"reward", try_reward},
      {"rule", try_rule},           {"single_facility", try_single_facility},
      {"system", try_system},       {"table_format", try_table_format}};
  const auto found = known.find(kind);
  return found != known.end() ? found->second : nullptr;
}

std::optional<Finding> missing_sample(const Description& description) {
  const auto needed = std::ranges::find_if(description.parameters, &Parameter::is_required);
  if (!description.samples.empty() || needed == description.parameters.end()) return std::nullopt;
  return Finding{std::string(can_be_tried),
                 fmt::format("it has no sample, and its parameter '{0}' is required. Add "
                             ".samples = {{{{\"{{{0}: ...}}\"}}}} to its description",
                             needed->name())};
}

// How the cases of one sample have gone.
struct Tally {
  std::size_t offers = 0;
  std::size_t rounds = 0;
  bool has_full_answer = false;
  std::string refusal = {};

  // Refused cases do not count, so a component that serves few problems is offered many.
  [[nodiscard]] bool wants_more(const Effort& effort) const {
    constexpr std::size_t offers_per_round = 30;
    constexpr std::size_t rounds_of_patience = 200;
    const std::size_t wanted = std::max(effort.rounds, has_full_answer ? 0 : rounds_of_patience);
    return rounds < wanted && offers / offers_per_round < std::max(rounds, rounds_of_patience);
  }
};

void try_sample(const Subject& subject, Contract contract, const Effort& effort, Report& report) {
  std::mt19937_64 seeds(effort.seed);
  Tally tally;
  for (; tally.wants_more(effort); ++tally.offers) {
    Attempt attempt = attempt_case(contract, subject, RandomSource(seeds()));
    if (attempt.finding) {
      report.finding = shrunk(contract, subject, std::move(attempt)).finding;
      return;
    }
    if (attempt.refusal) {
      if (tally.refusal.empty()) tally.refusal = *attempt.refusal;
      continue;
    }
    ++report.cases;
    tally.rounds += attempt.rounds;
    if (attempt.was_hurried) continue;
    if (attempt.was_cut_short) ++report.cut_short;
    tally.has_full_answer = tally.has_full_answer || !attempt.was_cut_short;
  }
  if (tally.rounds == 0) {
    report.finding = {std::string(can_be_tried),
                      fmt::format("no case could be tried: {}. Give it a sample whose .parameters "
                                  "and .items it accepts",
                                  tally.refusal)};
  } else if (!tally.has_full_answer) {
    report.finding = {"it answers small cases in full",
                      "every answer was cut short, so none could be held against the optimum. Mark "
                      "an answer as complete unless a stop or a limit has ended the search"};
  }
}

// For one in `share` of the rounds. The subject may refuse all of these cases.
void try_further(const Subject& subject, Contract contract, const Effort& effort, std::size_t share,
                 Report& report) {
  std::mt19937_64 seeds(effort.seed);
  std::size_t rounds = 0;
  for (std::size_t offer = 0; offer < effort.rounds && rounds * share < effort.rounds; ++offer) {
    Attempt attempt = attempt_case(contract, subject, RandomSource(seeds()));
    if (!attempt.refusal) rounds += attempt.rounds;
    if (!attempt.finding) continue;
    report.finding = shrunk(contract, subject, std::move(attempt)).finding;
    return;
  }
}

void try_tight_systems(const Subject& subject, std::string_view kind, const Effort& effort,
                       Report& report) {
  const bool meets_systems = kind == "mwis" || kind == "budgeted" || kind == "single_facility" ||
                             kind == "extension" ||
                             (kind == "algorithm" && subject.description().scope != Scope::fleets);
  if (report.finding || !meets_systems || !subject.recipe().items.empty()) return;
  try_further(subject.on_tight_systems(), contract_of(kind), effort, 3, report);
}

void try_in_hosts(const Subject& subject, std::string_view kind, const Effort& effort,
                  Report& report) {
  for (const Host& host : hosts_of(kind)) {
    if (report.finding) return;
    const Subject outer = subject.inside(host);
    try_further(outer, try_algorithm, effort, 10, report);  // a run makes many calls
    if (!report.finding) continue;
    std::vector<std::string>& facts = report.finding->facts;
    facts.insert(facts.begin(), "of its host: " + as_yaml(outer.recipe().written));
  }
}

void try_own_kind(const Subject& subject, std::string_view kind, Report& report) {
  report.tried_through = subject.user();
  if (!report.tried_through.empty()) {
    try_sample(subject, try_factory, {.rounds = 1}, report);
    return;
  }
  report.finding = {
      std::string(can_be_tried),
      fmt::format("normpack knows no contract for the kind '{}'. Name '{}' in a sample "
                  "of a component that uses it, so that it is tried through that one",
                  kind, subject.description().name)};
}

}  // namespace

Report try_contract(const Registry& registry, const Registry::Entry& entry, const Effort& effort) {
  const Contract contract = contract_of(entry.kind);
  Report report{.finding = missing_sample(entry.description)};
  if (report.finding) return report;
  for (const Sample& sample : samples_of(entry.description)) {
    try {
      const Subject subject(registry, entry, sample);
      if (contract != nullptr) {
        try_sample(subject, contract, effort, report);
        try_tight_systems(subject, entry.kind, effort, report);
        try_in_hosts(subject, entry.kind, effort, report);
      } else {
        try_own_kind(subject, entry.kind, report);
      }
    } catch (const InputError& error) {
      report.finding = {std::string(can_be_tried), error.what()};
    }
    if (!report.finding) continue;
    std::vector<std::string>& facts = report.finding->facts;
    if (!sample.parameters.empty()) facts.insert(facts.begin(), "sample: " + sample.parameters);
    break;
  }
  return report;
}

std::string in_words(const Report& report) {
  if (!report.finding) {
    if (!report.tried_through.empty())
      return "made, and tried only through " + report.tried_through + "\n";
    return fmt::format(
        "ok, {} case{}{}\n", report.cases, report.cases == 1 ? "" : "s",
        report.cut_short == 0
            ? ""
            : fmt::format(" ({} cut short, and checked only in part)", report.cut_short));
  }
  std::string text = "FAILED\n  promise: " + report.finding->promise + "\n";
  for (const std::string& fact : report.finding->facts) text += "  " + fact + "\n";
  return text + "  but: " + report.finding->evidence + "\n";
}

}  // namespace normpack::contracts
