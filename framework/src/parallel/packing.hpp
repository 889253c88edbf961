#pragma once

#include <cereal/archives/binary.hpp>
#include <cereal/types/common.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>
#include <string>
#include <utility>

// Ranks run one build on one kind of processor, so numbers travel as they lie in memory.
namespace normpack::parallel {

template <class... Parts>
[[nodiscard]] std::string pack_parts(const Parts&... parts) {
  std::ostringstream stream;
  cereal::BinaryOutputArchive{stream}(parts...);
  return std::move(stream).str();
}

template <class... Parts>
void unpack_parts(const std::string& bytes, Parts&... parts) {
  std::istringstream stream(bytes);
  cereal::BinaryInputArchive{stream}(parts...);
}

}  // namespace normpack::parallel
