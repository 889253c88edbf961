#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <functional>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "normpack/errors.hpp"
#include "support/instances.hpp"
#include "support/systems.hpp"

namespace normpack::test {

inline const std::array<std::string, 2> orders = {"guided", "plain"};
inline const std::array<std::string, 3> stops = {"stalled", "proved", "exhausted"};

// `more` is further keys, each after a comma.
inline std::string algorithm(const std::string& type, const std::string& order,
                             const std::string& stop, const std::string& more = "") {
  return "{type: " + type + ", order: " + order + ", stop: " + stop + more + "}";
}

inline SolverOptions at_epsilon(double epsilon) {
  return {.time_limit = 1e9, .gap = 0, .epsilon = epsilon};
}

inline Guarantee guarantee_of(const Result& result) {
  REQUIRE(result.guarantee.has_value());
  return result.guarantee.value_or(Guarantee{});
}

inline GuessOrigin guess_of(const Result& result) {
  REQUIRE(result.guess.has_value());
  return result.guess.value_or(GuessOrigin{});
}

// With no deadline, every stop rule must end with the factor kept and proved.
inline void check_factor(const Problem& problem, const Result& result, double optimum,
                         double factor) {
  check_promises(problem, result, optimum);
  CHECK(guarantee_of(result).factor == doctest::Approx(factor).epsilon(1e-12));
  CHECK(guarantee_of(result).proved);
  CHECK(optimum <= factor * result.reward * (1 + 1e-12));
  CHECK_FALSE(guess_of(result).branch.empty());
}

// Checks both orders with every stop. Returns how many of those runs fell short of the optimum.
inline int check_every_search(const Instance& instance, const std::string& type,
                              const std::string& more, double epsilon, double factor) {
  INFO(instance.description, " at epsilon ", epsilon);
  const double optimum = brute_force_optimum(instance.problem);
  int short_of_optimum = 0;
  for (const std::string& order : orders) {
    for (const std::string& stop : stops) {
      const std::string yaml = algorithm(type, order, stop, more);
      CAPTURE(yaml);
      const Result result = solve_with(instance.problem, yaml, at_epsilon(epsilon));
      check_factor(instance.problem, result, optimum, factor);
      if (order == "plain") CHECK(guess_of(result).source != "suggested by auto");
      if (result.reward < optimum * (1 - 1e-9)) ++short_of_optimum;
    }
  }
  return short_of_optimum;
}

// The reason why the algorithm cannot be made for the problem, or nothing if it can.
inline std::string refusal(const Problem& problem, const std::string& yaml) {
  try {
    static_cast<void>(registry().make<Algorithm>(parse_yaml(yaml), {.problem = &problem}));
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

inline bool mentions(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

inline bool is_entrywise_at_most(const std::vector<double>& entries,
                                 const std::vector<double>& others) {
  return entries.size() <= others.size() &&
         std::equal(entries.begin(), entries.end(), others.begin(), std::less_equal{});
}

// Sizes up to 50, rewards up to 1000, and one budget.
inline Problem random_matching(std::mt19937& random, std::size_t nodes, std::size_t edges,
                               const std::pair<std::string, int>& norm_and_limit) {
  std::string rows;
  for (std::size_t edge = 0; edge < edges; ++edge) {
    const std::size_t u = random() % nodes;
    const std::size_t v = (u + 1 + (random() % (nodes - 1))) % nodes;
    rows += (edge == 0 ? "{u: " : ", {u: ") + std::to_string(u) + ", v: " + std::to_string(v);
    rows += ", size: " + std::to_string(1 + (random() % 50));
    rows += ", reward: " + std::to_string(1 + (random() % 1000)) + "}";
  }
  return problem_from("{problem: {type: matching, edges: [" + rows +
                      "]}, budgets: [{norm: " + norm_and_limit.first +
                      ", limit: " + std::to_string(norm_and_limit.second) + "}]}");
}

}  // namespace normpack::test
