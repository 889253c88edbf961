#include "api/problems/problem_types.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <string>
#include <tuple>
#include <utility>

#include "api/problems/machines.hpp"
#include "api/problems/option_forms.hpp"
#include "base/indices.hpp"
#include "host/columns/fleet_tables.hpp"
#include "io/table/wanted_columns.hpp"
#include "io/text/wording.hpp"
#include "io/text/written_number.hpp"
#include "normpack/problem.hpp"

namespace normpack::api {
namespace {

// All that tells assignment and facility location apart.
struct Vocabulary {
  const char* job;
  const char* jobs;
  const char* machine;
  const char* machines;
  bool opens_some;  // as `open` says; otherwise they all run, and have speeds
};

constexpr Vocabulary assignment{"job", "jobs", "machine", "machines", false};
constexpr Vocabulary facility_location{"client", "clients", "facility", "facilities", true};

bool is_a_count(const Value& given) {
  const bool is_collection = given.shape == Value::Shape::list || given.shape == Value::Shape::map;
  return !is_collection && (given.text.empty() || io::WrittenNumber(given.text).is_number() ||
                            given.text.find_first_not_of("0123456789") == std::string::npos);
}

std::shared_ptr<Problem> make_scheduling(const Arguments& arguments) {
  auto problem = std::make_shared<host::ProblemWithFleetTables>();
  auto fleet = std::make_shared<Fleet>();
  if (is_a_count(arguments.value("machines"))) {
    fleet->machines = counted_machines(arguments.value("machines"));
  } else {
    problem->machines = arguments.table("machines");
    fleet->machines = listed_machines(problem->machines, arguments);
  }
  fleet->most_used = fleet->machines.size();
  fleet->takes_any_job = true;

  static_cast<Problem&>(*problem) = std::move(*problem_of_items(arguments.table("jobs")));
  fleet->job_ids = problem->ids;
  problem->fleet = std::move(fleet);
  require_finite_loads(arguments, "machines", *problem);
  return problem;
}

void require_one_form(const Arguments& arguments) {
  std::vector<std::string> forms{"options", "sizes", "distance"};
  std::erase_if(forms, [&](const std::string& key) { return !arguments.has(key); });
  if (forms.size() != 1) {
    arguments.reject(
        forms.empty() ? "options" : forms.back(),
        fmt::format("found {}, expected one of options (a row for each pair), sizes (a "
                    "matrix) and distance (from coordinates)",
                    forms.empty() ? "nothing" : io::listed(forms)));
  }
  using Keys = std::pair<const char*, const char*>;
  for (const auto& [key, form] : {Keys{"rewards", "sizes"}, Keys{"weight", "distance"}}) {
    if (!arguments.has(key) || forms.front() == form) continue;
    arguments.reject(key, fmt::format("{} goes with {}, not with {}", key, form, forms.front()));
  }
}

OptionRows read_option_rows(const Arguments& arguments, IdIndex& jobs, IdIndex& machines) {
  if (arguments.has("options")) return options_from_pairs(arguments, jobs, machines);
  if (arguments.has("sizes")) return options_from_matrices(arguments, jobs, machines);
  return options_from_coordinates(arguments, jobs, machines);
}

void keep_near(const Arguments& arguments, OptionRows& rows) {
  if (rows.jobs.empty()) return;
  const Table all = rows.columns.table();
  const std::vector<double> sizes = all.amounts("size");
  const double radius = longest_distance(arguments);
  std::vector<Index> order = base::indices_below(sizes.size());
  std::ranges::sort(order, {}, [&](Index row) {
    return std::tuple(rows.jobs[row], sizes[row], rows.machines[row]);
  });
  const std::size_t nearest = most_nearest(arguments);
  std::vector<bool> is_near(sizes.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    is_near[order[k]] = sizes[order[k]] <= radius &&
                        (k < nearest || rows.jobs[order[k - nearest]] != rows.jobs[order[k]]);
  }
  std::vector<Index> kept;
  for (Index row = 0; row < sizes.size(); ++row) {
    if (!is_near[row]) continue;
    rows.jobs[kept.size()] = rows.jobs[row];
    rows.machines[kept.size()] = rows.machines[row];
    kept.push_back(row);
  }
  rows.jobs.resize(kept.size());
  rows.machines.resize(kept.size());
  rows.columns = io::Join(all, kept);
  rows.columns.add_columns(all, kept);
}

void hand_out_options(Fleet& fleet, const OptionRows& rows) {
  fleet.options.clear();
  for (Machine& machine : fleet.machines) machine.options.clear();
  fleet.options.reserve(rows.jobs.size());
  for (Index item = 0; item < rows.jobs.size(); ++item) {
    std::vector<Index>& own = fleet.machines[rows.machines[item]].options;
    fleet.options.push_back({rows.jobs[item], rows.machines[item], static_cast<Index>(own.size())});
    own.push_back(item);
  }
}

void refuse_repeated_pairs(const Fleet& fleet, const Table& table) {
  constexpr Index none = std::numeric_limits<Index>::max();
  std::vector<Index> last_option(fleet.job_ids.size(), none);
  for (Index i = 0; i < fleet.machines.size(); ++i) {
    for (const Index item : fleet.machines[i].options) {
      const Index job = fleet.options[item].job;
      const Index earlier = std::exchange(last_option[job], item);
      if (earlier == none || fleet.options[earlier].machine != i) continue;
      throw InputError(
          table.location(item, fleet.machine_word),
          fmt::format("the pair of {} {} and {} {} is repeated; it is also {}", fleet.job_word,
                      io::in_quotes(fleet.job_ids[job]), fleet.machine_word,
                      io::in_quotes(fleet.machines[i].id),
                      Table::Data::of(table)->line_label(Table::Data::of(table)->lines[earlier])));
    }
  }
}

std::shared_ptr<Problem> make_with_options(const Arguments& arguments, const Vocabulary& words) {
  require_one_form(arguments);
  IdIndex machines(arguments, words.machines, words.machine);
  const auto jobs = std::make_shared<IdIndex>(arguments, words.jobs, words.job);
  OptionRows rows = read_option_rows(arguments, *jobs, machines);

  auto fleet = std::make_shared<Fleet>();
  fleet->job_word = words.job;
  fleet->machine_word = words.machine;
  fleet->job_ids = jobs->ids();
  fleet->machines = machines_named(machines.ids(), arguments, words.machines);
  fleet->most_used = fleet->machines.size();
  if (!words.opens_some) {
    read_speeds(fleet->machines, machines.table());
  } else if (arguments.has("open")) {
    fleet->most_used =
        std::min(fleet->most_used, static_cast<std::size_t>(arguments.integer("open")));
  }
  hand_out_options(*fleet, rows);
  refuse_repeated_pairs(*fleet, rows.columns.table());
  rows.columns.add_columns(jobs->table(), rows.jobs, id_column(jobs->table(), words.job));
  if ((arguments.has("radius") || arguments.has("nearest")) && !arguments.has("distance")) {
    keep_near(arguments, rows);
    hand_out_options(*fleet, rows);
  }

  auto problem = std::make_shared<host::ProblemWithFleetTables>();
  problem->machines = machines.table();
  problem->jobs = jobs->table();
  problem->table = rows.columns.table();
  if (!rows.jobs.empty()) problem->sizes = io::ColumnScope::sizes_in(problem->table);
  problem->ids.reserve(rows.jobs.size());
  for (const Index job : rows.jobs) problem->ids.push_back(fleet->job_ids[job]);
  problem->whole_has_id = [jobs](std::string_view id) { return jobs->find(id).has_value(); };
  problem->fleet = fleet;
  require_finite_loads(arguments, words.machines, *problem);
  read_systems(fleet->machines, arguments, machines, *problem);
  return problem;
}

std::vector<Parameter> parameters_with_options(const Vocabulary& words) {
  const auto phrase = [&](const char* text) {
    return fmt::format(fmt::runtime(text), words.job, words.machine);
  };
  std::vector<Parameter> parameters{
      Parameter::table("options", phrase("a row for each allowed pair: {0}, {1}, size and reward")),
      Parameter::table("sizes",
                       phrase("in place of options: a row for each {0} and a column for "
                              "each {1}, with an empty cell, inf or NA where it is not allowed")),
      Parameter::table("rewards", "a matrix like sizes"),
      Parameter::choice(
          "distance", {"planar", "great_circle"},
          "in place of options: the sizes are distances, from the columns x and y, or "
          "in km from latitude and longitude"),
      Parameter::number("radius", "the longest distance or largest size allowed")
          .at_least(0)
          .or_infinity(),
      Parameter::integer("nearest",
                         phrase("how many of its nearest or smallest pairs a {0} may use"))
          .at_least(1),
      Parameter::text("weight", phrase("the column that multiplies a {0}'s distances")),
      Parameter::table(words.jobs, phrase("column id, and any that hold for all a {0}'s options")),
      Parameter::table(words.machines, words.opens_some ? "column id" : "columns id and speed"),
      Parameter::component("system", IndependenceSystem::kind, phrase("what each {1} may hold")),
      Parameter::any("systems", phrase("a map from a {1}'s id to a system, or to none"),
                     "in place of system, for single ones")};
  for (Parameter& parameter : parameters) parameter = parameter.optional();
  if (words.opens_some) {
    parameters.push_back(
        Parameter::integer("open", "the most facilities that may open").at_least(0).optional());
  }
  return parameters;
}

}  // namespace

void add_fleet_problems(Registry& registry) {
  registry.add<Problem>(
      {.name = "scheduling",
       .help = "put jobs on any machines; the norms see the loads",
       .parameters = {Parameter::table("jobs", "columns id, size and reward"),
                      Parameter::any("machines",
                                     "a count, or a table with the columns id and speed",
                                     "what runs the jobs")},
       .thread_safe = true,
       .samples = {{"{jobs: items, machines: 2}"},
                   {"{jobs: items, machines: [{speed: 1}, {speed: 2}, {speed: 0.5}]}"}}},
      make_scheduling);
  registry.add<Problem>(
      {.name = "assignment",
       .help = "put jobs on machines that allow them; the norms see the loads",
       .parameters = parameters_with_options(assignment),
       .thread_safe = true,
       .samples = {{.parameters = "{options: items}",
                    .items = "[{job: a, machine: x}, {job: a, machine: y}, {job: b, machine: x}, "
                             "{job: b, machine: y}, {job: c, machine: x}, {job: d, machine: x}, "
                             "{job: d, machine: y}, {job: e, machine: y}]"}}},
      [](const Arguments& arguments) { return make_with_options(arguments, assignment); });
  registry.add<Problem>(
      {.name = "facility_location",
       .help = "open some facilities and give them clients; the norms see the loads",
       .parameters = parameters_with_options(facility_location),
       .thread_safe = true,
       .samples = {{.parameters = "{options: items, open: 2}",
                    .items = "[{client: a, facility: x}, {client: a, facility: y}, {client: b, "
                             "facility: y}, {client: b, facility: z}, {client: c, facility: z}, "
                             "{client: c, facility: x}, {client: d, facility: x}]"}}},
      [](const Arguments& arguments) { return make_with_options(arguments, facility_location); });
}

}  // namespace normpack::api
