#include "kernels/mdkp/beam.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "base/indices.hpp"
#include "kernels/mdkp/lanes.hpp"
#include "kernels/mdkp/state_tree.hpp"

namespace normpack::kernels::mdkp {
namespace {

// The last stages are wider by up to this factor, since the pairs grow with the square of it.
constexpr std::size_t last_widening = 8;

// A class that has a choice.
struct Stage {
  std::vector<Index> items;  // by rising loss
  std::vector<double> chances;
  double doubt = 0;
};

Stage stage_of(const Classes& classes, std::size_t number, const ClassPrices& prices, double gap,
               base::QuickRandom& random) {
  const double most_loss = std::max(0.0, std::min(gap, 9 * prices.temperature));
  Stage stage;
  for (const Index item : classes.items(number)) {
    if (prices.losses[item] <= most_loss) stage.items.push_back(item);
  }
  std::ranges::sort(stage.items, {},
                    [&](Index item) { return std::pair(prices.losses[item], item); });
  double total = 0;
  for (const Index item : stage.items) {
    total += stage.chances.emplace_back(std::exp(-prices.losses[item] / prices.temperature));
  }
  for (double& chance : stage.chances) chance /= total;
  stage.doubt = (1 - (1 / total)) * (1 + random.fraction());
  return stage;
}

// The search of one half of the stages.
class Beam {
 public:
  Beam(const Instance& instance, const ClassPrices& prices, double gap, base::QuickRandom& random,
       Monitor& monitor)
      : instance_(&instance),
        prices_(&prices),
        monitor_(&monitor),
        height_(instance.height()),
        gap_(gap),
        rest_(height_),
        least_rest_(height_) {
    for (std::size_t i = 0; i < instance.row_count(); ++i) {
      const double slack = prices.temperature / prices.multipliers[i];
      variances_.push_back(slack * slack);
    }
    while (hash_factors_.size() < height_) hash_factors_.push_back(random.fraction());
  }

  void add(Stage stage) {
    add_to_rest(stage, 1);
    stages_.push_back(std::move(stage));
  }

  // Divides the slack between the halves, so that the other expects to leave none. Each expects its
  // partner to be off by this share of the covariance of all stages.
  void share_with(Beam& other, const std::vector<double>& slack, double spread) {
    other.states_ = {{0}, other.rest_.mean};
    states_ = {{0}, slack};
    add_multiple(states_.slacks, -1, other.rest_.mean);
    for (std::size_t i = 0; i < height_; ++i) {
      const double least = least_rest_[i];
      least_rest_[i] += other.least_rest_[i] - other.states_.slacks[i];
      other.least_rest_[i] += least - states_.slacks[i];
      if (i < variances_.size()) rest_.mean[i] += std::sqrt(variances_[i]);
    }
    std::vector<double> whole = rest_.covariance;
    add_multiple(whole, 1, other.rest_.covariance);
    add_multiple(rest_.covariance, spread, whole);
    add_multiple(other.rest_.covariance, spread, whole);
  }

  // Returns whether it came to the end with some state.
  [[nodiscard]] bool search(std::size_t width) {
    auto left = static_cast<double>(stages_.size());
    for (const Stage& stage : stages_) {
      width_ = width + static_cast<std::size_t>(static_cast<double>(last_widening * width) *
                                                std::pow(0.6, --left));
      add_to_rest(stage, -1);
      expand(stage);
      advance();
      if (states_.losses.empty() || monitor_->is_stopped()) return false;
    }
    next_slacks_ = std::vector<double>();
    return true;
  }

  [[nodiscard]] const States& states() const { return states_; }
  void add_items_of(Index state, std::vector<Index>& items) const {
    for (std::size_t stage = links_.size(); stage-- > 0; state = links_[stage][state].parent) {
      items.push_back(links_[stage][state].item);
    }
  }

 private:
  struct Link {
    Index parent = 0;
    Index item = 0;
  };
  struct Child {
    double score = 0;
    Link link;
  };

