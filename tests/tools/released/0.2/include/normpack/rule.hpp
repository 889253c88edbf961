#pragma once

#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/problem.hpp"

namespace normpack {

struct TotalRange {
  double lowest = -std::numeric_limits<double>::infinity();
  double highest = std::numeric_limits<double>::infinity();

  // Integers are compared exactly, and decimals to within 1e-12 of the limit.
  [[nodiscard]] bool admits(double total) const;
};

// Lets one row stand for many, so that jobs that may go anywhere need no list of pairs.
struct MachineParts {
  static constexpr Index none = std::numeric_limits<Index>::max();

  std::vector<Index> parts;          // by machine; `none` if choices on it do not count
  std::vector<std::string> names;    // by part, and so also their number
  std::vector<double> factors = {};  // by machine, on each coefficient; empty for all 1
};

// lowest <= the sum of the coefficients of the choices made <= highest. A fixing is a row with one
// term, or with a highest of 0.
struct RuleRow {
  static constexpr Index any_machine = std::numeric_limits<Index>::max();
  struct Term {
    Index item = 0;
    double coefficient = 1;       // finite, of any sign
    Index machine = any_machine;  // on which the item must be
  };

  std::string name;  // what it is about, such as "job 'backup'"; may be empty
  std::vector<Term> terms;
  TotalRange range;
  // If set, the row holds apart for the choices on each part of the machines.
  std::shared_ptr<const MachineParts> machines = {};
  std::vector<TotalRange> ranges = {};  // by part, in place of `range`; or empty
  // If set, the user limits this number less the total, and mends are given in those terms.
  std::optional<double> counts_down_from = {};

  [[nodiscard]] Index part_count() const {
    return machines ? static_cast<Index>(machines->names.size()) : 1;
  }
  [[nodiscard]] TotalRange range_of(Index part) const {
    return ranges.empty() ? range : ranges[part];
  }
  [[nodiscard]] Index part_of(Index machine) const {
    return machines ? machines->parts[machine] : 0;
  }
  // What the term adds to the total of the machine's part if its item is on that machine.
  [[nodiscard]] double amount(const Term& term, Index machine) const {
    if (term.machine != any_machine && term.machine != machine) return 0;
    if (!machines) return term.coefficient;
    if (machines->parts[machine] == MachineParts::none) return 0;
    return term.coefficient * (machines->factors.empty() ? 1 : machines->factors[machine]);
  }
  [[nodiscard]] std::string name_of(Index part) const;
};

struct RuleRows {
  std::vector<RuleRow> rows;
  std::vector<Index> kept_open = {};  // machines that count as open and used, even with no job
};

// Something that must hold of the choices. Its factory sees the problem with its reward and
// budgets. Both functions may be called from several threads.
class Rule : public Component {
 public:
  static constexpr std::string_view kind = "rule";

  // A solution satisfies them exactly if `faults` finds none. Asked once.
  [[nodiscard]] virtual RuleRows rows() const = 0;
  // The plain test: each way in which a solution breaks the rule, in words that can follow "rule
  // 'NAME' is broken: ". The solution takes no item or job twice.
  [[nodiscard]] virtual std::vector<std::string> faults(const Solution& solution) const = 0;
};

// A rule of a problem. Its rows have their terms by rising item and machine, with no two alike and
// no coefficient of 0. Only where jobs may go anywhere do they name machines or have parts.
struct NamedRule {
  std::string name;
  std::shared_ptr<const Rule> rule;  // null if the rows are all there is
  std::shared_ptr<const RuleRows> stated;
};

// Puts the rows in that form. A row that does not suit the problem is an InputError.
[[nodiscard]] NamedRule named_rule(const Problem& problem, std::string name, RuleRows rows);
[[nodiscard]] NamedRule named_rule(const Problem& problem, std::string name,
                                   std::shared_ptr<const Rule> rule);

// Replaces the problem's rules. They survive a copy of it, but not a new `whole_has_id`.
void set_rules(Problem& problem, std::vector<NamedRule> rules);
// Valid while the problem lives and keeps them.
[[nodiscard]] std::span<const NamedRule> rules_of(const Problem& problem);

// A row that a solution breaks.
struct BrokenRow {
  Index row = 0;
  Index part = 0;
  double total = 0;
};

[[nodiscard]] std::vector<BrokenRow> broken_rows(const RuleRows& stated, const Solution& solution);

// The capability of an algorithm that honours rules. No other is run on a problem that has one. A
// factory gives it by calling Arguments::accept_rules.
class ServesRules {
 public:
  static constexpr std::string_view capability_name = "serves_rules";
  virtual ~ServesRules() = default;
};

}  // namespace normpack
