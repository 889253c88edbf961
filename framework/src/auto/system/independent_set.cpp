#include "auto/system/independent_set.hpp"

#include <algorithm>
#include <utility>

namespace normpack::automatic {

IndependentSet::IndependentSet(const SystemModel& model)
    : model_(&model), held_(model.candidates().count()), loads_(model.row_count()) {
  std::size_t places = 0;
  starts_.reserve(model.row_count());
  for (std::size_t row = 0; row < model.row_count(); ++row) {
    starts_.push_back(std::exchange(places, places + model.capacity(row)));
  }
  members_.resize(places);
  for (const auto& part : model.unlisted_parts()) states_.push_back(make_state(*part));
}

std::vector<Index> IndependentSet::ranks() const {
  std::vector<Index> found;
  found.reserve(size_);
  for (Index rank = 0; rank < held_.size(); ++rank) {
    if (holds(rank)) found.push_back(rank);
  }
  return found;
}

bool IndependentSet::can_add(Index rank) {
  const auto has_room = [&](Index row) { return loads_[row] < model_->capacity(row); };
  const auto allows = [&](const auto& state) {
    return state->can_add(model_->candidates().items[rank]);
  };
  return !holds(rank) && std::ranges::all_of(model_->rows_of(rank), has_room) &&
         std::ranges::all_of(states_, allows);
}

void IndependentSet::add(Index rank) {
  held_[rank] = 1;
  ++size_;
  for (const Index row : model_->rows_of(rank)) members_[starts_[row] + loads_[row]++] = rank;
  for (const auto& state : states_) state->add(model_->candidates().items[rank]);
}

void IndependentSet::remove(Index rank) {
  held_[rank] = 0;
  --size_;
  for (const Index row : model_->rows_of(rank)) {
    const std::span members(members_.data() + starts_[row], loads_[row]--);
    *std::ranges::find(members, rank) = members.back();
  }
  for (const auto& state : states_) state->remove(model_->candidates().items[rank]);
}

void IndependentSet::add_greedily(std::span<const Index> order, const Stop& stop) {
  const std::size_t stride = states_.empty() ? 1 << 16 : 64;
  for (std::size_t next = 0; next < order.size(); ++next) {
    if (can_add(order[next])) add(order[next]);
    if ((next + 1) % stride == 0 && stop.requested()) return;
  }
}

std::vector<Index> best_first(std::span<const double> scores, double least) {
  std::vector<std::pair<double, Index>> scored;
  for (Index rank = 0; rank < scores.size(); ++rank) {
    if (scores[rank] > least) scored.emplace_back(-scores[rank], rank);
  }
  std::ranges::sort(scored);
  std::vector<Index> order;
  order.reserve(scored.size());
  for (const auto& [score, rank] : scored) order.push_back(rank);
  return order;
}

}  // namespace normpack::automatic
