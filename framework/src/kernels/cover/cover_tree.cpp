#include <algorithm>
#include <boost/dynamic_bitset.hpp>
#include <cmath>
#include <numeric>
#include <utility>

#include "kernels/cover/set_cover.hpp"
#include "kernels/multipliers/volume.hpp"

namespace normpack::kernels {
namespace {

using Lists = std::vector<std::vector<Index>>;

// Calls `visit(inner, outer)` for lists of which the first lies in the second. It returns whether
// to pass over `inner` from then on.
std::uint64_t for_each_inclusion(const Lists& lists, const Lists& transposed, const auto& visit) {
  std::vector<boost::dynamic_bitset<>> bits(lists.size());
  for (std::size_t k = 0; k < lists.size(); ++k) {
    if (!lists[k].empty()) bits[k].resize(transposed.size());
    for (const Index member : lists[k]) bits[k].set(member);
  }
  std::uint64_t work = 0;
  for (Index inner = 0; inner < lists.size(); ++inner) {
    if (lists[inner].empty()) continue;
    const Index rarest =
        std::ranges::min(lists[inner], {}, [&](Index one) { return transposed[one].size(); });
    work += 60 + (6 * lists[inner].size()) + (5 * transposed[rarest].size());
    for (const Index outer : transposed[rarest]) {
      if (outer == inner || lists[outer].size() < lists[inner].size()) continue;
      if (bits[inner].is_subset_of(bits[outer]) && visit(inner, outer)) break;
    }
  }
  return work;
}

struct CoverNode {
  void erase_rows(const std::vector<bool>& is_erased) {
    std::size_t kept = 0;
    for (std::size_t row = 0; row < rest.rows.size(); ++row) {
      if (is_erased[row]) continue;
      std::swap(rest.rows[kept], rest.rows[row]);
      multipliers[kept++] = multipliers[row];
    }
    rest.rows.resize(kept);
    multipliers.resize(kept);
  }

  void erase_columns(const std::vector<bool>& is_erased) {
    for (std::vector<Index>& row : rest.rows)
      std::erase_if(row, [&](Index column) { return is_erased[column]; });
  }

  void take(const std::vector<bool>& is_taken) {
    for (Index column = 0; column < is_taken.size(); ++column) {
      if (is_taken[column]) taken.push_back(column);
    }
    std::vector<bool> is_covered;
    is_covered.reserve(rest.rows.size());
    for (const std::vector<Index>& row : rest.rows) {
      is_covered.push_back(
          std::ranges::any_of(row, [&](Index column) { return is_taken[column]; }));
    }
    erase_rows(is_covered);
  }

  [[nodiscard]] std::size_t size() const {
    std::size_t total = rest.column_count;
    for (const std::vector<Index>& row : rest.rows) total += 2 + row.size();
    return total;
  }

  SetCover rest;
  std::vector<double> multipliers;  // by row
  std::vector<Index> taken = {};
};

class CoverTree {
 public:
  CoverTree(std::size_t most, const WorkMeter& meter) : most_(most), meter_(&meter) {}

  CoverAnswer search(CoverNode root) {
    constexpr std::size_t most_held = 50'000'000;  // entries on the path
    const std::size_t deepest = 2 + (most_held / root.size());
    open_.push_back(std::move(root));
    for (bool is_root = true; !open_.empty(); is_root = false) {
      CoverNode node = std::move(open_.back());
      open_.pop_back();
      if (!reduce(node)) continue;
      if (node.rest.rows.empty()) return {.columns = std::move(node.taken)};
      branch(std::move(node), is_root);
      if (is_stopped_ || open_.size() > deepest) return {};
    }
    return {.is_refuted = true};
  }

 private:
  void spend(std::uint64_t work) { is_stopped_ = (*meter_)(work) || is_stopped_; }

  void drop_dominated(CoverNode& node) {
    constexpr std::size_t most_bits = 25'000'000;
    if (node.rest.rows.size() * node.rest.column_count > most_bits) return;
    std::vector<bool> is_erased(node.rest.rows.size());
    spend(for_each_inclusion(node.rest.rows, node.rest.rows_by_column(),
                             [&](Index inner, Index outer) {
                               if (is_erased[inner] || is_erased[outer])
                                 return static_cast<bool>(is_erased[inner]);
                               is_erased[outer] = true;
                               node.multipliers[inner] += node.multipliers[outer];
                               return false;
                             }));
    node.erase_rows(is_erased);
    is_erased.assign(node.rest.column_count, false);
    spend(for_each_inclusion(node.rest.rows_by_column(), node.rest.rows,
                             [&](Index inner, Index outer) {
                               is_erased[inner] = !is_erased[outer];
                               return static_cast<bool>(is_erased[inner]);
                             }));
    node.erase_columns(is_erased);
  }

