#include <doctest/doctest.h>
#include <fmt/format.h>

#include <array>
#include <string>

#include "reading.hpp"
#include "support/messages.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

const std::string no_limit = "budgets: [{norm: max, limit: 100}]";
const std::string path =
    "c a path\np edge 4 4\nn 2 7\ne 1 2 3\ne 2 3 5\ne 3 4 3\nc again\ne 2 1 3\n";

TEST_CASE("a graph's edges are the items of a matching") {
  const Config config = read_as("dimacs_matching", path, no_limit);
  CHECK(config.problem->ids == std::vector<std::string>{"1_2", "2_3", "3_4"});
  CHECK(config.problem->sizes == std::vector<double>{1, 1, 1});
  CHECK(optimum_of(config) == 6);
  CHECK(optimum_of(read_as("dimacs_matching, capacity: 2", path, no_limit)) == 11);
  const std::string total = "budgets: [{norm: sum, limit: 5}]";
  CHECK(optimum_of(read_as("dimacs_matching, weight: both", path, total)) == 5);
  CHECK(optimum_of(read_as("dimacs_matching, weight: size", path, total)) == 1);
  CHECK(optimum_of(read_as("dimacs_matching", "p edge 2 0", no_limit)) == 0);
}

TEST_CASE("a graph's nodes are the items of an independent set or a clique") {
  CHECK(optimum_of(read_as("dimacs_conflicts", path, no_limit)) == 8);
  CHECK(optimum_of(read_as("dimacs_conflicts, weight: size", path, no_limit)) == 2);
  CHECK(optimum_of(read_as("dimacs_conflicts", "p col 3 0", no_limit)) == 3);
  CHECK(optimum_of(read_as("dimacs_conflicts, conflicts: non_edges", "p col 3 0", no_limit)) == 1);
  CHECK(optimum_of(read_as("dimacs_conflicts", path)) == 8);
}

TEST_CASE("an edge may be counted from both ends and listed once, or the other way round") {
  for (const char* text :
       {"p edge 3 4\ne 1 2\ne 2 3\n", "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n"}) {
    CHECK(read_as("dimacs_matching", text, no_limit).problem->ids ==
          std::vector<std::string>{"1_2", "2_3"});
  }
  check_unreadable("dimacs_matching", "p edge 3 4\ne 1 2\ne 2 1\n", "ends after 2 of its 4 edges");
}

TEST_CASE("the lines d, v and x of a geometric graph change nothing") {
  for (const char* lines :
       {"d 2 L2\nv 1 50\nv 2 -3\nv 0.5 1e3\nx MAXLENGTH 0.4\n", "v 0.1 0.2\nv 1 0 0\n"}) {
    const std::string text = fmt::format("x SEED 7\np edge 3 1\n{}e 1 2\n", lines);
    CHECK(optimum_of(read_as("dimacs_conflicts", text)) == 2);
    CHECK(optimum_of(read_as("dimacs_matching", text)) == 1);
  }
}

TEST_CASE("with no line d, a line v of a node and a number gives its weight") {
  const Config config = read_as("dimacs_conflicts", "p edge 3 1\nv 1 50\nv 2 7\ne 1 2\n");
  CHECK(optimum_of(config) == 51);
  check_contains(notes_of(config), "its lines v are read as v NODE WEIGHT");
}

TEST_CASE("loops are passed over only on request") {
  const std::string looped = "p edge 3 3\ne 1 2\ne 3 3\ne 3 3\n";
  check_unreadable("dimacs_matching", looped, "set problem.loops to ignore");
  CHECK(optimum_of(read_as("dimacs_matching, loops: ignore", looped, no_limit)) == 1);
  CHECK(optimum_of(read_as("dimacs_conflicts, loops: ignore", looped, no_limit)) == 2);
}

TEST_CASE("two nodes conflict exactly where the graph says so") {
  constexpr Index nodes = 40;
  for (unsigned seed = 0; seed < 10; ++seed) {
    RandomSource random(seed);
    std::vector<std::pair<std::array<Index, 2>, bool>> pairs;
    std::string lines;
    std::size_t edges = 0;
    for (Index u = 0; u < nodes; ++u) {
      for (Index v = 0; v < u; ++v) {
        pairs.emplace_back(std::array{u, v}, random.below(9) < seed);
        if (!pairs.back().second) continue;
        lines += fmt::format("e {} {}\n", u + 1, v + 1);
        ++edges;
      }
    }
    const std::string text = fmt::format("p edge {} {}\n{}", nodes, edges, lines);
    const auto apart = read_as("dimacs_conflicts", text, no_limit).problem;
    const auto clique = read_as("dimacs_conflicts, conflicts: non_edges", text, no_limit).problem;
    for (const auto& [ends, is_edge] : pairs) {
      CHECK(apart->system->is_independent(ends) == !is_edge);
      CHECK(clique->system->is_independent(ends) == is_edge);
    }
  }
}

TEST_CASE("a faulty graph file is refused at its line") {
  const auto check = [](const std::string& text, const std::string& message) {
    check_unreadable("dimacs_conflicts", text, "data.txt:" + message);
  };
  check("c only\n", "1: found the end of the file, expected the line 'p edge NODES EDGES'");
  check("e 1 2\n", "1: found 'e', expected the line 'p edge");
  check("p cnf 3 2\n", "1: found 'cnf', expected the format edge");
  check("p edge 4000000000 0\n", "1: found '4000000000', expected at most 1000000 nodes");
  check("p edge 3 4000000000\ne 1 2\n", "2: the file ends after 1 of its 4000000000 edges");
  check("p edge 3 1\ne 1 2\ne 2 3\n", "3: there are more edges than the 1");
  check("p edge 3 1\ne 1\n", "2: found the end of the line, expected a node");
  check("p edge 3 1\ne 0 2\n", "2: found '0', expected a node from 1 to 3");
  check("p edge 3 1\ne 2 2\n", "2: the edge is a loop at node 2");
  check("p edge 3 2\ne 1 2 5\ne 2 3\n", "3: this edge has no weight, unlike the one on line 2");
  check("p edge 3 2\ne 1 2 5\ne 2 1 6\n",
        "3: the edge of nodes 1 and 2 has another weight on line 2");
  check("p edge 3 0\nn 1 2\nn 1 3\n", "3: node 1 has a weight already");
  check("p edge 3 0\na 1 2\n", "2: found 'a', expected e (an edge)");
  check("p edge 3 0\nv 1 2\nd 2 L2\n", "3: a line d follows lines v");
  check_unreadable("dimacs_conflicts, conflicts: non_edges", "p edge 5001 0", "at most 5000 nodes");
}

}  // namespace
}  // namespace normpack::test
