#include "presolve/rules/propagation.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

#include "base/indices.hpp"
#include "presolve/rules/activity.hpp"
#include "presolve/rules/lists.hpp"
#include "presolve/rules/room.hpp"

namespace normpack::presolve {
namespace {

constexpr std::uint64_t work_per_term = 20;
constexpr std::uint64_t least_propagation_work = 5'000'000;
constexpr std::uint64_t most_work_per_term = 600;  // and per item

std::vector<const RuleRow*> shortest_rows_first(const model::Model& model) {
  std::vector<const RuleRow*> rows;
  for (const NamedRule& rule : model.rules) {
    for (const RuleRow& row : rule.stated->rows) rows.push_back(&row);
  }
  base::sort_stably(rows, [](const RuleRow* row) { return row->terms.size(); });
  return rows;
}

class Propagator {
 public:
  Propagator(const model::Model& model, Domains& domains)
      : model_(&model),
        domains_(&domains),
        activity_(domains),
        rows_(shortest_rows_first(model)),
        items_of_(domains.live_counts.size(),
                  [&](const auto& add) {
                    for (Index k = 0; k < domains.is_live.size(); ++k) add(domains.job_of(k), k);
                  }),
        rows_of_(domains.live_counts.size(),
                 [&](const auto& add) {
                   for (Index r = 0; r < rows_.size(); ++r) {
                     for (const auto& term : rows_[r]->terms) add(domains.job_of(term.item), r);
                   }
                 }),
        states_(rows_.size(), State::queued),
        is_marked_(domains.is_live.size()),
        has_changed_(domains.live_counts.size()) {
    for (Index r = 0; r < rows_.size(); ++r) queue_.push(r);
    const std::size_t size = rows_of_.total() + rows_.size() + is_marked_.size();
    most_work_ = least_propagation_work + (most_work_per_term * size);
    domains.work += work_per_term * size;
  }

  void run() {
    propagate_rows();
    for (std::size_t fixed = no_count; may_go_on();) {
      const Solution solution = domains_->fixed();
      domains_->work += work_per_term * is_marked_.size();
      if (std::exchange(fixed, solution.items.size()) == solution.items.size()) break;
      propagate_room(solution);
      propagate_rows();
    }
    // The work may have ended before the last fixings were tested.
    if (!domains_->is_infeasible) domains_->is_infeasible = !is_within_limits(domains_->fixed());
    for (Index r = 0; r < rows_.size(); ++r) {
      if (states_[r] != State::redundant) domains_->open_rows.push_back(rows_[r]);
    }
  }

 private:
  enum class State : std::uint8_t { queued, open, redundant };
  static constexpr std::size_t no_count = std::numeric_limits<std::size_t>::max();

  [[nodiscard]] bool may_go_on() const {
    return !domains_->is_infeasible && domains_->work < most_work_;
  }

  [[nodiscard]] bool is_within_limits(const Solution& fixed) const {
    return model_->faults_in_grouping(fixed).empty() && model_->is_within_budgets(fixed);
  }

  void note_change(Index job) {
    if (domains_->is_required[job] && domains_->live_counts[job] == 0) {
      domains_->is_infeasible = true;
    }
    if (!has_changed_[job]) changed_.push_back(job);
    has_changed_[job] = true;
  }

  void exclude(Index item) {
    if (!domains_->is_live[item]) return;
    domains_->is_live[item] = false;
    --domains_->live_counts[domains_->job_of(item)];
    note_change(domains_->job_of(item));
  }

  void require(Index job) {
    if (domains_->is_required[job]) return;
    domains_->is_required[job] = true;
    note_change(job);
  }

  void pin(Index job, Index machine) {
    domains_->pins[job] = machine;
    note_change(job);
  }

  // Each of their jobs must make one of these choices.
  void need(const std::vector<RuleRow::Term>& terms) {
    std::vector<Index> jobs;
    for (std::size_t k = 0; k < terms.size(); ++k) {
      const Index item = terms[k].item;
      const bool is_alone =
          !is_marked_[item] && (k + 1 == terms.size() || terms[k + 1].item != item);
      if (is_alone && terms[k].machine != Domains::anywhere) pin(item, terms[k].machine);
      is_marked_[item] = true;
      jobs.push_back(domains_->job_of(item));
    }
    std::ranges::sort(jobs);
    jobs.erase(std::ranges::unique(jobs).begin(), jobs.end());
    for (const Index job : jobs) {
      require(job);
      domains_->work += items_of_[job].size();
      for (const Index item : items_of_[job]) {
        if (!is_marked_[item]) exclude(item);
        is_marked_[item] = false;
      }
    }
  }

