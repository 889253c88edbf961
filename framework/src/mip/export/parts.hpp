#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>

#include "mip/export/named_model.hpp"
#include "normpack/run.hpp"

// What the exact models of selections and of fleets share.
namespace normpack::mip {

[[noreturn]] void refuse_export(const std::string& part, const std::string& reason);

// Counts coefficients before they are allocated, and refuses the part that makes them too many.
class TermCount {
 public:
  void add(std::size_t terms, const std::string& part);

 private:
  std::size_t total_ = 0;
};

// Column `first + k` says whether the system's item `items[k]` is chosen. `owner` names the system
// in a refusal.
void add_system_rows(LinearModel& model, const std::shared_ptr<const IndependenceSystem>& system,
                     std::span<const Index> items, Index first, const std::string& owner);

// Column k says whether `items[k]` is chosen. An additive reward is in the objective already.
void add_reward_rows(NamedModel& model, TermCount& count, const Problem& problem,
                     std::span<const Index> items);

}  // namespace normpack::mip
