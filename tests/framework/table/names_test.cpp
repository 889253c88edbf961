#include <doctest/doctest.h>

#include <map>

#include "normpack/toolkit/groups.hpp"
#include "support/random_source.hpp"

namespace normpack::test {
namespace {

TEST_CASE("names get the numbers that a map would give them, singly or in a list") {
  for (unsigned seed = 0; seed < 50; ++seed) {
    CAPTURE(seed);
    RandomSource random(seed);
    std::vector<std::string> texts(static_cast<std::size_t>(random.integer(0, 2000)));
    std::map<std::string, Index> known;
    std::vector<Index> expected;
    for (std::string& text : texts) {
      text.resize(static_cast<std::size_t>(random.integer(0, 11)));
      for (char& byte : text) byte = random.integer(0, 1) == 0 ? '\0' : '\xE9';
      expected.push_back(known.try_emplace(text, known.size()).first->second);
    }

    normpack::Names singly;
    for (std::size_t k = 0; k < texts.size(); ++k) REQUIRE(singly.number(texts[k]) == expected[k]);
    normpack::Names listed;
    CHECK(listed.numbers(std::vector<std::string_view>(texts.begin(), texts.end())) == expected);
    CHECK(listed.all() == singly.all());
    CHECK(listed.count() == known.size());
  }
}

}  // namespace
}  // namespace normpack::test
