#include <fmt/core.h>

#include <algorithm>

#include "io/text/wording.hpp"
#include "mip/exact/fleet_milp.hpp"
#include "mip/exact/milp_model.hpp"
#include "mip/export/load_rows.hpp"
#include "mip/export/models.hpp"
#include "mip/export/parts.hpp"
#include "presolve/fleet/fastest.hpp"

namespace normpack::mip {
namespace {

template <class Field>
std::vector<Field> field_of_each(std::span<const presolve::Pair> pairs,
                                 Field presolve::Pair::* field) {
  std::vector<Field> fields(pairs.size());
  std::ranges::transform(pairs, fields.begin(), field);
  return fields;
}

void add_job_rows(NamedModel& model, const Fleet& fleet, const presolve::Pairs& pairs) {
  for (std::size_t job = 0; job < pairs.job_pairs.size(); ++job) {
    if (pairs.job_pairs[job].size() < 2) continue;
    model.rows.push_back({.terms = {}, .upper = 1});
    for (const Index pair : pairs.job_pairs[job]) model.rows.back().terms.push_back({pair, 1});
    model.name_new_rows(model.label("once", fleet.job_ids[job]));
  }
}

void add_machine_rules(NamedModel& model, const Problem& problem, const presolve::Pairs& pairs) {
  const Fleet& fleet = *problem.fleet;
  const std::vector<std::optional<Index>> openings = add_openings(model, problem, pairs);
  model.name_new_rows("opening");
  for (std::size_t i = 0; i < fleet.machines.size(); ++i) {
    const Machine& machine = fleet.machines[i];
    if (openings[i]) model.column_names.push_back(model.label("open", machine.id));
    if (!machine.system) continue;
    add_system_rows(
        model, machine.system, field_of_each(pairs.on(i), &presolve::Pair::position),
        static_cast<Index>(pairs.machine_starts[i]),
        fmt::format("the system of {} {}", fleet.machine_word, io::in_quotes(machine.id)));
    model.name_new_rows(model.label("system", machine.id));
  }
}

}  // namespace

NamedModel whole_fleet_model(Run& run) {
  const Problem& problem = run.problem();
  const Fleet& fleet = *problem.fleet;
  constexpr std::size_t terms_per_pair = 4;
  TermCount count;
  count.add(terms_per_pair * problem.sizes.size() *
                (fleet.takes_any_job ? presolve::machines_worth_using(fleet).size() : 1),
            "the problem");
  const presolve::Pairs pairs = presolve::find_pairs(run);

  NamedModel model;
  static_cast<LinearModel&>(model) =
      additive_objective(field_of_each(pairs.all, &presolve::Pair::reward));
  for (const presolve::Pair& pair : pairs.all) {
    const std::string job = model.spelled(fleet.job_ids[pair.job]);
    model.column_names.push_back(
        fmt::format("x({},{})", job, model.spelled(fleet.machines[pair.machine].id)));
  }
  add_job_rows(model, fleet, pairs);
  add_machine_rules(model, run.problem(), pairs);
  add_load_rows(model, count, run, pairs);
  add_reward_rows(model, count, problem, field_of_each(pairs.all, &presolve::Pair::item));
  return model;
}

}  // namespace normpack::mip
