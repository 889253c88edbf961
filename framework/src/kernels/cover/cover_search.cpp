#include <algorithm>
#include <tuple>
#include <utility>

#include "kernels/cover/set_cover.hpp"
#include "normpack/toolkit/groups.hpp"

namespace normpack::kernels {
namespace {

class WeightedCover {
 public:
  explicit WeightedCover(const SetCover& cover)
      : cover_(&cover),
        rows_of_(cover.rows_by_column()),
        weights_(cover.rows.size(), 1),
        counts_(cover.rows.size()),
        owners_(cover.rows.size()),
        places_(cover.rows.size()),
        scores_(cover.column_count),
        ages_(cover.column_count) {
    for (Index row = 0; row < cover.rows.size(); ++row) uncover(row);
  }

  [[nodiscard]] const std::vector<Index>& chosen() const { return chosen_; }
  [[nodiscard]] bool is_cover() const { return uncovered_.empty(); }
  [[nodiscard]] std::uint64_t take_work() { return std::exchange(work_, 0); }

  void add(Index column) {
    const std::int64_t gain = scores_[column];
    for (const Index row : rows_of_[column]) {
      if (counts_[row] == 1) scores_[owners_[row]] -= weights_[row];
      owners_[row] ^= column;
      if (counts_[row]++ > 0) continue;
      places_[uncovered_[places_[row]] = uncovered_.back()] = places_[row];
      uncovered_.pop_back();
      credit(row, -weights_[row]);
    }
    scores_[column] = gain;
    chosen_.push_back(column);
    ages_[column] = ++steps_;
    work_ += 3 * rows_of_[column].size();
  }

  // The one that covers the least weight alone, other than `kept`. Returns it.
  Index remove_one(Index kept) {
    const auto found = std::ranges::min_element(chosen_, {}, [&](Index column) {
      return std::tuple(column == kept, scores_[column], ages_[column]);
    });
    const Index column = std::exchange(*found, chosen_.back());
    chosen_.pop_back();
    scores_[column] = 0;
    for (const Index row : rows_of_[column]) {
      owners_[row] ^= column;
      if (--counts_[row] == 1) scores_[owners_[row]] += weights_[row];
      if (counts_[row] == 0) uncover(row);
    }
    ages_[column] = ++steps_;
    work_ += 3 * (rows_of_[column].size() + chosen_.size());
    return column;
  }

  // The best on a random uncovered row, other than `barred`. Returns it.
  Index add_one(Index barred, base::QuickRandom& random) {
    const std::vector<Index>& row = cover_->rows[uncovered_[random.below(uncovered_.size())]];
    const Index column = std::ranges::min(
        row, {}, [&](Index one) { return std::tuple(one == barred, -scores_[one], ages_[one]); });
    work_ += 30 + (3 * row.size());
    add(column);
    return column;
  }

  void raise_weights() {
    for (const Index row : uncovered_) {
      ++weights_[row];
      credit(row, 1);
    }
  }

 private:
  void credit(Index row, std::int64_t weight) {
    for (const Index column : cover_->rows[row]) scores_[column] += weight;
    work_ += 5 + cover_->rows[row].size();
  }
  void uncover(Index row) {
    places_[row] = static_cast<Index>(uncovered_.size());
    uncovered_.push_back(row);
    credit(row, weights_[row]);
  }

  const SetCover* cover_;
  std::vector<std::vector<Index>> rows_of_;
  std::vector<std::int64_t> weights_;  // these four by row
  std::vector<Index> counts_;
  std::vector<Index> owners_;  // the xor of its chosen columns
  std::vector<Index> places_;  // among the uncovered
  // By column: the weight that it covers alone, or would newly cover.
  std::vector<std::int64_t> scores_;
  std::vector<std::uint64_t> ages_;
  std::vector<Index> chosen_;
  std::vector<Index> uncovered_;
  std::uint64_t steps_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

std::vector<std::vector<Index>> SetCover::rows_by_column() const {
  std::vector<std::vector<Index>> found(column_count);
  for (Index row = 0; row < rows.size(); ++row) {
    for (const Index column : rows[row]) found[column].push_back(row);
  }
  return found;
}

std::optional<std::vector<Index>> search_cover(const SetCover& cover, std::size_t most,
                                               std::span<const Index> start,
                                               base::QuickRandom& random, const WorkMeter& meter) {
  if (cover.rows.empty()) return std::vector<Index>();
  if (most == 0 || std::ranges::any_of(cover.rows, &std::vector<Index>::empty)) return std::nullopt;
  WeightedCover state(cover);
  for (const Index column : start.first(std::min(most, start.size()))) state.add(column);
  Index added = absent_item;
  for (std::size_t step = 0; !state.is_cover(); ++step) {
    if (step % 16 == 15 && meter(state.take_work())) return std::nullopt;
    const bool is_full = state.chosen().size() == most;
    added = state.add_one(is_full ? state.remove_one(added) : absent_item, random);
    if (is_full) state.raise_weights();
  }
  meter(state.take_work());
  return state.chosen();
}

}  // namespace normpack::kernels
