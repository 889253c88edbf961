#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/system.hpp"

namespace normpack {

// A machine or a facility. Its load is the total size of its jobs divided by its speed.
struct Machine {
  std::string id;
  double speed = 1;  // finite and positive
  // The items that are its options, rising. Empty if the fleet takes any job anywhere.
  std::vector<Index> options = {};
  // Which options it may hold together, by their positions in `options`; null for any.
  std::shared_ptr<const IndependenceSystem> system = {};
};

// An allowed pair of a job and a machine.
struct Option {
  Index job = 0;
  Index machine = 0;
  Index position = 0;  // in the machine's options
};

// The machines of a problem whose norms see loads. Each job runs on at most one of them.
struct Fleet {
  std::vector<Machine> machines;
  std::size_t most_used = 0;  // machines that may hold a job; their number if all may
  std::vector<std::string> job_ids;

  // If set, each item is a job that may go on any machine, and there are no options or systems.
  // Otherwise each item is an option, and has its job's id.
  bool takes_any_job = false;
  std::vector<Option> options;  // by item

  // What messages and results call them.
  std::string job_word = "job";
  std::string machine_word = "machine";

  [[nodiscard]] Index job_of(Index item) const { return takes_any_job ? item : options[item].job; }
};

}  // namespace normpack
