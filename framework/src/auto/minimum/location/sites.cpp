#include "auto/minimum/location/sites.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "auto/effort.hpp"
#include "auto/general/constraints.hpp"
#include "auto/minimum/lower_bound.hpp"
#include "auto/minimum/rents.hpp"

namespace normpack::automatic {
namespace {

// None unless each budget only caps the sites' loads, or excludes some options.
std::optional<std::vector<Sites::Resource>> resources_of(model::Model model,
                                                         std::vector<double>& ranks) {
  std::vector<Sites::Resource> resources;
  if (model.budgets.empty()) return resources;
  model.minimised.clear();
  model.rules.clear();
  const Constraints constraints(model);
  const Fleet& fleet = *model.problem->fleet;
  for (Index item = 0; item < ranks.size(); ++item) {
    if (!constraints.fits_alone(item, fleet.options[item].machine)) ranks[item] = HUGE_VAL;
  }
  for (const NumberedVector& vector : constraints.vectors) {
    if (!vector.limits.empty() && !vector.limits.front().norm) continue;  // it is `open`
    const View& view = model.vectors[vector.number];
    if (!vector.limits.empty() || !view.item_groups.empty() || !view.machine_groups.empty() ||
        !view.item_parts.empty()) {
      return std::nullopt;
    }
    if (view.over != View::Over::machines) continue;
    Sites::Resource resource{std::vector<double>(ranks.size()), {}};
    bool can_bind = false;
    for (Index site = 0; site < fleet.machines.size(); ++site) {
      const NumberedVector::Entry& entry = vector.entries[vector.entry_of(0, site)];
      double total = 0;
      for (const Index item : fleet.machines[site].options)
        total += resource.sizes[item] = vector.size_of(item, site);
      resource.rooms.push_back(std::min(
          2 * total, std::max(0.0, entry.capacity - entry.base) + (1e-14 * entry.capacity)));
      can_bind = can_bind || total * (1 + 1e-9) > resource.rooms.back();
    }
    if (can_bind) resources.push_back(std::move(resource));
  }
  return constraints.is_complete ? std::optional(std::move(resources)) : std::nullopt;
}

void list_options(Sites& sites, const Fleet& fleet, std::span<const double> ranks) {
  sites.starts.resize(fleet.job_ids.size() + 1);
  for (Index item = 0; item < ranks.size(); ++item) {
    if (ranks[item] < HUGE_VAL) ++sites.starts[fleet.options[item].job + 1];
  }
  std::partial_sum(sites.starts.begin(), sites.starts.end(), sites.starts.begin());
  sites.options.resize(sites.starts.back());
  std::vector<std::size_t> next = sites.starts;
  for (Index item = 0; item < ranks.size(); ++item) {
    if (ranks[item] < HUGE_VAL)
      sites.options[next[fleet.options[item].job]++] = {item, fleet.options[item].machine};
  }
  for (Index client = 0; client < sites.client_count(); ++client) {
    std::ranges::sort(
        std::span(sites.options).subspan(sites.starts[client], sites.of_client(client).size()), {},
        [&](Sites::Option option) { return std::pair(ranks[option.item], option.site); });
  }
}

}  // namespace

std::unique_ptr<Sites> Sites::of(const Run& run, const presolve::Domains& domains) {
  const model::Model& model = run::model_of(run);
  if (!only_serves_all(model, domains) || domains.takes_any_job()) return nullptr;
  const Fleet& fleet = *model.problem->fleet;
  if (std::ranges::any_of(fleet.machines, [](const Machine& one) { return one.system != nullptr; }))
    return nullptr;
  std::vector<double> rents(fleet.machines.size());
  std::vector<model::ObjectiveTerm> others;
  for (const model::ObjectiveTerm& term : model.minimised) {
    if (!add_rents(model, term, rents)) others.push_back(term);
  }
  if (fleet.job_ids.empty() || (fleet.most_used >= rents.size() && std::ranges::max(rents) == 0))
    return nullptr;
  std::optional<ChordCosts> chords = ChordCosts::of(model, domains, others);
  if (!chords) return nullptr;
  std::vector<double> ranks = chords->ranks();
  std::optional<std::vector<Resource>> resources = resources_of(model, ranks);
  if (!resources) return nullptr;

  auto sites = std::make_unique<Sites>(Sites{std::move(*chords)});
  list_options(*sites, fleet, ranks);
  sites->is_kept.resize(rents.size());
  for (const Index site : model.kept_open) sites->is_kept[site] = true;
  sites->rents = std::move(rents);
  sites->most_open = fleet.most_used;
  sites->resources = std::move(*resources);
  return sites;
}

void Sites::offer(Run& run, std::vector<Index> items) const {
  Solution solution{std::move(items)};
  for (const Index item : solution.items)
    solution.machines.push_back(run.problem().fleet->options[item].machine);
  const std::vector<bool> is_open = open_in(solution);
  double value = chords.value(solution.items);
  for (Index site = 0; site < site_count(); ++site) value += is_open[site] ? rents[site] : 0;
  run.add_work(200 + (60 * std::uint64_t{client_count()}));
  if (value > objective_in(run) * (1 + 1e-13) || value == objective_in(run)) return;
  run.add_work((effort::offer_work_per_item * client_count()) + (4 * options.size()));
  run.offer(std::move(solution));
}

std::vector<bool> Sites::open_in(const Solution& solution) const {
  std::vector<bool> is_open = is_kept;
  for (const Index site : solution.machines) is_open[site] = true;
  return is_open;
}

}  // namespace normpack::automatic
