#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>

#include "instances.hpp"
#include "random_source.hpp"

namespace normpack::test {
namespace {

bool holds_norms(const std::string& family) {
  return family == "scaled" || family == "max_of" || family == "sum_of";
}

// Writes random norms for entries of up to about 20 units.
class NormWriter {
 public:
  NormWriter(RandomSource& random, const InstanceShape& shape, double unit)
      : random_(&random), opaque_(shape.opaque), unit_(unit), outer_(shape.families) {
    const std::vector<std::string> all = {"sum",     "max",    "lp",          "top",
                                          "ordered", "gauge",  "count_above", "power_sum",
                                          "scaled",  "max_of", "sum_of"};
    if (outer_.empty()) outer_ = all;
    inner_ = std::ranges::all_of(outer_, holds_norms) ? all : outer_;
    innermost_ = inner_;
    std::erase_if(innermost_, holds_norms);
  }

  std::string norm(int depth = 0) {
    const auto& nested = depth == 1 ? inner_ : innermost_;
    const auto& families = depth == 0 ? outer_ : nested;
    const std::string family = families[random_->below(families.size())];
    std::string yaml = family == "sum" || family == "max"
                           ? family
                           : "{type: " + family + ", " + parameters(family, depth) + "}";
    if (opaque_ && random_->one_in(depth == 0 ? 4 : 10)) return "{type: opaque, of: " + yaml + "}";
    return yaml;
  }

 private:
  std::string parameters(const std::string& family, int depth) {
    if (family == "lp")
      return "p: " + text_of(random_->pick({1, 1.5, 2, 2, 3, 7.5, 400, HUGE_VAL}));
    if (family == "top") return "count: " + text_of(random_->pick({0.5, 1, 2, 2, 2.5, 3, 4, 20}));
    if (family == "ordered") return "weights: " + weights();
    if (family == "count_above") return "size: " + text_of(random_->integer(0, 12) * unit_);
    if (family == "power_sum") return "p: " + text_of(random_->pick({0.2, 0.5, 0.5, 0.9, 1}));
    if (family == "gauge") {
      const std::string total = text_of(random_->integer(1, 60));
      return "total: " + total + ", cost: " + cost();
    }
    if (!holds_norms(family)) throw std::invalid_argument("no norm family is named " + family);
    std::string parts = norm(depth + 1);
    if (family == "scaled") {
      return "of: " + parts + ", factor: " + text_of(random_->pick({0.1, 0.5, 2, 3}));
    }
    for (std::size_t more = random_->below(3); more > 0; --more) parts += ", " + norm(depth + 1);
    return "of: [" + parts + "]";
  }

  std::string weights() {
    const double divisor = random_->pick({1, 1, 10});
    double weight = random_->integer(1, 9);
    std::string list = text_of(weight / divisor);
    for (std::size_t more = random_->below(9); more > 0; --more) {
      weight = std::max(0.0, weight - random_->pick({0, 0, 1, 1, 3}));
      list += ", " + text_of(weight / divisor);
    }
    return "[" + list + "]";
  }

  std::string cost() {
    if (random_->one_in(2)) {
      const std::string exponent = text_of(random_->pick({1, 1.5, 2, 3}));
      return "{type: power, p: " + exponent +
             ", coefficient: " + text_of(random_->pick({0.1, 1, 2})) + "}";
    }
    std::string points;
    double size = 0;
    double cost = 0;
    double slope = random_->integer(0, 2);
    for (std::size_t more = 2 + random_->below(3); more > 0; --more) {
      const double width = random_->integer(1, 6);
      size += width;
      cost += slope * width;
      slope += random_->integer(slope == 0 ? 1 : 0, 3);
      points += "{size: " + text_of(size) + ", cost: " + text_of(cost) + (more > 1 ? "}, " : "}");
    }
    return "{type: piecewise_linear, points: [" + points + "]}";
  }