  [[nodiscard]] std::span<const double> row_of(const std::vector<double>& table,
                                               std::size_t row) const {
    return {table.data() + (row * height_), height_};
  }

  void add_to_rest(const Stage& stage, double sign) {
    rest_.add(*instance_, stage.items, stage.chances, sign);
    for (std::size_t i = 0; i < height_; ++i) {
      double least = infinity;
      for (const Index item : stage.items) least = std::min(least, instance_->weights(item)[i]);
      least_rest_[i] += sign * least;
    }
    monitor_->spend(200 + (stage.items.size() * height_ * height_));
  }

  void whiten(const std::vector<double>& whitening, std::span<const double> from,
              std::span<double> to) const {
    for (std::size_t i = 0; i < variances_.size(); ++i) {
      to[i] = dot(row_of(whitening, i).first((i + 2) / 2 * 2), from);
    }
  }

  [[nodiscard]] bool may_complete(Link link) const {
    const auto slack = row_of(states_.slacks, link.parent);
    const auto weights = instance_->weights(link.item);
    double least = 0;
    for (std::size_t i = 0; i < variances_.size(); ++i) {
      least = std::min(least, slack[i] - weights[i] - least_rest_[i]);
    }
    return least > -1e-9;
  }

  // Returns the score that a further child must beat.
  double keep_best_children() {
    if (children_.size() <= width_) return infinity;
    const auto end = children_.begin() + static_cast<std::ptrdiff_t>(width_);
    std::ranges::nth_element(children_, end, {}, &Child::score);
    monitor_->spend(15 * children_.size());
    const double worst = end->score;
    children_.resize(width_);
    return worst;
  }

  void expand(const Stage& stage) {
    const std::vector<double> whitening = rest_.whitening(variances_);
    const double half = prices_->temperature / 2;
    std::vector<double> moves(stage.items.size() * height_);
    std::vector<double> costs;
    for (const Index item : stage.items) {
      const auto move = std::span(moves).subspan(costs.size() * height_, height_);
      whiten(whitening, instance_->weights(item), move);
      costs.push_back(prices_->losses[item] + (half * dot(move, move)));
    }
    std::vector<double> centre(height_);
    whiten(whitening, rest_.mean, centre);
    monitor_->spend(500 + (height_ * height_ * (height_ + costs.size()) / 2));

    children_.clear();
    double worst = infinity;
    std::vector<double> offset(height_);
    for (Index state = 0; state < states_.losses.size(); ++state) {
      whiten(whitening, row_of(states_.slacks, state), offset);
      add_multiple(offset, -1, centre);
      const double own = states_.losses[state] + (half * dot(offset, offset));
      std::size_t k = 0;
      for (; k < costs.size() && states_.losses[state] + prices_->losses[stage.items[k]] < gap_;
           ++k) {
        const Child child{own + costs[k] - (2 * half * dot(offset, row_of(moves, k))),
                          {state, stage.items[k]}};
        if (child.score < worst && may_complete(child.link)) children_.push_back(child);
      }
      monitor_->spend(10 + (height_ * height_ / 4) + (k * (4 + height_)));
      if (children_.size() > 2 * width_) worst = keep_best_children();
    }
    keep_best_children();
  }

  // The children become the states. A slot of the hash table remembers only its last state.
  void advance() {
    const auto bits = std::bit_width(children_.size()) + 1;
    slots_.assign(std::size_t{1} << bits, 0);
    next_slacks_.resize(children_.size() * height_);
    std::vector<double> losses;
    std::vector<Link>& links = links_.emplace_back();
    links.reserve(children_.size());
    for (const auto& [score, link] : children_) {
      const auto slack = std::span(next_slacks_).subspan(losses.size() * height_, height_);
      std::ranges::copy(row_of(states_.slacks, link.parent), slack.begin());
      add_multiple(slack, -1, instance_->weights(link.item));
      const double loss = states_.losses[link.parent] + prices_->losses[link.item];
      const auto hash = std::bit_cast<std::uint64_t>(dot(slack, hash_factors_));
      Index& twin = slots_[((hash ^ (hash >> 29U)) * 0x9E3779B97F4A7C15U) >> (64 - bits)];
      if (twin == 0 || !std::ranges::equal(slack, row_of(next_slacks_, twin - 1))) {
        losses.push_back(loss);
        links.push_back(link);
        twin = static_cast<Index>(losses.size());
      } else if (loss < losses[twin - 1]) {
        losses[twin - 1] = loss;
        links[twin - 1] = link;
      }
    }
    monitor_->spend(children_.size() * (30 + (2 * height_)));
    std::swap(states_.slacks, next_slacks_);
    states_.losses = std::move(losses);
  }

