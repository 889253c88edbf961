#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "normpack/system.hpp"
#include "normpack/table.hpp"

// How systems read the named things that items belong to: groups, nodes, slots and resources.
namespace normpack {

// Numbers names from 0 as they are met.
class Names {
 public:
  Names();
  Names(Names&& other) noexcept;
  Names& operator=(Names&& other) noexcept;
  Names(const Names&) = delete;
  Names& operator=(const Names&) = delete;
  ~Names();

  Index number(std::string_view name);
  // The same for each, and several times faster on a long list.
  std::vector<Index> numbers(std::span<const std::string_view> names);

  [[nodiscard]] const std::vector<std::string>& all() const;  // by number
  [[nodiscard]] std::size_t count() const { return all().size(); }

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// Stands for an id that is not the problem's, though the whole that it is a part of has it.
inline constexpr Index absent_item = std::numeric_limits<Index>::max();

// For each row of `table`, the item whose id is in `column`, or absent_item. An unknown id is an
// InputError.
[[nodiscard]] std::vector<Index> items_named_in(const Table& table, std::string_view column,
                                                const Problem& problem);

// Groups of items, with the capacities that a component's parameter `capacity` gives them.
class Groups {
 public:
  // `noun` is what the component calls a group.
  [[nodiscard]] static Parameter capacity_parameter(const std::string& noun);
  // `capacity`, and the two ways to put an item in several groups: `column`, whose cells list
  // them, or the table `table_key`, with the columns `item` and `noun`.
  [[nodiscard]] static std::vector<Parameter> membership_parameters(const std::string& table_key,
                                                                    const std::string& noun);

  // Starts with no members.
  Groups(const Arguments& arguments, std::string noun);
  // Reads the membership parameters.
  Groups(const Arguments& arguments, const std::string& table_key, std::string noun);
  Groups(Groups&& other) noexcept;
  Groups& operator=(Groups&& other) noexcept;
  Groups(const Groups&) = delete;
  Groups& operator=(const Groups&) = delete;
  ~Groups();

  // Puts each item in the group that its cell names, and returns those groups.
  std::vector<Index> add_column(const Table& items, const std::string& column);

  // One for each group. An item that is put in twice is there once.
  [[nodiscard]] std::vector<SystemRow> rows() const;
  [[nodiscard]] const std::string& name(Index group) const;
  // Where the item is put in the group, of groups read from the membership parameters.
  [[nodiscard]] Location location(Index item, Index group) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace normpack
