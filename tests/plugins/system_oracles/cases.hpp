#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "normpack/oracles/mwis.hpp"
#include "support/systems.hpp"

namespace normpack::test {

template <class Interface>
std::shared_ptr<const Interface> oracle_for(const Problem& problem, const std::string& yaml) {
  return registry().make<Interface>(yaml.empty() ? Value{} : parse_yaml(yaml),
                                    {.problem = &problem});
}

[[nodiscard]] double sum_over(std::span<const double> values, std::span<const Index> items);

// Checks that the items are distinct and independent, and that each has a positive value.
void check_chosen(const Problem& problem, std::span<const double> values,
                  std::span<const Index> items);

// Tries every independent set within the capacity. With no weights, there is no budget.
[[nodiscard]] double best_by_trying_all(const Problem& problem, std::span<const double> values,
                                        std::span<const double> weights = {}, double capacity = 0);

// Items with the columns u and v, which are the edges of a bipartite graph.
struct Bipartite {
  std::size_t side = 0;  // u is below this, and v is from here on
  std::vector<std::size_t> us;
  std::vector<std::size_t> vs;

  // A ring through all the nodes, then random edges.
  Bipartite(unsigned seed, std::size_t nodes_a_side, std::size_t edge_count);

  [[nodiscard]] Problem under(const std::string& system_yaml) const;
};

// A partition matroid for each side of a Bipartite.
[[nodiscard]] std::string both_sides(std::size_t capacity, bool opaque = false);

}  // namespace normpack::test
