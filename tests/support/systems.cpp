#include "systems.hpp"

#include <stdexcept>

#include "normpack/config.hpp"
#include "random_source.hpp"

namespace normpack::test {
namespace {

std::string joined(const std::vector<std::string>& parts, const std::string& between = ", ") {
  std::string text;
  for (const std::string& part : parts) text += (text.empty() ? "" : between) + part;
  return text;
}

// Writes a random system, and the columns that it reads into the items' rows.
class SystemWriter {
 public:
  SystemWriter(unsigned seed, std::size_t item_count, bool opaque)
      : random_(~seed), opaque_(opaque), cells_(item_count) {}

  std::string system(const std::vector<std::string>& families) {
    std::string yaml = plain(families[random_.below(families.size())]);
    if (opaque_ && random_.one_in(5)) return "{type: opaque, of: " + yaml + "}";
    return yaml;
  }

  // As ", column: value" for each column.
  [[nodiscard]] const std::string& cells(std::size_t item) const { return cells_[item]; }

 private:
  std::string plain(const std::string& family) {
    if (family == "uniform") return "{type: uniform, rank: " + number_below(6) + "}";
    if (family == "partition") {
      const std::string groups = column([&] { return number_below(4); });
      return "{type: partition, column: " + groups + ", capacity: " + capacity(4) + "}";
    }
    if (family == "laminar") return with_lists(family, 7, [&] { return path_to_root(); });
    if (family == "transversal" || family == "set_packing") {
      return with_lists(family, 5, [&] { return some_of(5); });
    }
    if (family == "graphic" || family == "matching" || family == "b_matching") return graph(family);
    if (family == "linear") return linear();
    if (family == "conflicts") return conflicts();
    if (family == "intervals") return intervals();
    if (family == "two_matroids") {
      return intersection(2, {"partition", "laminar", "graphic", "transversal", "linear"});
    }
    if (family != "intersection") throw std::invalid_argument("no system family is " + family);
    std::vector<std::string> inner = system_families();
    std::erase(inner, "intersection");
    return intersection(1 + random_.below(3), inner);
  }

  std::string number_below(std::size_t end) { return std::to_string(random_.below(end)); }

  template <class Draw>
  std::string column(const Draw& draw) {
    std::string name = "c" + std::to_string(++column_count_);
    for (std::string& row : cells_) row += ", " + name + ": " + draw();
    return name;
  }

  std::string capacity(std::size_t group_count) {
    if (random_.one_in(2)) return text_of(random_.pick({1, 1, 2, 2, 3}));
    std::vector<std::string> rows(group_count);
    for (std::size_t group = 0; group < group_count; ++group) {
      rows[group] = "{id: " + std::to_string(group) +
                    ", capacity: " + text_of(random_.pick({0, 1, 1, 1, 2, 2, 2, 3, 4})) + "}";
    }
    return "[" + joined(rows) + "]";
  }

  template <class Draw>
  std::string with_lists(const std::string& type, std::size_t group_count, const Draw& draw) {
    const std::string lists = column([&] { return "'" + joined(draw(), ";") + "'"; });
    return "{type: " + type + ", column: " + lists + ", capacity: " + capacity(group_count) + "}";
  }

  // In a binary tree of seven groups; now and then in none.
  std::vector<std::string> path_to_root() {
    std::vector<std::string> groups;
    for (std::size_t node = random_.below(8); node > 0; node /= 2) {
      groups.push_back(std::to_string(node - 1));
    }
    return groups;
  }

  std::vector<std::string> some_of(std::size_t group_count) {
    std::vector<std::string> groups(random_.one_in(12) ? 0 : 1 + random_.below(3));
    for (std::string& group : groups) group = number_below(group_count);
    return groups;
  }

