#include "api/config/sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <string_view>
#include <utility>

#include "io/text/number.hpp"
#include "io/text/wording.hpp"
#include "normpack/algorithm.hpp"
#include "normpack/toolkit/choices.hpp"

namespace normpack::api {
namespace {

constexpr const char* memory_forms = "a number of MiB above 0, a size such as 2 GiB, or inf";

std::size_t read_bytes(const Value& value) {
  constexpr auto unlimited = std::numeric_limits<std::size_t>::max();
  constexpr std::array<std::pair<std::string_view, double>, 13> units{{{"kib", 0x1p10},
                                                                       {"mib", 0x1p20},
                                                                       {"gib", 0x1p30},
                                                                       {"tib", 0x1p40},
                                                                       {"kb", 1e3},
                                                                       {"mb", 1e6},
                                                                       {"gb", 1e9},
                                                                       {"tb", 1e12},
                                                                       {"k", 0x1p10},
                                                                       {"m", 0x1p20},
                                                                       {"g", 0x1p30},
                                                                       {"t", 0x1p40},
                                                                       {"", 0x1p20}}};
  const std::string text = io::lower_case(value.text);
  if (text == "inf" || text == ".inf") return unlimited;
  for (const auto& [unit, size] : units) {
    if (!text.ends_with(unit)) continue;
    const std::string digits = text.substr(0, text.size() - unit.size());
    const double bytes =
        size * io::parse_number(digits.substr(0, digits.find_last_not_of(' ') + 1)).value_or(0);
    if (bytes >= 1) return bytes < 0x1p63 ? static_cast<std::size_t>(bytes) : unlimited;
  }
  io::reject_value(value, memory_forms);
}

}  // namespace

std::vector<Parameter> top_level_keys() {
  return {Parameter::component("problem", Problem::kind, "what is to be packed"),
          Parameter::any("budgets", budget_list,
                         "the limits on what is chosen, besides any that the problem brings")
              .optional(),
          Parameter::any("rules", rule_list, "what must hold of the choices").optional(),
          Parameter::any("minimize", term_list, "the norms whose sum is to be least").optional(),
          Parameter::number("reward_at_least", "with minimize: a floor in place of serving all")
              .optional(),
          Parameter::slot("reward", Reward::kind, "what a solution earns"),
          Parameter::any("solver", "a map", "the algorithm and when to stop").optional(),
          Parameter::choice("plan", {"plain", "keep_input"},
                            "whether a plan has the input's columns and CSV dialect")
              .optional(),
          Parameter::any("report", "a map", "the title, words, units and columns of reports")
              .optional(),
          Parameter::any("plugins", "a list of paths", "more libraries or folders").optional(),
          Parameter::text("folder", "where relative paths start").optional()};
}

std::vector<Parameter> budget_keys() {
  return {Parameter::text("name", "what results call it").optional(),
          Parameter::component("norm", Norm::kind, "how the sizes are measured"),
          Parameter::any("limit", single_limit().expected() + "; with each, also a table",
                         single_limit().help()),
          Parameter::text("size", "the column of the sizes, or one number for all").optional(),
          Parameter::choice("over", {"items", "jobs", "clients", "machines", "facilities", "used"},
                            "what has an entry")
              .optional(),
          Parameter::text("capacity", "a column of the machines, or a number, that divides loads")
              .optional(),
          Parameter::text("base", "a column of the machines: what each holds already").optional(),
          Parameter::text("group", "a column whose equal values make one entry").optional(),
          where_parameter("the choices that count").optional(),
          each_parameter("the budget holds apart for each value").optional()};
}

std::vector<Parameter> term_keys() {
  std::vector<Parameter> keys = budget_keys();
  *std::ranges::find(keys, "limit", &Parameter::name) =
      Parameter::number("weight", "by which the norm is multiplied").at_least(0).optional();
  keys.back() = each_parameter("the norm is added up over the values").optional();
  return keys;
}

Parameter single_limit() {
  return Parameter::number("limit", "the most that the norm may be").at_least(0).or_infinity();
}

std::vector<Parameter> solver_keys() {
  const SolverOptions usual;
  const auto with_default = [](const Parameter& key, auto value) {
    return key.by_default(fmt::format("{}", value));
  };
  return {
      Parameter::slot("algorithm", Algorithm::kind, "how to solve"),
      with_default(
          Parameter::number("time_limit", "seconds, reading included").at_least(0).or_infinity(),
          usual.time_limit),
      Parameter::number("work_limit", "counted steps, each about a nanosecond; repeats exactly")
          .at_least(0)
          .or_infinity()
          .optional(),
      with_default(
          Parameter::number("gap", "the certified gap at which to stop").at_least(0).at_most(1),
          usual.gap),
      with_default(Parameter::number("epsilon", "a named algorithm's accuracy").above(0).at_most(1),
                   usual.epsilon),
      Parameter::any("guide", "a path",
                     "a result or a CSV solution that guides a named algorithm in place of auto's")
          .optional(),
      with_default(Parameter::integer("threads", "the most to use; 0 for all").at_least(0), 0),
      with_default(Parameter::integer("seed", "of random choices").at_least(0), usual.seed),
      with_default(Parameter::any("memory_limit", memory_forms, "for tables and search trees"),
                   usual.memory_limit >> 20)};
}

SolverOptions read_solver_options(const Arguments& solver) {
  return {.time_limit = solver.number("time_limit"),
          .gap = solver.number("gap"),
          .epsilon = solver.number("epsilon"),
          .threads = static_cast<std::size_t>(solver.integer("threads")),
          .seed = static_cast<std::uint64_t>(solver.integer("seed")),
          .memory_limit = read_bytes(solver.value("memory_limit"))};
}

}  // namespace normpack::api
