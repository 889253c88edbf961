#include "paper/scheduling/guessing/configuration_guesses.hpp"

#include <algorithm>
#include <utility>

namespace normpack::paper::ptas {
namespace {

// Of a row without its count.
ConfigurationUse use_in(Choices row) {
  ConfigurationUse use{.machine_class = row[0], .configuration = {}};
  for (const std::size_t type : row.subspan(1)) {
    if (type > 0) use.configuration.push_back(type - 1);
  }
  return use;
}

}  // namespace

ConfigurationGuesses::ConfigurationGuesses(GuessTree& tree, std::vector<ConfigurationUse>& uses,
                                           std::function<bool()> attempt)
    : tree_(&tree), uses_(&uses), attempt_(std::move(attempt)) {}

void ConfigurationGuesses::begin(std::vector<LargeJobs> classes) {
  classes_ = std::move(classes);
  uses_->clear();
  places_ = 0;
  for (const LargeJobs& large : classes_) {
    if (large.types.empty()) continue;
    places_ = std::max(places_, static_cast<std::size_t>(large.capacity / large.types.back().size));
  }
  if (places_ > 0) push_use_below({});
}

void ConfigurationGuesses::push_use_below(const std::vector<std::size_t>& previous) {
  const std::size_t earlier_uses = uses_->size();
  const auto highest = [this, previous, earlier_uses](
                           Choices row, std::size_t most) -> std::optional<std::size_t> {
    uses_->resize(earlier_uses);
    if (!previous.empty() && std::equal(row.begin(), row.end(), previous.begin())) {
      if (row.size() > places_) return std::nullopt;
      most = std::min(most, previous[row.size()]);
    }
    if (row.empty()) return std::min(most, classes_.size() - 1);
    return row.size() <= places_ ? highest_type(row, most) : highest_count(row, most);
  };
  const auto finish = [this](Choices row) {
    const Choices without_count = row.first(places_ + 1);
    uses_->push_back(use_in(without_count));
    uses_->back().machines = row.back();
    if (attempt_()) push_use_below({without_count.begin(), without_count.end()});
  };
  tree_->push({.length = places_ + 2, .highest = highest, .finish = finish});
}

std::optional<std::size_t> ConfigurationGuesses::highest_type(Choices row, std::size_t most) const {
  ConfigurationUse use = use_in(row);
  const LargeJobs& large = classes_[use.machine_class];
  double room = large.capacity;
  for (const std::size_t type : use.configuration) room -= large.types[type].size;

  const bool is_first = row.size() == 1;
  use.configuration.push_back(0);
  // Lower types are larger, so the first one that is too large ends the search.
  for (std::size_t type = std::min(most, is_first ? large.types.size() : row.back());
       type > 0 && large.types[type - 1].size <= room; --type) {
    use.configuration.back() = type - 1;
    if (copies_left(use) > 0) return type;
  }
  return is_first ? std::nullopt : std::optional<std::size_t>(0);
}

std::optional<std::size_t> ConfigurationGuesses::highest_count(Choices row,
                                                               std::size_t most) const {
  const ConfigurationUse use = use_in(row);
  const std::size_t count =
      classes_[use.machine_class].guessed_uses(use.configuration, std::min(most, copies_left(use)));
  return count > 0 ? std::optional(count) : std::nullopt;
}

std::size_t ConfigurationGuesses::copies_left(const ConfigurationUse& wanted) const {
  const auto jobs_of = [](const ConfigurationUse& use, std::size_t type) {
    return static_cast<std::size_t>(std::ranges::count(use.configuration, type));
  };
  const LargeJobs& large = classes_[wanted.machine_class];
  std::size_t copies = large.machines;
  for (const std::size_t type : wanted.configuration) {
    std::size_t machines = large.machines;
    std::size_t jobs = large.types[type].ranks.size();
    for (const ConfigurationUse& use : *uses_) {
      if (use.machine_class != wanted.machine_class) continue;
      machines -= use.machines;
      jobs -= use.machines * jobs_of(use, type);
    }
    copies = std::min({copies, machines, jobs / std::max<std::size_t>(1, jobs_of(wanted, type))});
  }
  return copies;
}

}  // namespace normpack::paper::ptas
