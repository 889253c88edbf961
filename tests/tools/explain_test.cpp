#include <doctest/doctest.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

nlohmann::json result_of(const Workspace& user, const std::string& arguments) {
  const Outcome outcome = user.run("solve -q -o - " + arguments);
  INFO(arguments, "\n", outcome.err);
  // Under rules, so short a run may end with no solution yet.
  REQUIRE((outcome.status == 0 || outcome.out.find("no_solution") != std::string::npos));
  return nlohmann::json::parse(outcome.out);
}

std::vector<std::string> quoted_example_paths() {
  std::vector<std::string> paths;
  for (const auto& file :
       std::filesystem::recursive_directory_iterator(source_folder() + "/configs")) {
    if (file.path().extension() == ".yaml") paths.push_back("'" + file.path().string() + "'");
  }
  REQUIRE(paths.size() > 10);
  return paths;
}

// By another implementation of JSON Schema, which checks the schema itself as well.
Outcome validated(const Workspace& user, const std::string& instances) {
  Workspace validator;
  validator.program = "/usr/bin/python3 -m jsonschema";
  return validator.run(instances + " '" + user.path("schema.json") + "'");
}

TEST_CASE("explain shows defaults, factors, libraries and the guarantee") {
  const Workspace user;
  const std::string explain =
      "explain c.yaml --set problem.type=independent_set --set 'problem.system={type: uniform, "
      "rank: 2}' --set solver.algorithm=bucket_greedy --set solver.epsilon=0.5";
  user.expect(explain, 0, "time_limit: 10\n");
  user.expect(explain, 0, "norm: sum  # norm, libnormpack_norms.so\n");
  user.expect(explain, 0, "  # extension by default, factor 2, libnormpack_extensions.so\n");
  user.expect(explain, 0, "algorithm: bucket_greedy, factor 2 (1 + epsilon) = 3\n");
  user.expect(explain, 0, "optimum <= 3 x reward.");
  user.expect("explain c.yaml", 0, "no factor is promised in advance");
}

TEST_CASE("an explanation is a config with the same wiring") {
  const Workspace user;
  for (const std::string& example : quoted_example_paths()) {
    const std::string at_once = " --set solver.time_limit=0.01";
    user.write("explained.yaml", user.run("explain " + example).out);
    CHECK(result_of(user, "explained.yaml" + at_once)["config"] ==
          result_of(user, example + at_once)["config"]);
  }
}

TEST_CASE("an explanation keeps odd text as it is") {
  const Workspace user;
  const std::string items =
      R"(--set 'problem.items=[{id: "null", size: 1, reward: 1}, {id: "007", size: 1, reward: 1},)"
      R"( {id: "a: #b\e\n", size: 1, reward: 1}]')";
  user.write("explained.yaml", user.run("explain c.yaml " + items).out);
  CHECK(result_of(user, "explained.yaml")["selected"] ==
        nlohmann::json::array({"null", "007", "a: #b\x1b\n"}));
}

TEST_CASE("a result records its wiring, and solving it repeats the run from any folder") {
  const Workspace user;
  user.add_third_party();
  const nlohmann::json first =
      result_of(user, "c.yaml --set budgets.1.norm=twice_max --set solver.seed=7");
  CHECK(first["solver"]["seed"] == 7);
  CHECK("normpack " + first["version"].get<std::string>() + "\n" == user.run("--version").out);
  check_contains(first["wiring"].dump(), user.path("libmine.so"));

  const Workspace elsewhere;
  elsewhere.write("items.csv", "id,size,reward\n");
  elsewhere.write("r.json", user.run("solve c.yaml -o - --set budgets.1.norm=twice_max "
                                     "--set solver.seed=7")
                                .out);
  const nlohmann::json again = result_of(elsewhere, "r.json");
  for (const char* key : {"selected", "reward", "upper_bound", "counts", "config"}) {
    CHECK(again[key] == first[key]);
  }
}

TEST_CASE("the schema accepts every example, and knows a config's plugins") {
  const Workspace user;
  user.add_third_party();
  CHECK(user.run("schema").out.find("twice_max") == std::string::npos);
  user.write("schema.json", user.run("schema c.yaml").out);

  std::vector<std::string> configs = quoted_example_paths();
  configs.emplace_back("c.yaml --set budgets.0.norm=twice_max");
  std::string instances;
  for (std::size_t i = 0; i < configs.size(); ++i) {
    const std::string name = std::to_string(i) + ".json";
    user.write(name,
               result_of(user, configs[i] + " --set solver.time_limit=0.01")["config"].dump());
    instances += " -i '" + user.path(name) + "'";
  }
  const Outcome outcome = validated(user, instances);
  INFO(outcome.err);
  CHECK(outcome.status == 0);
}

TEST_CASE("the schema refuses what the command would") {
  const Workspace user;
  user.write("schema.json", user.run("schema").out);
  const auto status_with = [&](const std::string& norm) {
    user.write("c.json", R"({"problem": {"type": "knapsack", "items": "items.csv"},
                             "budgets": [{"limit": 1, "norm": )" +
                             norm + "}]}");
    return validated(user, "-i '" + user.path("c.json") + "'").status;
  };
  CHECK(status_with(R"({"type": "lp", "p": 2})") == 0);
  for (const char* norm : {R"("summ")", R"("lp")", R"({"type": "lp", "p": 0.5})",
                           R"({"type": "lp", "p": 2, "q": 2})"}) {
    CHECK(status_with(norm) == 1);
  }
}

}  // namespace
}  // namespace normpack::test