  RandomSource* random_;
  bool opaque_;
  double unit_;
  std::vector<std::string> outer_;
  std::vector<std::string> inner_;
  std::vector<std::string> innermost_;
};

// Numbers from 0 to 20: few distinct integers, integers, two decimals, or all digits.
std::vector<double> draw_numbers(RandomSource& random, std::size_t count) {
  const std::size_t style = random.below(6);
  std::vector<double> numbers(count);
  for (double& number : numbers) {
    if (random.one_in(12)) continue;
    if (style == 0) {
      number = random.pick({2, 4, 4, 8});
    } else if (style == 1) {
      number = random.integer(1, 2000) / 100;
    } else if (style == 2) {
      number = 20 * random.fraction();
    } else {
      number = random.integer(1, 20);
    }
  }
  return numbers;
}

double draw_limit(RandomSource& random, const Norm& norm, std::vector<double> sizes) {
  std::ranges::sort(sizes, std::greater{});
  const std::size_t style = random.below(24);
  if (style == 0) return 0;
  if (style == 1) return norm_value(norm, sizes) * random.pick({1, 2});
  if (style < 10) return norm_value(norm, sizes) * (0.3 + (0.7 * random.fraction()));
  std::vector<double> subset;
  for (const double size : sizes) {
    if (random.below(5) < 3) subset.push_back(size);
  }
  const double exact_fit = norm_value(norm, subset);
  if (style < 12) return exact_fit * (1 - 1e-9);
  return style < 15 && exact_fit > 1 ? std::floor(exact_fit) : exact_fit;
}

std::string list_of(const std::vector<double>& numbers) {
  std::string text;
  for (const double number : numbers) text += (text.empty() ? "" : ", ") + text_of(number);
  return "{" + text + "}";
}

template <class DrawLimit>
void add_budgets(Instance& instance, RandomSource& random, const InstanceShape& shape,
                 double size_unit, const DrawLimit& limit_for) {
  NormWriter writer(random, shape, size_unit);
  const std::size_t budgets = random.one_in(3) ? 1 : 1 + random.below(shape.most_budgets);
  for (std::size_t budget = 1; budget <= budgets; ++budget) {
    const std::string yaml = writer.norm();
    const auto norm = make_norm(yaml);
    const double limit = limit_for(*norm);
    instance.problem.budgets.push_back(
        {.name = "budget " + std::to_string(budget), .norm = norm, .limit = limit});
    instance.description += ", " + yaml + " <= " + text_of(limit);
  }
}

// Writes the `problem` of a config with a fleet.
struct FleetWriter {
  RandomSource* random;
  std::size_t jobs;
  std::size_t machines;
  double size_unit;
  double reward_unit;

  [[nodiscard]] std::string amounts(double size, double reward) const {
    return "size: " + text_of(size * size_unit) + ", reward: " + text_of(reward * reward_unit);
  }

  [[nodiscard]] std::string machine_table(bool with_speeds) const {
    std::string rows;
    for (std::size_t i = 0; i < machines; ++i) {
      rows += "{id: m" + std::to_string(i);
      if (with_speeds) rows += ", speed: " + text_of(random->pick({1, 1, 2, 3, 0.5, 1.7}));
      rows += "}, ";
    }
    return "[" + rows + "]";
  }

  [[nodiscard]] std::string scheduling(bool is_related) const {
    const std::vector<double> sizes = draw_numbers(*random, jobs);
    const std::vector<double> rewards = random->one_in(5) ? sizes : draw_numbers(*random, jobs);
    std::string rows;
    for (std::size_t j = 0; j < jobs; ++j) rows += "{" + amounts(sizes[j], rewards[j]) + "}, ";
    return "{type: scheduling, jobs: [" + rows +
           "], machines: " + (is_related ? machine_table(true) : std::to_string(machines)) + "}";
  }

  [[nodiscard]] std::string options(const std::string& job, const std::string& machine) const {
    const std::vector<double> sizes = draw_numbers(*random, jobs * machines);
    const std::vector<double> rewards = draw_numbers(*random, jobs * machines);
    std::string rows;
    for (std::size_t pair = 0; pair < sizes.size(); ++pair) {
      if (random->one_in(4)) continue;
      rows += "{" + job + ": j" + std::to_string(pair / machines) + ", ";
      rows += machine + ": m" + std::to_string(pair % machines) + ", ";
      rows += amounts(sizes[pair], rewards[pair]) + ", kind: k" + std::to_string(random->below(3));
      rows += ", u: a" + std::to_string(random->below(3));
      rows += ", v: b" + std::to_string(random->below(2)) + "}, ";
    }
    return "options: [" + rows + "]";
  }

