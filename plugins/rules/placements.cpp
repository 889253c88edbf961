// pin, moves and keep_open: rules about particular machines.

#include <cstdint>
#include <utility>

#include "jobs.hpp"
#include "normpack/reporting.hpp"
#include "normpack/toolkit/choices.hpp"
#include "rules.hpp"

namespace normpack::rules {
namespace {

using Placement = EarlierPlan::Placement;

// The jobs' own table may serve, in which a job that is nowhere yet has an empty cell.
Table placed_rows(const Table& table, const std::string& column) {
  const auto machines = table.lists(column);
  std::vector<std::uint32_t> placed;
  for (std::uint32_t row = 0; row < machines.size(); ++row) {
    if (!machines[row].empty()) placed.push_back(row);
  }
  return placed.size() == machines.size() ? table : table.rows(placed);
}

std::vector<Placement> read_placements(const Arguments& arguments, const char* key,
                                       const Jobs& jobs) {
  const Fleet* fleet = arguments.problem().fleet.get();
  if (fleet == nullptr) arguments.reject(key, "this problem has no machines");
  const Table table = placed_rows(arguments.table(key), fleet->machine_word);
  std::vector<std::string> machine_ids;
  machine_ids.reserve(fleet->machines.size());
  for (const Machine& machine : fleet->machines) machine_ids.push_back(machine.id);
  // A plan that keeps its input has the jobs under `id`.
  const std::string column =
      table.has_column("id") && !table.has_column(jobs.noun()) ? "id" : jobs.noun();
  const std::vector<Index> listed = KnownIds(jobs.ids(), jobs.noun()).numbers(table, column);
  const std::vector<Index> machines =
      KnownIds(machine_ids, fleet->machine_word).numbers(table, fleet->machine_word);

  std::vector<std::size_t> first_rows(jobs.ids().size(), listed.size());
  std::vector<Placement> placements;
  for (std::size_t row = 0; row < listed.size(); ++row) {
    const std::size_t earlier = std::exchange(first_rows[listed[row]], row);
    if (earlier < row) {
      throw InputError(table.location(row, column),
                       jobs.name_of(listed[row]) + " is listed twice; it is also on line " +
                           std::to_string(table.location(earlier, column).line));
    }
    placements.push_back({listed[row], machines[row]});
  }
  return placements;
}

class Pin final : public Rule {
 public:
  explicit Pin(const Arguments& arguments)
      : jobs_(arguments.problem()), pins_(read_placements(arguments, "to", jobs_)) {}

  // A pair that is not allowed has a row with no terms, which nothing satisfies.
  [[nodiscard]] RuleRows rows() const override {
    RuleRows stated;
    for (const auto [job, machine] : pins_) {
      stated.rows.push_back(
          {jobs_.name_of(job) + " on " + jobs_.name_of_machine(machine), {}, {1, 1}});
      if (const auto term = jobs_.term_on(job, machine)) stated.rows.back().terms.push_back(*term);
    }
    return stated;
  }

  [[nodiscard]] std::vector<std::string> faults(const Solution& solution) const override {
    const std::vector<Index> machines = jobs_.machines_in(solution);
    std::vector<std::string> found;
    for (const auto [job, machine] : pins_) {
      if (machines[job] == machine) continue;
      found.push_back(jobs_.name_of(job) + " is not on " + jobs_.name_of_machine(machine));
    }
    return found;
  }

 private:
  Jobs jobs_;
  std::vector<Placement> pins_;
};

class Moves final : public Rule, public EarlierPlan {
 public:
  explicit Moves(const Arguments& arguments)
      : jobs_(arguments.problem()),
        before_(read_placements(arguments, "from", jobs_)),
        most_(arguments.integer("at_most")) {}

  [[nodiscard]] RuleRows rows() const override {
    if (std::ssize(before_) <= most_) return {};
    // It counts the jobs that stay.
    RuleRow row{.name = "",
                .terms = {},
                .range = {.lowest = static_cast<double>(std::ssize(before_) - most_)},
                .counts_down_from = before_.size()};
    for (const auto [job, machine] : before_) {
      if (const auto term = jobs_.term_on(job, machine)) row.terms.push_back(*term);
    }
    return {{std::move(row)}};
  }

  [[nodiscard]] std::vector<std::string> faults(const Solution& solution) const override {
    const std::vector<Index> machines = jobs_.machines_in(solution);
    std::int64_t moved = 0;
    for (const auto [job, machine] : before_) moved += machines[job] != machine ? 1 : 0;
    if (moved <= most_) return {};
    return {std::to_string(moved) + " " + jobs_.noun() + (moved == 1 ? " is" : "s are") +
            " moved or dropped, and at most " + std::to_string(most_) + " may be"};
  }

  [[nodiscard]] std::vector<Placement> placements() const override { return before_; }

 private:
  Jobs jobs_;
  std::vector<Placement> before_;
  std::int64_t most_;
};

class KeepOpen final : public Rule {
 public:
  explicit KeepOpen(const Arguments& arguments) : machines_(matching_machines(arguments)) {}

  [[nodiscard]] RuleRows rows() const override { return {.rows = {}, .kept_open = machines_}; }
  [[nodiscard]] std::vector<std::string> faults(const Solution& /*solution*/) const override {
    return {};
  }

 private:
  std::vector<Index> machines_;
};

}  // namespace

void add_placements(Registry& registry) {
  const std::string jobs = "[{id: a}, {id: b}, {id: c}, {id: d}]";
  const std::string pairs = "[{job: a, machine: 1}, {job: c, machine: 2}]";
  registry.add<Rule>(
      {.name = "pin",
       .help = "Those jobs are on those machines.",
       .parameters = {Parameter::table("to", "columns job and machine, or client and facility")},
       .scope = Scope::fleets,
       .thread_safe = true,
       .samples = {{.parameters = "{to: " + pairs + "}", .items = jobs}}},
      [](const Arguments& arguments) { return std::make_shared<Pin>(arguments); });
  registry.add<Rule>(
      {.name = "moves",
       .help = "At most so many of those jobs are moved or dropped.",
       .parameters =
           {Parameter::table("from", "columns job and machine, or client and facility"),
            Parameter::integer("at_most", "how many may be moved or dropped").at_least(0)},
       .scope = Scope::fleets,
       .thread_safe = true,
       .samples = {{.parameters = "{at_most: 1, from: " + pairs + "}", .items = jobs}}},
      [](const Arguments& arguments) { return std::make_shared<Moves>(arguments); });
  registry.add<Rule>(
      {.name = "keep_open",
       .help = "The machines that match count as open and used, even if they serve nobody.",
       .parameters = {where_parameter("on the machines' columns; all, without it").optional()},
       .scope = Scope::fleets,
       .thread_safe = true,
       .samples = {{"{where: {id: 1}}"}}},
      [](const Arguments& arguments) { return std::make_shared<KeepOpen>(arguments); });
}

}  // namespace normpack::rules
