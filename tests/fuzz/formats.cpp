// The parsers of the formats plugin.
#include <algorithm>
#include <cmath>
#include <string>

#include "formats/dimacs_graph.hpp"
#include "formats/pabulib_file.hpp"
#include "fuzz/promises.hpp"
#include "fuzz/readers.hpp"

namespace normpack::test {
namespace {

bool is_amount(double number) { return std::isfinite(number) && !std::signbit(number); }

void check_election(const formats::Election& election) {
  const std::size_t projects = election.ids.size();
  insist(is_amount(election.budget) && std::ranges::all_of(election.costs, is_amount),
         "money is finite and at least 0");
  insist(election.costs.size() == projects && election.votes.size() == projects &&
             election.scores.size() == projects,
         "each project has a cost, votes and a score");
  insist(std::ranges::all_of(election.scores, [](double score) { return std::isfinite(score); }),
         "scores are finite");
  for (const formats::Election::Column& column : election.other_columns) {
    insist(column.cells.size() == projects, "no row is ragged");
  }
  for (const auto& [supported, weight] : election.supporters) {
    insist(!supported.empty() && supported.back() < projects, "voters support known projects");
    insist(std::ranges::adjacent_find(supported, std::greater_equal()) == supported.end(),
           "a ballot's projects rise");
    insist(std::isfinite(weight) && weight > 0, "voters have a weight");
  }
}

void check_graph(const formats::DimacsGraph& graph) {
  for (const formats::DimacsGraph::Edge& edge : graph.edges) {
    insist(edge.u < edge.v && edge.v < graph.node_count, "an edge joins two of the nodes");
    insist(is_amount(edge.weight), "an edge's weight is finite and at least 0");
  }
  for (const auto& [node, weight] : graph.node_weights) {
    insist(node < graph.node_count && is_amount(weight), "a weight is a node's, and at least 0");
  }
}

}  // namespace
}  // namespace normpack::test

int fuzz_pabulib(const std::uint8_t* data, std::size_t size) {
  normpack::test::may_refuse([&] {
    normpack::formats::Scanner scanner(std::string(data, data + size), "file");
    normpack::test::check_election(normpack::formats::read_pabulib(scanner));
  });
  return 0;
}

int fuzz_dimacs(const std::uint8_t* data, std::size_t size) {
  for (const bool ignores_loops : {false, true}) {
    normpack::test::may_refuse([&] {
      normpack::formats::Scanner scanner(std::string(data, data + size), "file");
      normpack::test::check_graph(normpack::formats::read_dimacs(scanner, ignores_loops));
    });
  }
  return 0;
}
