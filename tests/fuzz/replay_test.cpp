#include <doctest/doctest.h>

#include <filesystem>
#include <fstream>
#include <iterator>
#include <string>
#include <vector>

#include "fuzz/readers.hpp"

namespace normpack::test {
namespace {

void replay(const std::string& reader, int (*read)(const std::uint8_t*, std::size_t)) {
  std::size_t files = 0;
  for (const auto& entry : std::filesystem::directory_iterator("corpus/" + reader)) {
    std::ifstream file(entry.path(), std::ios::binary);
    const std::vector<std::uint8_t> bytes(std::istreambuf_iterator<char>(file), {});
    for (std::size_t size = 0; size <= bytes.size(); ++size) {
      INFO("the first ", size, " bytes of ", entry.path().string());
      CHECK_NOTHROW(read(bytes.data(), size));
    }
    ++files;
  }
  CHECK(files > 0);
}

TEST_CASE("each file of the corpus is read or refused, wherever it is cut") {
  replay("table", fuzz_table);
  replay("config", fuzz_config);
  replay("result", fuzz_result);
  replay("json", fuzz_json);
  replay("xlsx", fuzz_xlsx);
  replay("ods", fuzz_ods);
  replay("pabulib", fuzz_pabulib);
  replay("dimacs", fuzz_dimacs);
}

}  // namespace
}  // namespace normpack::test