  void queue_changed_rows() {
    for (const Index job : changed_) {
      has_changed_[job] = false;
      domains_->work += rows_of_[job].size();
      for (const Index r : rows_of_[job]) {
        if (states_[r] != State::open) continue;
        states_[r] = State::queued;
        queue_.push(r);
      }
    }
    changed_.clear();
  }

  void propagate_rows() {
    for (queue_changed_rows(); !queue_.empty() && may_go_on(); queue_changed_rows()) {
      const Index r = queue_.top();
      queue_.pop();
      const RuleRow& row = *rows_[r];
      const RowFindings found = activity_.examine(row);
      domains_->work += work_per_term * (1 + row.terms.size() + row.ranges.size());
      if (found.state == RowFindings::State::infeasible) domains_->is_infeasible = true;
      states_[r] = found.state == RowFindings::State::redundant ? State::redundant : State::open;
      for (const RuleRow::Term& term : found.excluded) {
        if (term.machine == Domains::anywhere) exclude(term.item);
      }
      need(found.needed);
    }
  }

  // Whether the job alone would overfill a row to which nothing adds less than 0.
  [[nodiscard]] bool is_forbidden(Index job, Index machine) {
    return std::ranges::any_of(rows_of_[job], [&](Index r) {
      if (!only_rises_[r]) return false;
      const RuleRow& row = *rows_[r];
      domains_->work += work_per_term;
      double amount = 0;
      for (const auto& term : std::ranges::equal_range(row.terms, job, {}, &RuleRow::Term::item)) {
        amount = std::max(amount, row.amount(term, machine));
      }
      if (amount == 0) return false;
      const double highest = row.range_of(row.part_of(machine)).highest;
      return amount > highest + (2e-12 * std::abs(highest));
    });
  }

  // For a job that may go anywhere.
  void seek_machines(Index job, Room& room) {
    std::vector<Index> found;
    const std::size_t machines = domains_->fleet->machines.size();
    for (Index i = 0; i < machines && found.size() < 2; ++i) {
      if (!may_go_on()) return;
      if (room.fits(job, i) && !is_forbidden(job, i)) found.push_back(i);
      domains_->work += room.take_work();
    }
    if (found.empty()) exclude(job);
    if (found.size() == 1) pin(job, found.front());
  }

  void find_rising_rows() {
    const MachineParts* rising_parts = nullptr;
    for (std::size_t r = only_rises_.size(); r < rows_.size(); ++r) {
      const MachineParts* parts = rows_[r]->machines.get();
      if (parts != nullptr && parts != rising_parts &&
          std::ranges::all_of(parts->factors, [](double factor) { return factor >= 0; })) {
        rising_parts = parts;
      }
      only_rises_.push_back(
          (parts == nullptr || parts == rising_parts) &&
          std::ranges::all_of(rows_[r]->terms, [](const auto& t) { return t.coefficient > 0; }));
    }
  }

  void propagate_room(const Solution& fixed) {
    if (!is_within_limits(fixed)) domains_->is_infeasible = true;
    if (domains_->is_infeasible) return;
    // With no open row, nothing follows from excluding a job that is not required.
    const bool has_open_rows = std::ranges::count(states_, State::open) > 0;
    if (domains_->takes_any_job()) find_rising_rows();
    Room room(*model_, fixed);
    std::vector<bool> is_held(has_changed_.size());
    for (const Index item : fixed.items) is_held[domains_->job_of(item)] = true;
    for (Index item = 0; item < is_marked_.size() && may_go_on(); ++item) {
      const Index job = domains_->job_of(item);
      if (!domains_->is_live[item] || is_held[job]) continue;
      if (!has_open_rows && !domains_->is_required[job]) continue;
      const Index machine = domains_->machine_of(item);
      if (machine != Domains::anywhere) {
        if (!room.fits(item, machine)) exclude(item);
      } else if (domains_->is_required[job]) {
        seek_machines(job, room);
      }
      domains_->work += room.take_work();
    }
  }

  const model::Model* model_;
  Domains* domains_;
  Activity activity_;
  std::vector<const RuleRow*> rows_;
  Lists items_of_;  // by job
  Lists rows_of_;   // by job
  std::vector<State> states_;
  std::vector<bool> only_rises_;  // by row, once a job seeks a machine
  std::priority_queue<Index, std::vector<Index>, std::greater<>> queue_;
  std::vector<bool> is_marked_;    // by item
  std::vector<bool> has_changed_;  // by job
  std::vector<Index> changed_;
  std::uint64_t most_work_ = 0;
};

}  // namespace

Domains propagate(const model::Model& model) {
  Domains domains(*model.problem);
  Propagator(model, domains).run();
  return domains;
}

}  // namespace normpack::presolve
