#include "auto/minimum/loads/configuration_lp.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <utility>

#include "auto/effort.hpp"
#include "auto/minimum/loads/configuration_pricer.hpp"

namespace normpack::automatic {
namespace {

// What a job costs that no bin holds, where the dearest bin costs 1.
constexpr double unpacked_cost = 4;

std::size_t distinct_count(std::span<const double> amounts, std::size_t width) {
  std::set<std::vector<double>> seen;
  for (std::size_t first = 0; first < amounts.size() && seen.size() <= effort::most_job_classes;
       first += width) {
    seen.emplace(amounts.begin() + static_cast<std::ptrdiff_t>(first),
                 amounts.begin() + static_cast<std::ptrdiff_t>(first + width));
  }
  return seen.size();
}

}  // namespace

bool ConfigurationLp::suits(const Bins& bins, std::size_t bins_in_use) {
  return bins.job_count() <= effort::most_jobs_in_a_configuration * bins_in_use &&
         distinct_count(bins.sizes, bins.resources) <= effort::most_job_classes &&
         distinct_count(bins.rooms, bins.resources) <= effort::most_bin_types;
}

ConfigurationLp::ConfigurationLp(Run& run, const LpSolver& solver, Bins bins,
                                 std::span<const double> costs, std::set<Configuration>& known)
    : run_(&run), bins_(std::move(bins)), known_(&known), program_(solver.new_program()) {
  std::map<std::vector<double>, Index> numbers;
  const auto count_in = [&](std::vector<Class>& classes, std::span<const double> amounts,
                            Index member, double cost) {
    const auto [found, is_new] =
        numbers.try_emplace({amounts.begin(), amounts.end()}, static_cast<Index>(classes.size()));
    if (is_new) classes.push_back({member, 0, cost});
    Class& own = classes[found->second];
    ++own.count;
    own.cost = std::min(own.cost, cost);
    return found->second;
  };
  for (Index job = 0; job < bins_.job_count(); ++job)
    class_of_.push_back(count_in(classes_, bins_.size_of(job), job, 0));
  numbers.clear();
  if (std::ranges::max(costs) > 0) cost_unit_ = std::ranges::max(costs);
  for (Index bin = 0; bin < bins_.bin_count(); ++bin)
    count_in(types_, bins_.room_of(bin), bin, costs[bin] / cost_unit_);

  for (const Class& own : classes_) {
    const LinearProgram::Entry row{program_->add_row({.lower = static_cast<double>(own.count)}, {}),
                                   1};
    program_->add_column(-unpacked_cost, {.lower = 0}, {&row, 1});
  }
  for (const Class& type : types_)
    program_->add_row({.upper = static_cast<double>(type.count)}, {});
  for (const Configuration& jobs : known) {
    for (Index type = 0; type < types_.size(); ++type) {
      if (fits(jobs, types_[type])) add_column(jobs, type);
    }
  }
  run.add_work(300 * (bins_.sizes.size() + bins_.rooms.size() + (known.size() * types_.size())));
}

bool ConfigurationLp::fits(const Configuration& jobs, const Class& type) const {
  for (std::size_t r = 0; r < bins_.resources; ++r) {
    double total = 0;
    for (const Index own : jobs) total += bins_.size_of(classes_[own].first)[r];
    if (total > bins_.room_of(type.first)[r]) return false;
  }
  return true;
}

bool ConfigurationLp::add_column(const Configuration& jobs, Index type) {
  if (!columns_.emplace(type, jobs).second) return false;
  known_->insert(jobs);
  std::vector<LinearProgram::Entry> entries;
  for (const Index own : jobs) {
    if (entries.empty() || entries.back().index != own) entries.push_back({own, 0});
    ++entries.back().coefficient;
  }
  entries.push_back({static_cast<Index>(classes_.size()) + type, 1});
  program_->add_column(-types_[type].cost, {.lower = 0}, entries);
  return true;
}

void ConfigurationLp::add_packing(std::span<const Index> bin_of) {
  std::map<Index, Configuration> by_bin;
  for (Index job = 0; job < bin_of.size(); ++job) by_bin[bin_of[job]].push_back(class_of_[job]);
  for (auto& [bin, jobs] : by_bin) {
    std::ranges::sort(jobs);
    for (Index type = 0; type < types_.size(); ++type) {
      if (fits(jobs, types_[type])) add_column(jobs, type);
    }
  }
}

bool ConfigurationLp::price(std::span<const double> duals, std::uint64_t most_nodes) {
  std::vector<PricedSize> priced;
  double all = 0;
  for (Index own = 0; own < classes_.size(); ++own) {
    if (duals[own] >= -1e-9) continue;
    priced.push_back({own, classes_[own].count, -duals[own], bins_.size_of(classes_[own].first)});
    all -= duals[own] * classes_[own].count * (1 - 1e-10);
  }
  bool has_added = false;
  std::vector<double> fullest;  // K, by type
  double held = 0;
  for (Index type = 0; type < types_.size(); ++type) {
    const double worth = types_[type].cost + std::max(0.0, duals[classes_.size() + type]) + 1e-7;
    const Pricing found =
        price_configurations(priced, bins_.room_of(types_[type].first), worth, most_nodes);
    run_->add_work(found.work);
    for (const Configuration& jobs : found.configurations)
      has_added = add_column(jobs, type) || has_added;
    fullest.push_back(found.bound * (1 + 1e-10));
    held += fullest.back() * types_[type].count;
  }
  // Any multiple of the prices gives a bound, and the best is at a kink.
  for (std::size_t kink = 0; kink < types_.size(); ++kink) {
    const double scale = types_[kink].cost / fullest[kink];
    double bound = scale * all;
    for (std::size_t t = 0; t < types_.size(); ++t) {
      bound += types_[t].count * std::min(0.0, types_[t].cost - (scale * fullest[t] * (1 + 1e-13)));
    }
    bound_ = std::max(bound_, all > held ? HUGE_VAL : bound * cost_unit_);
  }
  return has_added;
}

void ConfigurationLp::iterate() {
  const LpAnswer answer = program_->solve(run_->stop());
  const std::size_t pivots =
      5 + std::min(2 * classes_.size(),
                   2 * (columns_.size() - std::exchange(solved_columns_, columns_.size())));
  run_->add_work(pivots * (2000 + (100 * classes_.size()) + (10 * columns_.size())));
  if (answer.outcome != LpAnswer::Outcome::optimal) {
    is_finished_ = true;
    return;
  }
  const double unpacked =
      std::reduce(answer.values.begin(), answer.values.begin() + std::ssize(classes_));
  if (unpacked < 1e-7) estimate_ = -answer.objective * cost_unit_;
  is_finished_ = !price(answer.duals, effort::quick_pricing_nodes) &&
                 !price(answer.duals, effort::most_pricing_nodes);
}

}  // namespace normpack::automatic
