#include "instances.hpp"

#include <array>
#include <charconv>

#include "normpack/algorithm.hpp"

namespace normpack::test {
namespace {

Problem completed(const Value& written,
                  std::vector<std::pair<std::string, double>> norms_and_limits) {
  Problem problem = *registry().make<Problem>(written);
  problem.reward = registry().make<Reward>(Value::scalar("additive"), {.problem = &problem});
  for (auto& [yaml, limit] : norms_and_limits) {
    auto norm = make_norm(yaml);
    problem.budgets.push_back({.name = std::move(yaml), .norm = std::move(norm), .limit = limit});
  }
  return problem;
}

}  // namespace

const Registry& registry() {
  static const Registry loaded = [] {
    Registry made;
    made.load_standard_plugins();
    return made;
  }();
  return loaded;
}

std::shared_ptr<const Norm> make_norm(const std::string& yaml) {
  return registry().make<Norm>(parse_yaml(yaml));
}

std::string text_of(double number) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

Problem knapsack(std::vector<double> sizes, std::vector<double> rewards,
                 std::vector<std::pair<std::string, double>> norms_and_limits) {
  Value written = parse_yaml("{type: knapsack}");
  Value& items = written.set("items", parse_yaml("[]"));
  for (std::size_t item = 0; item < sizes.size(); ++item) {
    Value& row = items.children.emplace_back();
    row.set("size", Value::scalar(text_of(sizes[item])));
    row.set("reward", Value::scalar(text_of(rewards.at(item))));
  }
  return completed(written, std::move(norms_and_limits));
}

Problem problem_with(const std::string& problem_yaml,
                     std::vector<std::pair<std::string, double>> norms_and_limits) {
  return completed(parse_yaml(problem_yaml), std::move(norms_and_limits));
}

Result solve_with(const Problem& problem, const std::string& algorithm_yaml,
                  SolverOptions options) {
  const auto algorithm =
      registry().make<Algorithm>(parse_yaml(algorithm_yaml), {.problem = &problem});
  return solve(problem, *algorithm, options);
}

}  // namespace normpack::test
