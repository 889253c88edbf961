#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "normpack/result.hpp"

// What a thread tells its shared state and hears back. A rank says the same to the shared state of
// rank 0.
namespace normpack::parallel {

inline constexpr double no_bound = std::numeric_limits<double>::infinity();

struct PackedNode {
  double bound = 0;
  std::string bytes;
};

// What a search has tried so far.
struct Effort {
  std::uint64_t guesses = 0;
  std::uint64_t work = 0;

  Effort operator+(Effort other) const { return {guesses + other.guesses, work + other.work}; }
  Effort operator-(Effort other) const { return {guesses - other.guesses, work - other.work}; }
};

// One searcher's part of a shared tree.
struct Holding {
  double bound = -no_bound;  // of all that it holds, works on or has closed
  bool has_nodes = false;
  double wants_above = no_bound;  // the bound that makes another node worth its while
  Effort effort = {};
};

struct TreeReport {
  std::uint64_t tree = 0;
  Holding holding;
  std::optional<PackedNode> given = {};
  bool takes_a_node = false;
};

struct TreeUpdate {
  std::uint64_t tree = 0;
  double bound = no_bound;
  bool is_finished = false;
  double wants_above = -no_bound;  // the same for a node that is given to the shared state
  std::optional<PackedNode> node = {};
  Effort effort = {};  // of all who synchronise with this shared state, so it stays on its rank
};

struct Incumbent {
  Solution solution;
  std::optional<GuessOrigin> origin;
};

struct Report {
  double reward = 0;
  double bound = no_bound;  // on the whole problem
  std::optional<Incumbent> incumbent =
      {};  // unless the shared state is known to have as good a one
  std::vector<TreeReport> trees = {};
};

struct Update {
  bool has_ended = false;
  double reward = 0;
  double bound = no_bound;
  std::optional<Incumbent> incumbent = {};  // if it beats the reported reward
  std::vector<TreeUpdate> trees = {};
};

// A rank's last words.
struct FinalReport {
  bool ends_the_run = false;
  decltype(Result::counts) counts;
  std::vector<std::string> notes;
  std::optional<std::string> failure;
};

struct RankReport {
  std::uint64_t fingerprint = 0;  // of the problem as the rank has read it
  Report report;
  std::optional<FinalReport> final_report = {};
};

[[nodiscard]] std::string pack_message(const RankReport& report);
[[nodiscard]] std::string pack_message(const Update& update);
[[nodiscard]] RankReport unpack_report(const std::string& bytes);
[[nodiscard]] Update unpack_update(const std::string& bytes);

}  // namespace normpack::parallel
