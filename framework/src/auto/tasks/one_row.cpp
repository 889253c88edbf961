#include "auto/tasks/one_row.hpp"

#include <algorithm>
#include <utility>

#include "kernels/knapsack/linear_knapsack.hpp"

namespace normpack::automatic {

std::uint64_t solve_one_row(Context& context, std::span<const Index> items,
                            std::span<const double> rewards, std::span<const double> costs,
                            double capacity) {
  Run& run = context.run();
  const auto accept = [&](const KnapsackAnswer& answer) {
    Solution chosen;
    chosen.items.reserve(answer.items.size());
    for (const Index position : answer.items) chosen.items.push_back(items[position]);
    run.offer(std::move(chosen));
    run.tighten_bound(answer.upper_bound);
  };
  KnapsackOptions options;
  options.on_progress = accept;
  options.most_states =
      context.presolved->most_work / (10 * std::max<std::size_t>(items.size(), 1));
  const auto meter = [&](std::uint64_t work) {
    run.add_work(work);
    return run.stop().requested();
  };
  accept(kernels::solve_metered_knapsack({.rewards = rewards,
                                          .weights = costs,
                                          .capacity = capacity,
                                          .epsilon = run.options().gap,
                                          .stop = run.stop()},
                                         options, meter));
  return 100 * items.size();  // for sorting them
}

}  // namespace normpack::automatic
