#include "algorithms/auto/fleet/bound/fleet_relaxation.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <utility>

#include "normpack/toolkit/compensated_sum.hpp"
#include "team/side_by_side.hpp"

namespace normpack {
namespace {

double size_of(const MachineGroup& group) { return static_cast<double>(group.machines.size()); }

}  // namespace

FleetRelaxation::FleetRelaxation(const PricedFleet& fleet, const Subproblem& subproblem)
    : fleet_(&fleet),
      subproblem_(&subproblem),
      choices_(*fleet.model, fleet.levels, subproblem),
      charges_(fleet, subproblem, choices_),
      desks_(fleet.threads),
      responses_(choices_.groups.size()),
      places_left_(fleet.model->most_used()),
      work_(2000 + (10 * fleet.model->offer_count())) {
  for (std::size_t group = 0; group < choices_.groups.size(); ++group) {
    if (choices_.groups[group].site == Site::undecided) {
      undecided_.push_back(group);
    } else {
      places_left_ -= choices_.groups[group].machines.size();
    }
  }
}

double FleetRelaxation::evaluate(std::span<const double> prices, std::uint64_t machine_work,
                                 const Stop& stop) {
  // A knapsack holds up to 16 bytes for each unit of work, and may get 20 times this much.
  machine_work =
      std::min<std::uint64_t>(machine_work, stop.memory_limit / 8 / 16 / 20 / desks_.size());
  prices_ = prices;
  charges_.set_prices(prices);
  CompensatedSum total;
  total.add(choices_.fixed_reward);
  for (std::size_t kind = 0; kind < choices_.supplies.size(); ++kind) {
    total.add(prices[kind] * choices_.supplies[kind]);
  }
  for (const double price : fleet_->layout.rows(prices)) total.add(price * (1 + 1e-13));
  tolerance_ = 1e-7 * total.value() / static_cast<double>(subproblem_->sites.size());
  rounding_ = 8 * total.value();
  work_ += 12 * prices.size();

  if (!respond_all(machine_work, stop)) return std::numeric_limits<double>::infinity();
  open_the_best();
  for (std::size_t group = 0; group < responses_.size(); ++group) {
    const Response& response = responses_[group];
    total.add(size_of(choices_.groups[group]) *
              (response.is_open ? response.bound : response.bound - response.advantage));
  }
  bound_ = total.value() + (rounding_ * std::numeric_limits<double>::epsilon());
  return std::isfinite(bound_) ? bound_ : std::numeric_limits<double>::infinity();
}

bool FleetRelaxation::respond_all(std::uint64_t machine_work, const Stop& stop) {
  std::atomic<std::size_t> next_group = 0;
  std::atomic<bool> is_cut_short = false;
  side_by_side(desks_.size(), [&](std::size_t number) {
    Desk& desk = desks_[number];
    std::uint64_t next_check = 0;
    for (std::size_t group = next_group++; group < responses_.size(); group = next_group++) {
      if (desk.work >= next_check) {
        if (stop.requested()) is_cut_short = true;
        if (is_cut_short) return;
        next_check = desk.work + 1'000'000;
      }
      respond(choices_.groups[group], responses_[group], machine_work, desk);
    }
  });
  for (Desk& desk : desks_) {
    rounding_ += std::exchange(desk.rounding, 0);
    work_ += std::exchange(desk.work, 0);
  }
  return !is_cut_short;
}

double FleetRelaxation::price_menu_rows(const MachineGroup& group, Desk& desk) const {
  const Index machine = group.machines.front();
  const Menu& menu = fleet_->model->menu(machine);
  desk.row_charges.assign(menu.offers.size(), 0);
  double refund = 0;
  for (std::size_t row = 0; row < menu.rows.size(); ++row) {
    const double price = prices_[fleet_->layout.menu_row(machine, row)];
    if (price == 0) continue;
    refund += price * group.row_room[row];
    for (const Index offer : menu.rows[row].items) desk.row_charges[offer] += price;
    desk.work += menu.rows[row].items.size();
  }
  return refund;
}

// Copies go in bundles of 1, 2, 4 and so on, from which any number can be made.
void FleetRelaxation::list_jobs(const MachineGroup& group, Desk& desk) const {
  const std::vector<Offer>& offers = fleet_->model->menu(group.machines.front()).offers;
  const double least_slope = desk.cost.below.pieces().front().slope;
  const double room = group.capacity - group.held;
  // With no branch in this pass, the waits for the prices overlap.
  desk.paying.resize(group.offers.size());
  std::size_t paying = 0;
  for (const Index number : group.offers) {
    const Offer& offer = offers[number];
    const double value = offer.reward - prices_[offer.kind] - desk.row_charges[number];
    desk.paying[paying] = {number, value};
    paying += value <= least_slope * offer.size ? 0 : 1;
  }
  desk.jobs.clear();
  for (const auto& [number, value] : std::span(desk.paying).first(paying)) {
    const Offer& offer = offers[number];
    const double density = value / offer.size;
    Index left = fleet_->model->shares_menu() ? choices_.supplies[offer.kind] : 1;
    if (left > 1 && left * offer.size > room) {
      left = std::min(left, static_cast<Index>((room / offer.size) + 1e-6));
    }
    for (Index bundle = 1; left > 0; bundle *= 2) {
      const Index copies = std::min(bundle, left);
      desk.jobs.push_back({density, copies * offer.size, copies * value, number, copies});
      left -= copies;
    }
  }
  desk.work += 3 * group.offers.size();
}

void FleetRelaxation::respond(const MachineGroup& group, Response& response,
                              std::uint64_t machine_work, Desk& desk) const {
  const Index machine = group.machines.front();
  charges_.describe(machine, desk.cost);
  const double refund = price_menu_rows(group, desk);
  list_jobs(group, desk);
  // A knapsack that ends early loosens the bound once for each machine that it stands for.
  const std::size_t effort =
      std::clamp<std::size_t>(std::max(group.machines.size(), 40 / responses_.size()), 1, 20);
  const MachineKnapsack::Answer& answer =
      desk.knapsack.solve(desk.jobs, {.cost = &desk.cost,
                                      .held = group.held,
                                      .capacity = group.capacity,
                                      .size_step = fleet_->model->size_step(),
                                      .most_work = machine_work * effort,
                                      .tolerance = tolerance_});
  desk.work += desk.knapsack.take_work() + 100 + (8 * desk.cost.below.pieces().size()) +
               (60 * subproblem_->thresholds.size());

  response.taken.clear();
  for (const MachineKnapsack::Share& part : answer.taken) {
    response.taken.push_back({desk.jobs[part.job].offer, part.share * desk.jobs[part.job].copies});
  }
  response.load = answer.size / desk.cost.speed;
  response.bound = answer.bound + refund;
  response.linear_bound = answer.linear_bound + refund;
  response.size_price = answer.size_price;
  response.advantage = response.bound + charges_.closed_charge(machine);

  // Each term passes through fewer roundings than there are jobs and pieces.
  double terms = refund + charges_.magnitude() + std::abs(answer.linear_bound) +
                 (answer.size_price * group.capacity);
  for (const PricedJob& job : desk.jobs) terms += job.value;
  const std::size_t roundings = 16 + desk.jobs.size() + desk.cost.below.pieces().size();
  desk.rounding += size_of(group) * terms * static_cast<double>(roundings);
}

void FleetRelaxation::open_the_best() {
  std::ranges::sort(undecided_, {}, [&](std::size_t group) {
    return std::pair(-responses_[group].advantage, group);
  });
  for (std::size_t rank = 0; rank < undecided_.size(); ++rank) {
    responses_[undecided_[rank]].is_open = rank < places_left_;
  }
}

void FleetRelaxation::find_slopes(std::span<double> slopes) const {
  std::ranges::fill(slopes, 0);
  std::ranges::copy(choices_.supplies, slopes.begin());
  const std::span<double> row_slopes = slopes.subspan(fleet_->layout.row(0), fleet_->rows.size());
  std::ranges::fill(row_slopes, 1);
  for (std::size_t number = 0; number < responses_.size(); ++number) {
    const MachineGroup& group = choices_.groups[number];
    const Response& response = responses_[number];
    find_menu_row_slopes(group, response, slopes);
    if (!response.is_open) continue;
    const std::vector<Offer>& offers = fleet_->model->menu(group.machines.front()).offers;
    for (const Taken& taken : response.taken) {
      slopes[offers[taken.offer].kind] -= size_of(group) * taken.copies;
    }
    for (std::size_t row = 0; row < row_slopes.size(); ++row) {
      const LoadRow& own = fleet_->rows[row];
      row_slopes[row] -=
          size_of(group) *
          (own.is_ordered() ? fleet_->levels.bases[row] * response.load : own.cost(response.load));
    }
  }
  for (std::size_t level = 0; level < fleet_->levels.counts.size(); ++level) {
    find_level_slopes(level, slopes);
    const double use = level_use(level);
    for (std::size_t row = 0; row < row_slopes.size(); ++row) {
      row_slopes[row] -= fleet_->levels.drops[row][level] * use;
    }
  }
}

// These prices touch one machine only, so they are worth improving while it is closed too.
void FleetRelaxation::find_menu_row_slopes(const MachineGroup& group, const Response& response,
                                           std::span<double> slopes) const {
  const Index machine = group.machines.front();
  const Menu& menu = fleet_->model->menu(machine);
  if (menu.rows.empty()) return;
  std::vector<double> copies(menu.offers.size());
  for (const Taken& taken : response.taken) copies[taken.offer] = taken.copies;
  for (std::size_t row = 0; row < menu.rows.size(); ++row) {
    double room = group.row_room[row];
    for (const Index offer : menu.rows[row].items) room -= copies[offer];
    slopes[fleet_->layout.menu_row(machine, row)] = room;
  }
}

void FleetRelaxation::find_level_slopes(std::size_t level, std::span<double> slopes) const {
  const LoadRange& range = charges_.range(level);
  if (range.high == range.low) return;
  const double mean = mean_threshold(level);
  for (std::size_t number = 0; number < responses_.size(); ++number) {
    const Index machine = choices_.groups[number].machines.front();
    const double tilt = charges_.tilt(machine, level);
    double picked = tilt > 0 ? range.low : range.high;
    if (responses_[number].is_open) {
      picked = charges_.threshold(machine, level, responses_[number].load);
    } else if (tilt == 0) {
      picked = mean;
    }
    slopes[fleet_->layout.tilt(machine, level)] = (mean - picked) / (range.high - range.low);
  }
}

double FleetRelaxation::mean_threshold(std::size_t level) const {
  double total = 0;
  for (std::size_t number = 0; number < responses_.size(); ++number) {
    if (!responses_[number].is_open) continue;
    const MachineGroup& group = choices_.groups[number];
    total +=
        size_of(group) * charges_.threshold(group.machines.front(), level, responses_[number].load);
  }
  return total / static_cast<double>(fleet_->model->most_used());
}

double FleetRelaxation::level_use(std::size_t level) const {
  double total = 0;
  for (std::size_t number = 0; number < responses_.size(); ++number) {
    const MachineGroup& group = choices_.groups[number];
    const Index machine = group.machines.front();
    total += size_of(group) * (responses_[number].is_open
                                   ? charges_.open_use(machine, level, responses_[number].load)
                                   : charges_.closed_use(machine, level));
  }
  return total;
}

Plan FleetRelaxation::plan() const {
  Plan picks = subproblem_->fixed;
  std::vector<Index> left = choices_.supplies;
  for (std::size_t number = 0; number < responses_.size(); ++number) {
    if (!responses_[number].is_open) continue;
    for (const Index machine : choices_.groups[number].machines) {
      for (const Taken& taken : responses_[number].taken) {
        Index& supply = left[fleet_->model->offer({machine, taken.offer}).kind];
        const Index copies = std::min(supply, static_cast<Index>(taken.copies));
        picks.insert(picks.end(), copies, {machine, taken.offer});
        supply -= copies;
      }
    }
  }
  return picks;
}

bool FleetRelaxation::exclude_below(double cutoff, Subproblem& subproblem) {
  const double room = bound_ - cutoff;
  bool has_excluded = false;
  const bool has_choice = places_left_ > 0 && places_left_ < undecided_.size();
  const double last_in = has_choice ? responses_[undecided_[places_left_ - 1]].advantage : 0;
  const double first_out = has_choice ? responses_[undecided_[places_left_]].advantage : 0;
  for (std::size_t number = 0; number < responses_.size(); ++number) {
    const MachineGroup& group = choices_.groups[number];
    const Response& response = responses_[number];
    const Index machine = group.machines.front();
    const double opening = response.is_open ? 0 : last_in - response.advantage;
    if (has_choice && group.site == Site::undecided) {
      if (opening > room) subproblem.sites[machine] = Site::closed;
      if (response.advantage - first_out > room) subproblem.sites[machine] = Site::open;
      has_excluded = has_excluded || subproblem.sites[machine] != Site::undecided;
    }
    Desk& desk = desks_.front();
    price_menu_rows(group, desk);
    work_ += std::exchange(desk.work, 0);
    const double most_loss = room - opening + (response.linear_bound - response.bound);
    for (const Index offer : group.offers) {
      const Offer& own = fleet_->model->offer({machine, offer});
      const double loss = prices_[own.kind] + desk.row_charges[offer] +
                          (response.size_price * own.size) - own.reward;
      if (loss * (1 - 1e-9) <= most_loss + (1e-13 * own.reward)) continue;
      for (const Index member : group.machines) subproblem.ban(*fleet_->model, {member, offer});
      has_excluded = true;
    }
  }
  return has_excluded;
}

}  // namespace normpack
