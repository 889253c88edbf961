#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/problem.hpp"
#include "normpack/result.hpp"

// Why a result has no solution, and what would give it one.
namespace normpack {

// A budget or a rule by its name, or "open", "system" or "reward_at_least".
struct ConflictMember {
  std::string name;
  std::vector<std::string> rows = {};  // of a rule: the conflict needs no others. Empty for all.
};

struct Change {
  enum class Kind : std::uint8_t { limit, at_least, at_most, open, give_up };

  Kind kind = Kind::give_up;
  std::string row = {};  // of a rule, or a part of a budget; empty for all
  double from = 0;
  double to = 0;
};

[[nodiscard]] std::string_view name_of(Change::Kind kind);

// Changes to one member of the conflict, which together allow `solution`.
struct Mend {
  std::string name;
  std::vector<Change> changes;
  // If not, the solution holds only under the conflict's members and rows.
  bool mends_all = false;
  // It is proved that the largest change cannot be less, to about six digits.
  bool is_least = false;
  Solution solution = {};
};

struct Diagnosis {
  // For `infeasible`: these are proved unable to hold together.
  std::vector<ConflictMember> conflict = {};
  bool is_irreducible = false;  // a solution was found without each one of them
  std::vector<Mend> mends = {};

  // For `no_solution`: what came nearest, and its faults.
  std::optional<Solution> nearest_miss = {};
  std::vector<std::string> faults = {};
};

// Empty for a result that has a solution. In any other it travels in `guess`, since the layout of
// Result is fixed. Under MPI only rank 0 seeks an irreducible conflict.
[[nodiscard]] Diagnosis diagnosis_of(const Result& result);

// Such as "'spend' and 'promised' (item 'a', item 'b') cannot hold together". With no conflict
// given, it names the budgets that the bases alone break, or is empty.
[[nodiscard]] std::string conflict_in_words(const Problem& problem,
                                            const Diagnosis& diagnosis = {});
// Such as "'spend' would have to be 13, not 12".
[[nodiscard]] std::string mend_in_words(const Mend& mend);

}  // namespace normpack
