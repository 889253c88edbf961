#pragma once

#include <cstdlib>
#include <string>

namespace normpack::test {

inline unsigned from_environment(const char* name, unsigned usual) {
  const char* text = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): no thread sets one
  return text != nullptr ? static_cast<unsigned>(std::stoul(text)) : usual;
}

// A long run asks for other seeds, or more than usual, through the environment.
inline void for_seeds(unsigned usual_count, void (*check)(unsigned)) {
  const unsigned first = from_environment("NORMPACK_FIRST_SEED", 0);
  const unsigned count = from_environment("NORMPACK_SEED_COUNT", usual_count);
  for (unsigned seed = first; seed - first < count; ++seed) check(seed);
}

}  // namespace normpack::test
