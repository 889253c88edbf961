#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "reading.hpp"
#include "support/messages.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

using Numbers = std::vector<double>;

const std::string three_projects = "project_id;cost\na;6\nb;4\nc;5\n";

std::string election(const std::string& type, const std::string& votes,
                     const std::string& projects = three_projects) {
  return fmt::format("META\nkey;value\nbudget;10\nvote_type;{}\nPROJECTS\n{}VOTES\n{}", type,
                     projects, votes);
}

Numbers rewards_in(const std::string& text, const std::string& keys = "pabulib") {
  return read_as(keys, text).problem->table.numbers("reward");
}

TEST_CASE("each type of vote gives its score") {
  const std::string lists = "voter_id;vote\n1;a,b\n2;c, a,b\n3;\n4;b,b\n";
  CHECK(rewards_in(election("approval", lists)) == Numbers{2, 3, 1});
  CHECK(rewards_in(election("choose-1", "vote\nb\nc\nb\n")) == Numbers{0, 2, 1});
  CHECK(rewards_in(election("ordinal", "vote\na,b\nc,a,b\n")) == Numbers{4, 2, 3});
  const std::string scored = "vote;points\na,b;7,3\nc,a;0.5,-1\nNone;None\n";
  CHECK(rewards_in(election("cumulative", scored)) == Numbers{6, 3, 0.5});
  CHECK(rewards_in(election("ordinal", scored)) == Numbers{6, 3, 0.5});
  CHECK(rewards_in(election("scoring\ndefault_score;1", scored)) == Numbers{7, 5, 2.5});
  CHECK(rewards_in(election("scoring", scored), "pabulib, reward: votes") == Numbers{2, 1, 1});
  CHECK(rewards_in(election("cumulative", "vote;points;weight\na,b;2,1;1,5\nb;4;2\n")) ==
        Numbers{3, 9.5, 0});
}

TEST_CASE("the file's own totals stand only where the ballots cannot give them") {
  const std::string projects = "project_id;cost;votes;score\na;6;1;30\nb;4;9;20\n";
  CHECK(rewards_in(election("ordinal", "vote\na,b\n", projects)) == Numbers{30, 20});
  CHECK(rewards_in(election("approval", "vote\n", projects), "pabulib, reward: votes") ==
        Numbers{1, 9});
  const Config counted = read_as("pabulib", election("approval", "vote\na,b\n", projects));
  CHECK(optimum_of(counted) == 2);
  check_contains(notes_of(counted), "the column votes gives project b 9, but its ballots give 1");
  check_contains(
      notes_of(read_as("pabulib", election("approval\nbudget_per_category;4,6", "vote"))),
      "the file's budget_per_category is not applied");
}

TEST_CASE("the projects' columns serve budgets and rules") {
  const std::string text =
      election("approval", "voter_id; vote\r\n1; a,b,c\r\n2; a,b\r\n3; a\r\n",
               "project_id;cost;name;category;upkeep;size\n"
               "a;5,5;\"Park; \"\"north\"\"\nside\";green, sport;1,5;big\n"
               "b;4.5;\"Old\" mill;green;2;small\nc;4;Stage;culture;0,25;small\n");
  const Config config = read_as("pabulib", text);
  const Table& table = config.problem->table;
  CHECK(config.problem->sizes == Numbers{5.5, 4.5, 4});
  CHECK(table.texts("name")[0] == "Park; \"north\" side");
  CHECK(table.lists("category")[0] == std::vector<std::string_view>{"green", "sport"});
  CHECK(table.texts("file_size")[0] == "big");
  CHECK(config.problem->budgets.at(0).name == "budget");
  CHECK(optimum_of(config) == 5);
  CHECK(optimum_of(read_as("pabulib, budget: 14", text)) == 6);
  CHECK(optimum_of(read_as("pabulib", text, "budgets: [{norm: sum, size: upkeep, limit: 2}]")) ==
        4);
  CHECK(optimum_of(read_as("pabulib", text, "rules: [{type: forbid, where: {id: a}}]")) == 3);
}

TEST_CASE("coverage reaches as many voters as exhaustive search") {
  constexpr unsigned projects = 7;
  for (unsigned seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    std::string rows = "project_id;cost\n";
    std::vector<std::size_t> costs;
    for (unsigned k = 0; k < projects; ++k) {
      rows += fmt::format("{};{}\n", k, costs.emplace_back(2 + random.below(6)));
    }
    std::string votes = "voter_id;vote;weight\n";
    std::vector<std::pair<std::size_t, std::size_t>> ballots;  // a set of projects, and a weight
    for (unsigned voter = 0; voter < 25; ++voter) {
      const std::size_t one = random.below(projects);
      const std::size_t other = random.below(projects);
      ballots.emplace_back((1U << one) | (1U << other), 1 + random.below(3));
      votes += fmt::format("{};{},{};{}\n", voter, one, other, ballots.back().second);
    }
    std::size_t most = 0;
    for (unsigned chosen = 0; chosen < 1U << projects; ++chosen) {
      std::size_t cost = 0;
      std::size_t covered = 0;
      for (unsigned k = 0; k < projects; ++k) cost += ((chosen >> k) & 1U) * costs[k];
      for (const auto& [ballot, weight] : ballots) covered += (ballot & chosen) != 0 ? weight : 0;
      if (cost <= 10) most = std::max(most, covered);
    }
    CHECK(optimum_of(read_as("pabulib, reward: coverage", election("approval", votes, rows))) ==
          static_cast<double>(most));
  }
}

TEST_CASE("a project with no points covers nobody") {
  const std::string text = election("scoring", "vote;points\na,b;0,2\na;-1\n");
  CHECK(optimum_of(read_as("pabulib, reward: coverage", text)) == 1);
  check_unreadable("pabulib, reward: coverage", election("approval", "vote\n"), "no ballot");
}

TEST_CASE("a faulty election file is refused at its line") {
  const auto check = [](const std::string& text, const std::string& message) {
    check_unreadable("pabulib", text, "data.txt:" + message);
  };
  const auto check_projects = [&](const std::string& rows, const std::string& message) {
    check(election("approval", "vote\n", "project_id;cost\n" + rows), message);
  };
  check("id,size\n", "1: found 'id,size', expected the line META");
  check("META\nkey;value\nvote_type;approval\nPROJECTS\n", "4: META ends, and has no budget");
  check(election("plurality", ""), "4: found 'plurality', expected the vote_type approval");
  check(election("approval\nbudget;3", ""), "5: found 'budget', expected a key that META has not");
  check(election("approval", ""), "10: found the end of the file, expected the names of the col");
  check(election("approval", "", "project_id,cost\n"), "6: PROJECTS has no column project_id");
  check_projects("a;1\na;2\n", "8: found 'a', expected a project_id that no earlier");
  check_projects("a;-1\n", "7: found '-1', expected a cost: a number at least 0");
  check_projects("a;250,000\n", "7: found '250,000', expected a cost with no mark between");
  check_projects("a;1;x\n", "7: found 3 cells, expected 2");
  check_projects("\"a;1\n", "7: a quote is never closed");
  check(election("approval", "vote\na,z\n"), "12: found 'z', expected a project_id");
  check(election("cumulative", "vote\na\n"), "11: VOTES has no column points");
  check(election("scoring", "vote;points\na,b;1\n"), "12: the lists vote and points differ");
  check(election("approval\nnum_votes;2", "vote\na\n"),
        "13: num_votes is 2, but the votes number 1");
  check(election("approval", "vote\na\nMETA\n"), "13: found 'META', expected a vote");
}

}  // namespace
}  // namespace normpack::test
