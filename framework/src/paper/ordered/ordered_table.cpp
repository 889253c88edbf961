#include "paper/ordered/ordered_table.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace normpack::paper {
namespace {

constexpr std::size_t word_bits = 64;
constexpr std::uint64_t cells_between_stop_checks = 1 << 20;

}  // namespace

OrderedTable::OrderedTable(std::vector<double> weights, double capacity, std::size_t most_bytes)
    : weights_(std::move(weights)),
      over_capacity_(std::nextafter(capacity, std::numeric_limits<double>::infinity())),
      bytes_left_(most_bytes),
      rows_{{.use = {0}, .lowest = 0}} {
  weights_.erase(std::ranges::find(weights_, weights_.back()) + 1, weights_.end());
}

OrderedTable::Outcome OrderedTable::add(Index label, double size, double reward, const Stop& stop) {
  if (reward > std::numeric_limits<Index>::max()) return Outcome::full;
  if (rows_.size() < weights_.size() && !rows_.back().use.empty()) rows_.emplace_back();

  // Higher rows go first, so that each pass reads a row that does not hold the item yet.
  for (std::size_t from = rows_.size(); from-- > 0;) {
    if (cells_visited_ >= next_stop_check_) {
      if (stop.requested()) return Outcome::stopped;
      next_stop_check_ = cells_visited_ + cells_between_stop_checks;
    }
    Pass pass{.label = label,
              .from = static_cast<Index>(from),
              .to = static_cast<Index>(std::min(from + 1, weights_.size() - 1)),
              .reward = static_cast<Index>(reward)};
    if (!extend(std::move(pass), weights_[from] * size)) return Outcome::full;
  }
  return Outcome::added;
}

bool OrderedTable::extend(Pass pass, double added_use) {
  const Row& source = rows_[pass.from];
  const std::size_t begin = source.lowest;
  std::size_t end = source.use.size();
  while (end > begin && source.use[end - 1] + added_use >= over_capacity_) --end;
  cells_visited_ += 1 + source.use.size() - begin;
  if (end == begin) return true;

  Row& target = rows_[pass.to];
  const std::size_t cells = end - begin;
  const std::size_t words = (cells + word_bits - 1) / word_bits;
  const std::size_t length = std::max(target.use.size(), end + pass.reward);
  if (length > longest_row(std::numeric_limits<std::size_t>::max())) return false;
  const std::size_t room = target.use.capacity();
  const std::size_t new_room = length > room ? length + (length / 4) : room;
  if (!claim(sizeof(Pass) + (words * sizeof(std::uint64_t)) +
             ((new_room - room) * sizeof(double)))) {
    return false;
  }
  pass.first_cell = begin + pass.reward;
  pass.won.resize(words);
  target.lowest = target.use.empty() ? pass.first_cell : std::min(target.lowest, pass.first_cell);
  target.use.reserve(new_room);
  target.use.resize(length, over_capacity_);

  // Downwards, since in the last row the source is the target.
  const double* without = &source.use[begin];
  double* with = &target.use[pass.first_cell];
  for (std::size_t word = words; word-- > 0;) {
    std::uint64_t won = 0;
    for (std::size_t cell = std::min(cells, (word + 1) * word_bits); cell-- > word * word_bits;) {
      const double use = without[cell] + added_use;
      won = (won << 1U) | static_cast<std::uint64_t>(use < with[cell]);
      with[cell] = std::min(with[cell], use);
    }
    pass.won[word] = won;
  }
  if (std::ranges::any_of(pass.won, [](std::uint64_t won) { return won != 0; })) {
    passes_.push_back(std::move(pass));
  } else {
    bytes_left_ += sizeof(Pass) + (words * sizeof(std::uint64_t));
  }
  return true;
}

bool OrderedTable::claim(std::size_t bytes) {
  if (bytes > bytes_left_) return false;
  bytes_left_ -= bytes;
  return true;
}

std::vector<Index> OrderedTable::best_set() const {
  const auto longest =
      std::ranges::max_element(rows_, {}, [](const Row& row) { return row.use.size(); });
  auto row = static_cast<Index>(longest - rows_.begin());
  std::size_t reward = longest->use.size() - 1;

  std::vector<Index> labels;
  for (std::size_t step = passes_.size(); step-- > 0;) {
    const Pass& pass = passes_[step];
    if (pass.to != row || reward < pass.first_cell) continue;
    const std::size_t cell = reward - pass.first_cell;
    if (cell / word_bits >= pass.won.size()) continue;
    if (((pass.won[cell / word_bits] >> (cell % word_bits)) & 1U) == 0) continue;
    labels.push_back(pass.label);
    row = pass.from;
    reward -= pass.reward;
  }
  std::ranges::reverse(labels);
  return labels;
}

}  // namespace normpack::paper
