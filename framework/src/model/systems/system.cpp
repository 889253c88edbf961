#include "normpack/system.hpp"

#include <algorithm>
#include <numeric>

namespace normpack {
namespace {

class TestedState final : public SystemState {
 public:
  explicit TestedState(const IndependenceSystem& system) : system_(&system) {}

  bool can_add(Index item) override {
    members_.push_back(item);
    const bool independent = system_->is_independent(members_);
    members_.pop_back();
    return independent;
  }

  void add(Index item) override { members_.push_back(item); }
  void remove(Index item) override { std::erase(members_, item); }

  // The shortest prefix of the members that is dependent with those found ends in another blocker.
  std::vector<Index> blockers(Index item) override {
    std::vector<Index> found = {item};
    std::vector<Index> tested;
    for (std::size_t enough = members_.size(); system_->is_independent(found) && enough > 0;) {
      for (std::size_t too_few = 0; enough - too_few > 1;) {
        const std::size_t length = std::midpoint(too_few, enough);
        tested.assign(members_.begin(), members_.begin() + static_cast<std::ptrdiff_t>(length));
        tested.insert(tested.end(), found.begin(), found.end());
        (system_->is_independent(tested) ? too_few : enough) = length;
      }
      found.push_back(members_[--enough]);
    }
    found.erase(found.begin());
    return found;
  }

 private:
  const IndependenceSystem* system_;
  std::vector<Index> members_;
};

}  // namespace

std::unique_ptr<SystemState> make_state(const IndependenceSystem& system) {
  if (const auto* own = system.capability<IncrementalSystem>()) return own->empty_state();
  return std::make_unique<TestedState>(system);
}

std::vector<std::shared_ptr<const IndependenceSystem>> parts_of(
    const std::shared_ptr<const IndependenceSystem>& system) {
  if (!system) return {};
  const auto* intersection = system->capability<IntersectionOfParts>();
  if (intersection == nullptr) return {system};
  std::vector<std::shared_ptr<const IndependenceSystem>> parts;
  for (const auto& part : intersection->parts()) {
    const auto inner = parts_of(part);
    parts.insert(parts.end(), inner.begin(), inner.end());
  }
  return parts;
}

}  // namespace normpack
