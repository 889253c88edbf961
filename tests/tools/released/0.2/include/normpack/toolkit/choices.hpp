#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "normpack/rule.hpp"
#include "normpack/table.hpp"
#include "normpack/toolkit/groups.hpp"

// How a rule reads `where`, `each`, columns and ids, just as budgets do. In a selection, the jobs
// are the items. Every fault is an InputError that names its place.
namespace normpack {

[[nodiscard]] Parameter where_parameter(std::string help);
[[nodiscard]] Parameter each_parameter(std::string help);

// Those whose own columns match the parameter `where`, rising; all, if it is left out.
[[nodiscard]] std::vector<Index> matching_jobs(const Arguments& arguments);
[[nodiscard]] std::vector<Index> matching_machines(const Arguments& arguments);

// A row for each job, with the column that the text parameter names.
[[nodiscard]] Table table_of_jobs(const Arguments& arguments, std::string_view key);

// Finds jobs or machines by the ids in a table.
class KnownIds {
 public:
  // The ids are distinct. `noun` is what messages call them.
  KnownIds(const std::vector<std::string>& ids, std::string noun);

  // The position of an id that was found in that cell.
  [[nodiscard]] Index number(std::string_view id, const Table& table, std::size_t row,
                             std::string_view column);
  // By row.
  [[nodiscard]] std::vector<Index> numbers(const Table& table, std::string_view column);

 private:
  Names names_;
  std::size_t count_;
  std::string noun_;
};

// The choices that match `where`, in a part for each value of `each` that one of them has. A column
// is the choice's own if it has one, and otherwise its machine's. Valid as long as the arguments.
class Choices {
 public:
  // A choice is in the pair of its item's part and its machine's. Only where jobs may go anywhere
  // are machines told apart; elsewhere an item has one machine, whose columns count as the item's.
  struct Parts {
    std::vector<Index> items;        // by item; MachineParts::none if it does not match
    std::vector<std::string> names;  // by items' part, such as "region 'north'"
    MachineParts machines = {};      // with no parts if all match alike
  };
  // A choice's number is the product of the two.
  struct Numbers {
    std::vector<double> items;
    std::vector<double> machines = {};  // empty for all 1
  };
  // By items' part x the number of machines' parts + machines' part; or one for all.
  struct Limits {
    std::vector<double> values;
    std::vector<Location> locations;
  };

  // The component declares `where`, and also `each` if `has_each` is set.
  explicit Choices(const Arguments& arguments, bool has_each = true);
  Choices(const Choices&) = delete;
  Choices& operator=(const Choices&) = delete;
  ~Choices();

  [[nodiscard]] const Parts& parts() const;
  // Of a text parameter: a column of any sign, or one number for all.
  [[nodiscard]] Numbers numbers(std::string_view key) const;
  // Of a parameter of type `any`: a number, or with `each` a table of id and limit. `no_limit` is
  // the infinity that may be written, "inf" or "-inf", or else empty.
  [[nodiscard]] Limits limits(const std::string& key, const std::string& no_limit) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace normpack