  [[nodiscard]] std::string system() const {
    const std::vector<std::string> systems = {"{type: uniform, rank: 1}",
                                              "{type: uniform, rank: 2}",
                                              "{type: partition, column: kind, capacity: 1}",
                                              "graphic",
                                              "matching",
                                              "{type: opaque, of: graphic}"};
    return random->one_in(2) ? "" : ", system: " + systems[random->below(systems.size())];
  }

  [[nodiscard]] std::string problem(const std::string& type, bool systems) const {
    if (type == "related" || type == "identical") return scheduling(type == "related");
    std::string yaml = "{type: " + type + ", ";
    if (type == "assignment") {
      yaml += options("job", "machine");
      yaml += ", machines: " + machine_table(random->one_in(2));
    } else {
      yaml += options("client", "facility");
      yaml += ", facilities: " + machine_table(false);
      yaml += ", open: " + std::to_string(random->one_in(20) ? 0 : 1 + random->below(machines));
    }
    return yaml + (systems ? system() : "") + "}";
  }
};

// The loads when each job goes to one of its machines at random.
std::vector<double> draw_loads(RandomSource& random, const Problem& problem) {
  const Fleet& fleet = *problem.fleet;
  std::vector<double> loads(fleet.machines.size());
  for (Index item = 0; item < problem.sizes.size(); ++item) {
    const std::size_t machine = random.below(loads.size());
    if (!fleet.takes_any_job && fleet.options[item].machine != machine) continue;
    loads[machine] += problem.sizes[item];
  }
  for (std::size_t i = 0; i < loads.size(); ++i) loads[i] /= fleet.machines[i].speed;
  return loads;
}

}  // namespace

std::string random_norm(unsigned seed, const InstanceShape& shape) {
  RandomSource random(seed);
  return NormWriter(random, shape, 1).norm();
}

Instance small_instance(unsigned seed, const InstanceShape& shape) {
  RandomSource random(seed);
  const std::size_t first_count = random.below(shape.most_items + 1);
  const std::size_t count = std::max(first_count, random.below(shape.most_items + 1));
  std::vector<double> sizes = draw_numbers(random, count);
  std::vector<double> rewards = draw_numbers(random, count);
  if (random.one_in(4)) {  // rewards that follow the sizes make the hard knapsacks
    const double bonus = random.pick({0, 2});
    std::ranges::transform(sizes, rewards.begin(), [&](double size) { return size + bonus; });
  }
  const double size_unit = random.one_in(4) ? random.pick({1e-9, 1e9, 1e-100, 1e100}) : 1;
  const double reward_unit = random.one_in(4) ? random.pick({1e-9, 1e9, 1e-100}) : 1;
  for (double& size : sizes) size *= size_unit;
  for (double& reward : rewards) reward *= reward_unit;

  Instance instance{.problem = knapsack(sizes, rewards, {}),
                    .description = "sizes " + list_of(sizes) + ", rewards " + list_of(rewards)};
  add_budgets(instance, random, shape, size_unit,
              [&](const Norm& norm) { return draw_limit(random, norm, sizes); });
  return instance;
}

Instance small_fleet_instance(unsigned seed, const FleetShape& shape) {
  RandomSource random(seed);
  const std::string& type = shape.types[random.below(shape.types.size())];
  const std::size_t first_jobs = random.below(shape.most_jobs + 1);
  const std::size_t first_machines = random.below(shape.most_machines);
  const FleetWriter writer{
      .random = &random,
      .jobs = std::max(first_jobs, random.below(shape.most_jobs + 1)),
      .machines = 1 + std::max(first_machines, random.below(shape.most_machines)),
      .size_unit = random.one_in(4) ? random.pick({1e-9, 1e9, 1e-100, 1e100}) : 1,
      .reward_unit = random.one_in(4) ? random.pick({1e-9, 1e9, 1e-100}) : 1};
  const std::string yaml = writer.problem(type, shape.systems);
  Instance instance{.problem = problem_with(yaml, {}), .description = yaml};
  const std::vector<double> loads = draw_loads(random, instance.problem);
  add_budgets(instance, random, shape.norms, writer.size_unit,
              [&](const Norm& norm) { return draw_limit(random, norm, loads); });
  return instance;
}

}  // namespace normpack::test