  // All systems on a graph share u and v, so only the first can allow loops, and only alone.
  std::string graph(const std::string& family) {
    if (node_count_ == 0) {
      node_count_ = 3 + random_.below(6);
      const std::size_t least_step =
          family == "graphic" && !has_parts_ && random_.one_in(3) ? 0 : 1;
      for (std::string& row : cells_) {
        const std::size_t u = random_.below(node_count_);
        const std::size_t v = (u + least_step + random_.below(node_count_ - 1)) % node_count_;
        row += ", u: " + std::to_string(u) + ", v: " + std::to_string(v);
      }
    }
    if (family != "b_matching") return family;
    const std::string most = random_.one_in(3) ? ", most_edges: " + number_below(5) : "";
    return "{type: matching, capacity: " + capacity(node_count_) + most + "}";
  }

  std::string linear() {
    std::vector<std::string> columns(1 + random_.below(5));
    for (std::string& name : columns) {
      name = column([&] { return text_of(random_.pick({-1, 0, 0, 0, 1, 1, 2})); });
    }
    return "{type: linear, columns: [" + joined(columns) +
           "], prime: " + text_of(random_.pick({2, 3, 7, 2147483647})) + "}";
  }

  std::string conflicts() {
    const std::size_t chances = 2 + random_.below(8);
    std::vector<std::string> pairs;
    for (std::size_t a = 1; a <= cells_.size(); ++a) {
      for (std::size_t b = 1; b <= cells_.size(); ++b) {
        if (a == b || !random_.one_in(chances)) continue;
        pairs.push_back("{a: " + std::to_string(a) + ", b: " + std::to_string(b) + "}");
      }
    }
    return "{type: conflicts, pairs: [" + joined(pairs) + "]}";
  }

  std::string intervals() {
    const std::string end = "end" + std::to_string(column_count_);
    const std::string start = column([&] {
      const double from = random_.integer(0, 12) - 4;
      return text_of(from) + ", " + end + ": " +
             text_of(from + random_.pick({0, 1, 1, 2, 2.5, 4, 9}));
    });
    return "{type: intervals, start: " + start + ", end: " + end + "}";
  }

  std::string intersection(std::size_t count, const std::vector<std::string>& families) {
    has_parts_ = true;
    std::vector<std::string> parts(count);
    for (std::string& part : parts) part = system(families);
    return "{type: intersection, of: [" + joined(parts) + "]}";
  }

  RandomSource random_;
  bool opaque_;
  std::vector<std::string> cells_;
  std::size_t column_count_ = 0;
  std::size_t node_count_ = 0;
  bool has_parts_ = false;
};

}  // namespace

const std::vector<std::string>& system_families() {
  static const std::vector<std::string> all = {
      "uniform",   "partition",    "laminar",     "graphic",     "transversal",
      "linear",    "matching",     "b_matching",  "set_packing", "conflicts",
      "intervals", "two_matroids", "intersection"};
  return all;
}

Instance small_system_instance(unsigned seed, const SystemShape& shape) {
  Instance instance = small_instance(seed, shape.items);
  Problem& problem = instance.problem;
  SystemWriter writer(seed, problem.sizes.size(), shape.opaque);
  const std::string system =
      writer.system(shape.families.empty() ? system_families() : shape.families);
  std::vector<std::string> rows(problem.sizes.size());
  for (Index item = 0; item < rows.size(); ++item) {
    rows[item] = "{size: " + text_of(problem.sizes[item]) +
                 ", reward: " + text_of(problem.reward->value({&item, 1})) + writer.cells(item) +
                 "}";
  }
  const std::string yaml =
      "{type: independent_set, items: [" + joined(rows) + "], system: " + system + "}";
  const auto made = registry().make<Problem>(parse_yaml(yaml));
  problem.table = made->table;
  problem.system = made->system;
  instance.description += ", problem " + yaml;
  return instance;
}

Problem problem_from(const std::string& config_yaml) {
  Value config = parse_yaml(config_yaml);
  // The one algorithm that serves every problem.
  config.set("solver", parse_yaml("{algorithm: exhaustive}"));
  static Registry own = registry();
  return *make_config(own, config).problem;
}

}  // namespace normpack::test
