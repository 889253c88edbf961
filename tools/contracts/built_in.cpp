#include "contracts/built_in.hpp"

#include <string>

#include "contracts/trial.hpp"

namespace normpack::contracts {
namespace {

Cells label_cell(const std::string& column, std::size_t choices) {
  return [=](Value& row, RandomSource& random) {
    offer_cell(row, column, fmt::format("{}{}", column.front(), random.below(choices) + 1));
  };
}

void edge_cells(Value& row, RandomSource& random) {
  constexpr std::size_t nodes = 6;
  const std::size_t u = random.below(nodes);
  const std::size_t v = (u + 1 + random.below(nodes - 1)) % nodes;
  offer_cell(row, "u", fmt::format("n{}", u + 1));
  offer_cell(row, "v", fmt::format("n{}", v + 1));
}

void interval_cells(Value& row, RandomSource& random) {
  const double start = random.integer(7);
  offer_cell(row, "start", shown(start));
  offer_cell(row, "end", shown(start + 1 + random.integer(4)));
}

// A system in which each item takes one place in each of these columns' groups.
std::string partitions(const std::vector<std::string>& columns, std::vector<Cells>& cells) {
  std::vector<std::string> parts;
  for (const std::string& column : columns) {
    cells.push_back(label_cell(column, 3));
    parts.push_back("{type: partition, column: " + column + "}");
  }
  return parts.size() == 1 ? parts.front()
                           : "{type: intersection, of: [" + with_commas(parts) + "]}";
}

std::string system_text(RandomSource& random, std::vector<Cells>& cells) {
  switch (random.below(9)) {
    case 0:
      return fmt::format("{{type: uniform, rank: {}}}", 1 + random.below(4));
    case 1:
      return partitions({"group"}, cells);
    case 2:
      cells.emplace_back(edge_cells);
      return "graphic";
    case 3:
      cells.emplace_back(interval_cells);
      return "intervals";
    case 4:
      cells.emplace_back(edge_cells);
      return "matching";
    case 5:
      cells.emplace_back(edge_cells);
      return fmt::format("{{type: matching, capacity: 2, most_edges: {}}}", 2 + random.below(5));
    case 6:
      return partitions({"group", "team"}, cells);
    case 7:
      return partitions({"group", "team", "day"}, cells);
    default:
      return "{type: opaque, of: " + system_text(random, cells) + "}";
  }
}

}  // namespace

Value built_in_system(RandomSource& random, std::vector<Cells>& cells) {
  // Replayed draws end in zeros, so the nesting ends.
  return parse_yaml(system_text(random, cells));
}

Value built_in_submodular_reward(RandomSource& random, std::vector<Cells>& cells) {
  const std::size_t choice = random.below(4);
  if (choice == 0) {
    cells.push_back(label_cell("kind", 4));
    return parse_yaml("{type: matroid_rank, system: {type: partition, column: kind}}");
  }
  for (const char* const feature : {"x", "y"}) {
    cells.emplace_back([feature](Value& row, RandomSource& own) {
      offer_cell(row, feature, shown(own.one_in(2) ? own.integer(9) : 0));
    });
  }
  if (choice == 1)
    return parse_yaml("{type: concave_features, features: [x, y], curve: cap, cap: 9}");
  const std::string concave = "{type: concave_features, features: [x, y, reward]}";
  return parse_yaml(choice == 2 ? concave : "{type: opaque, of: " + concave + "}");
}

Value built_in_norm(RandomSource& random, bool must_be_true) {
  if (!must_be_true && random.one_in(10)) return parse_yaml("{type: count_above, size: 2}");
  return parse_yaml(
      random.pick({"sum", "max", "{type: top, count: 2}", "{type: lp, p: 2}",
                   "{type: ordered, weights: [3, 2, 1]}", "{type: opaque, of: {type: lp, p: 3}}"}));
}

Value built_in_fleet(RandomSource& random, std::vector<Cells>& cells) {
  const std::size_t choice = random.below(4);
  if (choice == 0) {
    return parse_yaml(
        fmt::format("{{type: scheduling, jobs: items, machines: {}}}", 1 + random.below(3)));
  }
  if (choice == 1) {
    return parse_yaml(
        fmt::format("{{type: scheduling, jobs: items, machines: [{{speed: 1}}, {{speed: 2}}{}]}}",
                    random.pick({"", ", {speed: 0.5}"})));
  }
  const bool is_assignment = choice == 2;
  cells.push_back(label_cell(is_assignment ? "job" : "client", 5));
  cells.push_back(label_cell(is_assignment ? "machine" : "facility", 3));
  Value fleet = parse_yaml(
      is_assignment ? "{type: assignment, options: items}"
                    : fmt::format("{{type: facility_location, options: items, open: {}}}",
                                  1 + random.below(2)));
  if (random.one_in(3)) fleet.set("system", built_in_system(random, cells));
  return fleet;
}

}  // namespace normpack::contracts