  // False if the node has no cover.
  bool reduce(CoverNode& node) {
    for (std::size_t before = 0; before != node.size() && !is_stopped_;) {
      before = node.size();
      spend(20 * before);
      std::vector<bool> is_needed(node.rest.column_count);
      for (const std::vector<Index>& row : node.rest.rows) {
        if (row.empty()) return false;
        if (row.size() == 1) is_needed[row.front()] = true;
      }
      node.take(is_needed);
      if (node.taken.size() + (node.rest.rows.empty() ? 0 : 1) > most_) return false;
      drop_dominated(node);
    }
    return true;
  }

  // Sets the reduced costs at the best multipliers, and each column's mean value.
  double bound(CoverNode& node, int iterations, std::vector<double>& reduced,
               std::vector<double>& mean) {
    const Lists& rows = node.rest.rows;
    const auto left = static_cast<double>(most_ - node.taken.size());
    const std::uint64_t work = 2 * node.size();
    Volume method(node.multipliers, iterations / 40 + 3);
    std::vector<double> costs;
    std::vector<double> subgradient(rows.size());
    double best = -HUGE_VAL;
    for (bool goes_on = true; goes_on && iterations > 0 && best <= left; --iterations) {
      costs.assign(node.rest.column_count, 1);
      const std::vector<double>& point = method.point();
      for (std::size_t row = 0; row < rows.size(); ++row) {
        for (const Index column : rows[row]) costs[column] -= point[row];
      }
      double value = std::reduce(point.begin(), point.end());
      for (const double cost : costs) value += std::min(0.0, cost);
      value -= 1e-7 * (1 + std::reduce(point.begin(), point.end()));
      for (std::size_t row = 0; row < rows.size(); ++row) {
        subgradient[row] = static_cast<double>(std::ranges::count_if(
                               rows[row], [&](Index column) { return costs[column] < 0; })) -
                           1;
      }
      if (value > best) reduced = costs;
      best = std::max(best, value);
      spend(work);
      goes_on = method.observe({-value, subgradient, left + 0.5 - value}) && !is_stopped_;
      for (std::size_t column = 0; column < costs.size(); ++column) {
        mean[column] = std::lerp(mean[column], costs[column] < 0 ? 1 : 0, method.share());
      }
    }
    node.multipliers = method.best();
    return best;
  }

  void branch(CoverNode node, bool is_root) {
    std::vector<double> reduced;
    std::vector<double> mean(node.rest.column_count);
    const double slack = static_cast<double>(most_ - node.taken.size()) -
                         bound(node, is_root ? 1000 : 120, reduced, mean);
    if (slack < 0) return;
    std::vector<bool> is_out(mean.size());
    std::vector<bool> is_in(mean.size());
    std::vector<double> scores(mean.size());
    bool has_fixed = false;
    for (const std::vector<Index>& row : node.rest.rows) {
      for (const Index column : row) {
        is_out[column] = reduced[column] > slack;
        is_in[column] = -reduced[column] > slack;
        has_fixed = has_fixed || is_out[column] || is_in[column];
        scores[column] +=
            (1e-3 + mean[column]) * (1.2 - mean[column]) / static_cast<double>(row.size());
      }
    }
    if (!has_fixed) {
      is_in[std::ranges::max_element(scores) - scores.begin()] = true;
      open_.push_back(node);
      open_.back().erase_columns(is_in);
    }
    node.erase_columns(is_out);
    node.take(is_in);
    open_.push_back(std::move(node));
  }

  std::size_t most_;
  const WorkMeter* meter_;
  std::vector<CoverNode> open_;
  bool is_stopped_ = false;
};

}  // namespace

CoverAnswer decide_cover(SetCover cover, std::size_t most, const WorkMeter& meter) {
  if (cover.rows.empty()) return {.columns = std::vector<Index>()};
  // No column's rows total more than 1.
  const Lists columns = cover.rows_by_column();
  std::vector<double> multipliers;
  for (const std::vector<Index>& row : cover.rows) {
    std::size_t longest = 1;
    for (const Index column : row) longest = std::max(longest, columns[column].size());
    multipliers.push_back(1 / static_cast<double>(longest));
  }
  return CoverTree(most, meter).search({std::move(cover), std::move(multipliers)});
}

}  // namespace normpack::kernels
