#include "framework/config/random_configs.hpp"

#include <fmt/format.h>

#include <limits>

#include "support/random_source.hpp"

namespace normpack::test {
namespace {

const std::map<std::string, Words> values_by_column{
    {"size", {"0", "1", "2", "5"}}, {"cpu", {"0", "0.5", "3", "4"}},
    {"tier", {"gold", "yes"}},      {"team", {"red", "blue", "green"}},
    {"speed", {"1", "2", "4"}},     {"cores", {"0", "1", "2", "2", "8"}},
    {"busy", {"0", "0", "1", "3"}}, {"rack", {"east", "west"}},
    {"zone", {"1", "2", "3"}},      {"machine", {"m0", "m1", "m2", "m3"}}};

std::string any_of(const Words& words, RandomSource& random) {
  return words[random.below(words.size())];
}

Cells random_row(const Words& columns, RandomSource& random) {
  Cells row;
  for (const std::string& column : columns) {
    row[column] = any_of(values_by_column.at(column), random);
  }
  return row;
}

void add_items(WrittenConfig& config, RandomSource& random) {
  const bool has_options = config.type == "assignment" || config.type == "facility_location";
  const std::size_t jobs = 1 + random.below(5);
  for (std::size_t job = 0; job < jobs; ++job) {
    for (std::size_t i = 0; i < (has_options ? config.machines.size() : 1); ++i) {
      if (!config.items.empty() && has_options && random.one_in(3)) continue;
      Cells& row = config.items.emplace_back(random_row({"size", "cpu", "tier", "team"}, random));
      row["reward"] = any_of({"-2", "0", "1", "3", "4", "7"}, random);
      row["id"] = fmt::format("j{}", job);
      if (has_options) row["machine"] = config.machines[i].at("machine");
    }
  }
}

void add_limit_table(WrittenBudget& budget, RandomSource& random) {
  std::vector<Words> combinations(1);
  for (const std::string& column : budget.each) {
    std::vector<Words> longer;
    for (const Words& start : combinations) {
      for (const std::string& value : values_by_column.at(column)) {
        longer.emplace_back(start).push_back(value);
      }
    }
    combinations = longer;
  }
  // On a capacity of 0, inf for only some jobs is refused.
  const bool is_inf_allowed = budget.each.size() == 1 || !budget.keys.contains("capacity") ||
                              budget.keys.at("capacity") != "cores";
  const double highest = is_inf_allowed ? std::numeric_limits<double>::infinity() : 12;
  for (const Words& values : combinations) {
    budget.limits[values] = random.pick({0, 2, 6, highest});
  }
}

Cells random_keys(bool has_machines, RandomSource& random) {
  Cells keys;
  const auto maybe = [&](const char* key, std::size_t one_in, const Words& values) {
    if (random.one_in(one_in)) keys[key] = any_of(values, random);
  };
  maybe("over", 2, has_machines ? Words{"jobs", "machines", "used"} : Words{"items"});
  const std::string over = keys.contains("over") ? keys["over"] : "";
  maybe("size", 2, over == "used" ? Words{"cores", "2"} : Words{"size", "cpu", "1"});
  if (!has_machines || over == "jobs") {
    maybe("group", 3, has_machines ? Words{"team", "id", "rack", "machine"} : Words{"team", "id"});
    return keys;
  }
  maybe("group", 3, {"rack", "zone", "machine"});
  if (over == "used") return keys;
  maybe("capacity", 2, {"cores", "speed", "4"});
  maybe("base", 3, {"busy", "1"});
  return keys;
}

WrittenBudget random_budget(const WrittenConfig& config, RandomSource& random) {
  WrittenBudget budget;
  budget.keys = random_keys(!config.machines.empty(), random);
  budget.limit = random.pick({0, 1, 3, 6, 12, std::numeric_limits<double>::infinity()});
  // The first item on the first machine always matches.
  Cells first = config.items.front();
  if (!config.machines.empty()) first.merge(Cells(config.machines.front()));
  for (const char* column : {"tier", "team", "rack", "zone", "machine"}) {
    if (!first.contains(column)) continue;
    if (random.one_in(8)) budget.each.emplace_back(column);
    if (!random.one_in(8)) continue;
    budget.where[column] = {first[column], any_of(values_by_column.at(column), random)};
  }
  if (!budget.each.empty() && random.one_in(2)) add_limit_table(budget, random);
  return budget;
}

std::string csv_of(const std::vector<Cells>& rows, const Cells& renamed) {
  Words header;
  for (const auto& [column, cell] : rows.front()) {
    header.push_back(renamed.contains(column) ? renamed.at(column) : column);
  }
  std::string text = fmt::format("{}\n", fmt::join(header, ","));
  for (const Cells& row : rows) {
    for (const auto& [column, cell] : row) text += cell + ",";
    text.back() = '\n';
  }
  return text;
}

// Facilities have words of their own.
std::string in_words_of(const std::string& type, const std::string& word) {
  return type == "facility_location" && word == "machine" ? "facility" : word;
}

std::string yaml_of(const WrittenBudget& budget, std::size_t number, const std::string& type) {
  std::string text = "- norm: {type: top, count: 2}\n";
  for (const auto& [key, value] : budget.keys) {
    text += fmt::format("  {}: {}\n", key, in_words_of(type, value));
  }
  if (!budget.where.empty()) text += "  where:\n";
  for (const auto& [column, values] : budget.where) {
    text += fmt::format("    {}: [{}]\n", in_words_of(type, column), fmt::join(values, ", "));
  }
  if (!budget.each.empty()) text += "  each:\n";
  for (const std::string& column : budget.each) text += "  - " + in_words_of(type, column) + "\n";
  return text + (budget.limits.empty() ? fmt::format("  limit: {}\n", budget.limit)
                                       : fmt::format("  limit: limits{}.csv\n", number));
}

}  // namespace

std::string WrittenConfig::yaml() const {
  const Cells tables{{"selection", "items: i.csv"},
                     {"scheduling", "jobs: i.csv, machines: m.csv"},
                     {"assignment", "options: i.csv, machines: m.csv"},
                     {"facility_location", "options: i.csv, facilities: m.csv"}};
  std::string text = fmt::format("problem: {{type: {}, {}}}\nbudgets:\n", type, tables.at(type));
  for (std::size_t k = 0; k < budgets.size(); ++k) text += yaml_of(budgets[k], k, type);
  return text;
}

Files WrittenConfig::files() const {
  Cells renamed{{"machine", in_words_of(type, "machine")}};
  if (has_options()) renamed["id"] = type == "assignment" ? "job" : "client";
  Files found{{"i.csv", csv_of(items, renamed)}};
  if (!machines.empty()) found["m.csv"] = csv_of(machines, {{"machine", "id"}});
  for (std::size_t k = 0; k < budgets.size(); ++k) {
    std::vector<Cells> rows;
    for (const auto& [values, limit] : budgets[k].limits) {
      Cells& row = rows.emplace_back(Cells{{"limit", fmt::format("{}", limit)}});
      for (std::size_t i = 0; i < values.size(); ++i) row[budgets[k].each[i]] = values[i];
    }
    if (!rows.empty()) found[fmt::format("limits{}.csv", k)] = csv_of(rows, renamed);
  }
  return found;
}

WrittenConfig random_config(unsigned seed) {
  RandomSource random(seed);
  WrittenConfig config;
  config.type = any_of({"selection", "scheduling", "assignment", "facility_location"}, random);
  config.machines.resize(config.type == "selection" ? 0 : 1 + random.below(4));
  for (std::size_t i = 0; i < config.machines.size(); ++i) {
    config.machines[i] = random_row({"speed", "cores", "busy", "rack", "zone"}, random);
    config.machines[i]["machine"] = fmt::format("m{}", i);
  }
  add_items(config, random);
  config.budgets.resize(1 + random.below(3));
  for (WrittenBudget& budget : config.budgets) budget = random_budget(config, random);
  return config;
}

}  // namespace normpack::test