  const Instance* instance_;
  const ClassPrices* prices_;
  Monitor* monitor_;
  std::size_t height_;
  double gap_;
  std::size_t width_ = 0;
  std::vector<Stage> stages_;
  Moments rest_;                    // of the stages to come; the mean has the final slack too
  std::vector<double> least_rest_;  // by row, as are the next two
  std::vector<double> variances_;   // of the final slack
  std::vector<double> hash_factors_;
  States states_;
  std::vector<double> next_slacks_;
  std::vector<std::vector<Link>> links_;  // by stage and state
  std::vector<Child> children_;
  std::vector<Index> slots_;  // a state plus 1, or 0
};

std::optional<std::pair<Index, Index>> cheapest_pair(const Instance& instance,
                                                     const ClassPrices& prices, const States& first,
                                                     const States& second, double most_cost,
                                                     Monitor& monitor) {
  StateTree tree(instance, prices, second, monitor);
  std::optional<std::pair<Index, Index>> found;
  for (Index state = 0; state < first.losses.size() && !monitor.is_stopped(); ++state) {
    const auto slack =
        std::span(first.slacks).subspan(state * instance.height(), instance.height());
    if (const auto other = tree.partner(first.losses[state], slack, most_cost)) {
      found = {state, *other};
    }
  }
  return found;
}

}  // namespace

void search_with_beam(const Classes& classes, const ClassPrices& prices, std::uint64_t work,
                      std::size_t bytes, base::QuickRandom& random, Monitor& monitor) {
  if (!std::isfinite(prices.bound)) return;
  const Instance& instance = classes.instance;
  const std::size_t height = instance.height();
  const double gap = prices.bound - (monitor.cutoff() / instance.unit());
  std::vector<Index> items;
  std::vector<double> slack = instance.capacities();
  std::vector<Stage> stages;
  for (std::size_t number = 0; number < classes.count(); ++number) {
    Stage stage = stage_of(classes, number, prices, gap, random);
    if (stage.items.size() > 1) {
      stages.push_back(std::move(stage));
    } else {
      add_multiple(slack, -1, instance.weights(items.emplace_back(stage.items.front())));
    }
  }
  monitor.spend(instance.item_count() * (30 + height));
  base::sort_stably(stages, [](const Stage& stage) { return stage.doubt; });

  constexpr std::size_t stages_like_a_meeting = 16 * last_widening;
  const std::size_t state_work =
      (stages.size() + stages_like_a_meeting) * (80 + (height * height / 2));
  const std::size_t state_bytes =
      sizeof(double) * (stages.size() + (4 * last_widening * (height + 4)));
  const std::size_t width =
      std::max<std::size_t>(4, std::min(work / state_work, bytes / state_bytes));
  Beam first(instance, prices, gap, random, monitor);
  Beam second = first;
  for (std::size_t k = 0; k < stages.size(); ++k) {
    (k % 2 == 0 ? first : second).add(std::move(stages[k]));
  }
  const double spread = 0.1 * std::pow(25, random.fraction());
  first.share_with(second, slack, spread / (1 + prices.entropy));
  if (!first.search(width) || !second.search(width)) return;
  const auto pair = cheapest_pair(instance, prices, first.states(), second.states(), gap, monitor);
  if (!pair) return;
  first.add_items_of(pair->first, items);
  second.add_items_of(pair->second, items);
  std::ranges::sort(items);
  monitor.offer(items);
}

}  // namespace normpack::kernels::mdkp
