#include <doctest/doctest.h>

#include <string>

#include "reading.hpp"

namespace normpack::test {
namespace {

// A path 1-2-3-4-5 with lengths 1, 2, 3 and 9. Its first edge comes twice.
const std::string five_nodes = "5 5 2\n1 2 7\n2 3 2\n3 4 3\n4 5 9\n2 1 1\n";
// Three points in a row, 5 apart, and one that is 7.07 from the last.
const std::string points = "1 12\n4 2 6\n1 0 0 3\n2 3 4 3\n3 6 8 3\n4 11 13 3\n";

TEST_CASE("orlib_pmed minimises the shortest paths, or any other objective") {
  CHECK(optimum_of(read_as("orlib_pmed", five_nodes)) == -8);
  CHECK(optimum_of(read_as("orlib_pmed, open: 4", five_nodes)) == -1);
  CHECK(optimum_of(read_as("orlib_pmed", five_nodes, "minimize: {norm: max, over: clients}")) ==
        -3);
  CHECK(optimum_of(read_as("orlib_pmed", "3 1 2\n1 2 4\n")) == -4);
}

TEST_CASE("orlib_pmedcap rounds distances down, and keeps the capacity") {
  CHECK(optimum_of(read_as("orlib_pmedcap", points)) == -12);
  CHECK(optimum_of(read_as("orlib_pmedcap", points, "minimize: {norm: max, over: clients}")) == -7);
  const std::string both = "2\n" + points + "2 0\n1 1 1\n1 5 5 1\n";
  CHECK(optimum_of(read_as("orlib_pmedcap, instance: 1", both)) == -12);
  CHECK(optimum_of(read_as("orlib_pmedcap, instance: 2", both)) == 0);
}

TEST_CASE("a faulty p-median file is refused at its line") {
  check_unreadable("orlib_pmed", "3 2 1\n1 2 4\n", "edge 2 of 2");
  check_unreadable("orlib_pmed", "3 1 1\n1 4 4\n", "a node from 1 to 3");
  check_unreadable("orlib_pmed", "3 1 1\n1 2 4\n2 3 4\n", "the end of the file");
  check_unreadable("orlib_pmed", "5000 1 1\n1 2 4\n", "at most 3000 nodes");
  check_unreadable("orlib_pmedcap", "1 12\n2 1 6\n1 0 0 3\n", "node 2 of 2");
}

}  // namespace
}  // namespace normpack::test
