#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "normpack/parameter.hpp"

namespace normpack {

// The problems that an algorithm or a reward is written for. An algorithm is never given another.
enum class Scope : std::uint8_t { selections, fleets, both };

// One way to make a component, on which `normpack test-plugin` tries its contract.
struct Sample {
  std::string parameters = {};  // a YAML map, such as "{p: 3}"
  // For a component that reads the items' columns or names their ids: at most ten items, as a YAML
  // list of rows. Left empty, the items are made up.
  std::string items = {};
};

// What `normpack list` shows of a component, and what its config is checked against.
struct Description {
  std::string name;
  std::string help;
  std::vector<Parameter> parameters = {};
  std::string guarantee = {};       // in words: a factor, or whether it is a true norm
  int priority = 0;                 // breaks ties between defaults; the highest wins
  Scope scope = Scope::selections;  // a reward for selections sees a fleet's jobs as items
  // The parts of other algorithms that this one may play by default; see Parameter::role.
  std::vector<std::string> roles = {};
  // Whether its factory and const methods may be called from several threads at once. If not, a run
  // that has it uses one thread, and calls from different runs take turns.
  bool thread_safe = false;
  std::vector<Sample> samples = {};  // needed if a parameter is required
};

}  // namespace normpack
