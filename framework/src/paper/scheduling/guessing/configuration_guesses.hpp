#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "paper/scheduling/steps/configurations.hpp"
#include "paper/search/guess_tree.hpp"

namespace normpack::paper::ptas {

// Enumerates how often each configuration is used, in all classes of machines. There are too many
// configurations to list, so a stage adds one use: its class, a type for each place on the machine
// (counted from 1, with 0 for none), and its count. Successive rows fall in lexicographic order.
class ConfigurationGuesses {
 public:
  // Writes each guess to `uses` and calls `attempt`, which says whether it may be extended. The
  // tree and `uses` must outlive it.
  ConfigurationGuesses(GuessTree& tree, std::vector<ConfigurationUse>& uses,
                       std::function<bool()> attempt);

  // Pushes all guesses but the empty one.
  void begin(std::vector<LargeJobs> classes);

 private:
  void push_use_below(const std::vector<std::size_t>& previous);
  [[nodiscard]] std::optional<std::size_t> highest_type(Choices row, std::size_t most) const;
  [[nodiscard]] std::optional<std::size_t> highest_count(Choices row, std::size_t most) const;
  // How many more machines the jobs that are left could fill this way.
  [[nodiscard]] std::size_t copies_left(const ConfigurationUse& wanted) const;

  GuessTree* tree_;
  std::vector<ConfigurationUse>* uses_;
  std::function<bool()> attempt_;
  std::vector<LargeJobs> classes_;
  std::size_t places_ = 0;  // the most jobs in a configuration
};

}  // namespace normpack::paper::ptas
