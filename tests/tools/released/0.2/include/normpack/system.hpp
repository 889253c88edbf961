#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/stop.hpp"

namespace normpack {

// The sets of items that may be chosen together. The empty set is independent, and so is every
// subset of an independent set.
class IndependenceSystem : public Component {
 public:
  static constexpr std::string_view kind = "system";

  // `items` are distinct and in any order.
  [[nodiscard]] virtual bool is_independent(std::span<const Index> items) const = 0;

  // Within any set of items, a largest independent subset has at most k times as many as any
  // maximal one.
  [[nodiscard]] virtual std::size_t k() const = 0;

  [[nodiscard]] bool is_matroid() const { return k() == 1; }
};

// An independent set that changes one item at a time. It starts empty, and its system must outlive
// it. Use it from one thread at a time.
class SystemState {
 public:
  virtual ~SystemState() = default;

  // For an item outside the set.
  [[nodiscard]] virtual bool can_add(Index item) = 0;
  // Only an item that can be added.
  virtual void add(Index item) = 0;
  // Only a member.
  virtual void remove(Index item) = 0;

  // For an item that cannot be added: members that form a minimal dependent set with it, so one of
  // them must leave. In a matroid any one will do; elsewhere, ask again after it has left. None if
  // the item is dependent by itself.
  [[nodiscard]] virtual std::vector<Index> blockers(Index item) = 0;
};

// Capability: a state that is faster than testing whole sets.
class IncrementalSystem {
 public:
  static constexpr std::string_view capability_name = "incremental_system";
  virtual ~IncrementalSystem() = default;

  [[nodiscard]] virtual std::unique_ptr<SystemState> empty_state() const = 0;
};

// The system's own state if it offers one, and otherwise one that uses the yes/no test.
[[nodiscard]] std::unique_ptr<SystemState> make_state(const IndependenceSystem& system);

// No independent set has more than `capacity` of these distinct items.
struct SystemRow {
  std::vector<Index> items;
  std::size_t capacity = 0;
};

// Capability: a set is independent exactly when it meets a short list of rows.
class LinearRows {
 public:
  static constexpr std::string_view capability_name = "linear_rows";
  virtual ~LinearRows() = default;

  [[nodiscard]] virtual std::vector<SystemRow> rows() const = 0;
};

// Capability of a system with too many rows to list: it finds them as they are needed.
class LazyRows {
 public:
  static constexpr std::string_view capability_name = "lazy_rows";
  virtual ~LazyRows() = default;

  // Rows that the set breaks; at least one if it is dependent, unless a stop cuts the search short.
  [[nodiscard]] virtual std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                              const Stop& stop) const = 0;
};

// Capability: a set is independent exactly when it is so in each of some other systems.
class IntersectionOfParts {
 public:
  static constexpr std::string_view capability_name = "intersection_of_parts";
  virtual ~IntersectionOfParts() = default;

  [[nodiscard]] virtual std::vector<std::shared_ptr<const IndependenceSystem>> parts() const = 0;
};

// The sets that all the systems allow, with every capability that follows from theirs. The sum of
// their k is always a true `k`.
[[nodiscard]] std::shared_ptr<IndependenceSystem> intersection_of(
    const std::vector<std::shared_ptr<const IndependenceSystem>>& systems, std::size_t k);

// The system's parts, and theirs in turn, or the system itself if it has none. Empty for null.
[[nodiscard]] std::vector<std::shared_ptr<const IndependenceSystem>> parts_of(
    const std::shared_ptr<const IndependenceSystem>& system);

}  // namespace normpack
