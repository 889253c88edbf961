// pabulib: the projects of a participatory budgeting election as the items.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "formats.hpp"
#include "pabulib_file.hpp"
#include "pabulib_section.hpp"
#include "reader.hpp"
#include "rewards/term_reward.hpp"

namespace normpack::formats {
namespace {

// As the tables' readers expect them: lists with semicolons, and numbers with points.
Table::Column project_column(Election::Column column) {
  auto& [name, cells] = column;
  const bool is_list =
      name == "category" || name == "categories" || name == "target" || name == "targets";
  const bool has_numbers = std::ranges::all_of(
      cells, [](const std::string& cell) { return cell.empty() || number_in(cell); });
  for (std::string& cell : cells) {
    if (is_list) {
      cell = fmt::format("{}", fmt::join(comma_list(cell), ";"));
    } else if (has_numbers) {
      std::ranges::replace(cell, ',', '.');
    }
  }
  if (name == "id" || name == "size" || name == "reward") name = "file_" + name;
  return {.name = std::move(name), .texts = std::move(cells)};
}

std::shared_ptr<Reward> voter_coverage(const Election& election, const Arguments& arguments) {
  if (election.supporters.empty()) {
    arguments.reject("reward", "no ballot in the file supports a project, so none can be covered");
  }
  std::vector<RewardTerm> terms;
  terms.reserve(election.supporters.size());
  for (const auto& [projects, weight] : election.supporters) {
    terms.push_back({projects, std::vector<double>(projects.size(), 1), weight});
  }
  return rewards::term_reward(arguments, election.ids.size(), std::move(terms));
}

std::shared_ptr<Problem> make_pabulib(const Arguments& arguments) {
  Scanner scanner(arguments);
  Election election = read_pabulib(scanner);
  for (const std::string& warning : election.warnings) warn_of_file(arguments, warning);

  const std::string reward = arguments.text("reward");
  std::vector<Table::Column> columns{{.name = "id", .texts = election.ids},
                                     {"size", election.costs},
                                     {"cost", election.costs},
                                     {"votes", election.votes},
                                     {"score", election.scores}};
  if (reward != "coverage") {
    columns.push_back({"reward", reward == "votes" ? election.votes : election.scores});
  }
  for (Election::Column& column : election.other_columns) {
    columns.push_back(project_column(std::move(column)));
  }
  auto problem = problem_of_items(Table::of(columns, scanner.name()));
  if (reward == "coverage") problem->reward = voter_coverage(election, arguments);
  add_capacity(*problem, arguments, "sum",
               arguments.has("budget") ? arguments.number("budget") : election.budget);
  problem->budgets.back().name = "budget";
  return problem;
}

}  // namespace

void add_pabulib(Registry& registry) {
  const std::string election =
      R"(text: "META\nkey;value\nbudget;9\nvote_type;approval\nPROJECTS\nproject_id;cost\n)"
      R"(a;6\nb;4\nc;5\nVOTES\nvoter_id;vote\n1;a,b\n2;a\n3;b,c\n4;c")";
  registry.add<Problem>(
      {.name = "pabulib",
       .help = "choose projects of a participatory budgeting election, within its budget",
       .parameters = reader_parameters(
           {Parameter::choice("reward", {"score", "votes", "coverage"},
                              "the projects' points, their votes, or the voters who get a project")
                .by_default("score"),
            Parameter::number("budget", "in place of the file's")
                .at_least(0)
                .or_infinity()
                .optional()}),
       .thread_safe = true,
       .samples = {{"{" + election + "}"}, {"{reward: coverage, " + election + "}"}}},
      make_pabulib);
}

}  // namespace normpack::formats
