// linear: the items are vectors over a prime field, and independence is linear independence.

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>
#include <utility>

#include "matroids.hpp"
#include "normpack/problem.hpp"
#include "normpack/toolkit/row_system.hpp"

namespace normpack::matroids {
namespace {

using Residue = std::uint64_t;
constexpr Residue largest_prime = 2'147'483'647;  // a sum of two products fits a Residue

struct Vectors {
  Residue prime = 2;
  std::size_t dimension = 0;
  std::vector<Residue> entries;  // item by item
};

// Keeps an invertible matrix that maps each member to a multiple of a unit vector of its own. An
// item's image then shows which members it is made of, and whether anything is left over.
class Elimination final : public SystemState {
 public:
  explicit Elimination(const Vectors& vectors)
      : vectors_(&vectors),
        owners_(vectors.dimension),
        matrix_(vectors.dimension * vectors.dimension) {
    for (std::size_t row = 0; row < owners_.size(); ++row) matrix_row(row)[row] = 1;
  }

  bool can_add(Index item) override { return free_row(item) < owners_.size(); }

  void add(Index item) override {
    const std::size_t pivot = free_row(item);
    const Residue scale = image(item, pivot);
    const std::span<const Residue> source = matrix_row(pivot);
    for (std::size_t row = 0; row < owners_.size(); ++row) {
      const Residue excess = row == pivot ? 0 : image(item, row);
      if (excess == 0) continue;
      const std::span<Residue> target = matrix_row(row);
      for (std::size_t i = 0; i < target.size(); ++i) {
        target[i] = (scale * target[i] + (vectors_->prime - excess) * source[i]) % vectors_->prime;
      }
    }
    owners_[pivot] = item;
  }

  void remove(Index item) override { std::ranges::find(owners_, std::optional(item))->reset(); }

  std::vector<Index> blockers(Index item) override {
    std::vector<Index> found;
    for (std::size_t row = 0; row < owners_.size(); ++row) {
      const std::optional<Index> owner = owners_[row];
      if (owner && image(item, row) != 0) found.push_back(*owner);
    }
    return found;
  }

 private:
  std::span<Residue> matrix_row(std::size_t row) {
    return std::span(matrix_).subspan(row * owners_.size(), owners_.size());
  }

  Residue image(Index item, std::size_t row) {
    std::size_t at = item * vectors_->dimension;
    Residue sum = 0;
    for (const Residue factor : matrix_row(row)) {
      if (factor != 0) sum = (sum + factor * vectors_->entries[at]) % vectors_->prime;
      ++at;
    }
    return sum;
  }

  // A row that no member owns and in which the item's image is not 0, or else the dimension.
  std::size_t free_row(Index item) {
    std::size_t row = 0;
    while (row < owners_.size() && (owners_[row] || image(item, row) == 0)) ++row;
    return row;
  }

  const Vectors* vectors_;
  std::vector<std::optional<Index>> owners_;  // by row
  std::vector<Residue> matrix_;
};

class Linear final : public IndependenceSystem, public IncrementalSystem, public LazyRows {
 public:
  explicit Linear(Vectors vectors) : vectors_(std::move(vectors)) {}

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    if (items.size() > vectors_.dimension) return false;
    Elimination state(vectors_);
    for (const Index item : items) {
      if (!state.can_add(item)) return false;
      state.add(item);
    }
    return true;
  }

  [[nodiscard]] std::size_t k() const override { return 1; }

  [[nodiscard]] std::unique_ptr<SystemState> empty_state() const override {
    return std::make_unique<Elimination>(vectors_);
  }

  [[nodiscard]] std::vector<SystemRow> rows_broken_by(std::span<const Index> items,
                                                      const Stop& stop) const override {
    std::vector<Index> all(vectors_.entries.size() / vectors_.dimension);
    std::iota(all.begin(), all.end(), Index{0});
    return circuit_rows(*this, items, all, stop);
  }

 private:
  Vectors vectors_;
};

std::shared_ptr<IndependenceSystem> make_linear(const Arguments& arguments) {
  const std::int64_t prime = arguments.integer("prime");
  for (std::int64_t divisor = 2; divisor * divisor <= prime; ++divisor) {
    if (prime % divisor != 0) continue;
    arguments.reject("prime", "found " + std::to_string(prime) + ", a multiple of " +
                                  std::to_string(divisor) + "; expected a prime");
  }
  const Value& columns = arguments.value("columns");
  if (columns.shape != Value::Shape::list || columns.children.empty() ||
      std::ranges::any_of(columns.children, [](const Value& name) { return name.text.empty(); })) {
    arguments.reject("columns", "expected a list of one or more column names, such as [x, y, z]");
  }

  const Table& table = arguments.problem().table;
  const std::size_t dimension = columns.children.size();
  Vectors vectors{.prime = static_cast<Residue>(prime),
                  .dimension = dimension,
                  .entries = std::vector<Residue>(table.row_count() * dimension)};
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    const std::vector<std::int64_t> numbers = table.integers(columns.children[axis].text);
    for (std::size_t item = 0; item < numbers.size(); ++item) {
      vectors.entries[(item * dimension) + axis] = (numbers[item] % prime + prime) % prime;
    }
  }
  return std::make_shared<Linear>(std::move(vectors));
}

}  // namespace

void add_linear(Registry& registry) {
  registry.add<IndependenceSystem>(
      {.name = "linear",
       .help = "Linearly independent vectors of whole numbers, taken modulo a prime.",
       .parameters = {Parameter::any("columns", "a list of column names", "each item's vector"),
                      Parameter::integer("prime", "the size of the field")
                          .at_least(2)
                          .at_most(largest_prime)
                          .by_default(std::to_string(largest_prime))},
       .guarantee = is_a_matroid,
       .thread_safe = true,
       .samples = {{.parameters = "{columns: [x, y, z], prime: 2}",
                    .items =
                        "[{x: 1, y: 0, z: 0}, {x: 0, y: 1, z: 0}, {x: 1, y: 1, z: 0}, {x: 0, y: 0, "
                        "z: 1}, {x: 1, y: 0, z: 1}, {x: 0, y: 1, z: 1}, {x: 2, y: 0, z: -2}]"}}},
      make_linear);
}

}  // namespace normpack::matroids
