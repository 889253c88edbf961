#include <doctest/doctest.h>

#include <filesystem>
#include <string>

#include "support/messages.hpp"
#include "tools/workspace.hpp"

namespace normpack::test {
namespace {

TEST_CASE("a result records each table's hash, and solve and check name a table that has changed") {
  const Workspace user;
  user.write("bans.csv", "item,needs\nb,b\n");
  const std::string rule = " --set 'rules=[{type: needs, pairs: bans.csv}]'";
  user.expect("solve c.yaml -q -o r.json --checkpoint best.json" + rule, 0, "optimal");
  for (const char* file : {"r.json", "best.json"}) {
    check_contains(user.read(file), R"([{"file":"items.csv","bytes":38,"crc32":"b7d6acef"},)"
                                    R"({"file":"bans.csv","bytes":15,)");
  }
  CHECK(user.run("solve r.json -q").err.empty());
  CHECK(user.run("check c.yaml r.json" + rule).err.empty());

  user.write("items.csv", "id,size,reward\na,7,8\nb,4,5\n\"c, d\",5,7\n");
  const std::string change = "'items.csv' has changed since the result was written";
  const std::string warning = "normpack: warning: " + change + "\n";
  const Outcome again = user.run("solve r.json -q -o again.json");
  CHECK(again.status == 0);
  CHECK(again.err == warning);
  check_contains(user.read("again.json"), change);
  CHECK(user.run("check c.yaml r.json" + rule).err == warning);
  CHECK(user.run("check r.json r.json").err == warning);
  CHECK(user.run("solve again.json -q").err.empty());
  CHECK(user.run("solve c.yaml -q --start r.json").err.empty());

  std::filesystem::create_directory(user.path("moved"));
  for (const std::string file : {"items.csv", "bans.csv"}) {
    std::filesystem::rename(user.path(file), user.path("moved/" + file));
  }
  CHECK(user.run("solve r.json -q --set folder=moved").err == warning);
}

TEST_CASE("the hashes cover the files that plugins read") {
  const Workspace user;
  user.write("k.txt", "2 5\n3 4\n2 2\n");
  user.write("c.yaml", "problem: {type: pisinger, file: k.txt}\n");
  user.expect("solve c.yaml -q -o r.json", 0, "optimal");
  user.write("k.txt", "2 5\n3 4\n2 3\n");
  check_contains(user.run("solve r.json -q").err, "'k.txt' has changed");
}

TEST_CASE("malformed hashes are a clear error") {
  const Workspace user;
  user.write("r.json", R"({"selected": ["b"], "tables": [{"file": 3}]})");
  user.expect("check c.yaml r.json", 2, "file, bytes and crc32");
}

}  // namespace
}  // namespace normpack::test
