#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "host/guards/watch.hpp"
#include "normpack/cost.hpp"
#include "normpack/heuristic.hpp"
#include "normpack/problem.hpp"
#include "normpack/rule.hpp"
#include "normpack/table_format.hpp"

// The stand-ins of each kind. `item_count` is that of the problem that the factory saw.
namespace normpack::host {

[[nodiscard]] std::shared_ptr<Norm> guard_norm(std::shared_ptr<const Norm> norm,
                                               const Watch& watch);
[[nodiscard]] std::shared_ptr<Cost> guard_cost(std::shared_ptr<const Cost> cost,
                                               const Watch& watch);
[[nodiscard]] std::shared_ptr<IndependenceSystem> guard_system(
    std::shared_ptr<const IndependenceSystem> system, const Watch& watch, std::size_t item_count);
[[nodiscard]] std::shared_ptr<Reward> guard_reward(std::shared_ptr<const Reward> reward,
                                                   const Watch& watch, std::size_t item_count);
[[nodiscard]] std::shared_ptr<Rule> guard_rule(std::shared_ptr<const Rule> rule, const Watch& watch,
                                               const std::string& name, const Problem& problem);
[[nodiscard]] std::shared_ptr<Heuristic> guard_heuristic(std::shared_ptr<const Heuristic> heuristic,
                                                         const Watch& watch);
[[nodiscard]] std::shared_ptr<TableFormat> guard_table_format(
    std::shared_ptr<const TableFormat> format, const Watch& watch);

// Each is null for a kind that is not one of its own.
[[nodiscard]] std::shared_ptr<Component> guard_oracle(std::string_view kind,
                                                      const std::shared_ptr<Component>& oracle,
                                                      const Watch& watch, const Problem* problem);
[[nodiscard]] std::shared_ptr<Component> guard_solver(std::string_view kind,
                                                      const std::shared_ptr<Component>& solver,
                                                      const Watch& watch);

// At least 1, and finite.
[[nodiscard]] Factor checked_factor(const Factor& factor, const Watch& watch);

}  // namespace normpack::host
