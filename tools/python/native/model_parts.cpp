// Norms, systems and rewards that are written in Python.
#include <algorithm>

#include "components.hpp"
#include "normpack/problem.hpp"

namespace normpack::python {
namespace {

class PythonNorm final : public Norm, public NormValue {
 public:
  PythonNorm(const PythonPart& part, const Arguments& /*arguments*/)
      : call_(part.call), is_true_norm_(part.promise > 0) {}

  [[nodiscard]] double value(Entries entries) const override {
    return entries.empty() ? 0 : call_.ask<double>(copy_of(entries));
  }
  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return value(entries) <= limit;
  }
  [[nodiscard]] bool is_true_norm() const override { return is_true_norm_; }

 private:
  PythonCall call_;
  bool is_true_norm_;
};

// Asks about sets by their ids, which mean the same in a part of a problem as in the whole.
class CallOnIds {
 public:
  CallOnIds(const PythonPart& part, const Arguments& arguments)
      : call_(part.call), ids_(arguments.problem().ids) {}

  template <class Answer>
  [[nodiscard]] Answer ask(std::span<const Index> items) const {
    std::vector<std::string_view> ids;
    ids.reserve(items.size());
    for (const Index item : items) ids.emplace_back(ids_.at(item));
    return call_.ask<Answer>(ids);
  }

 private:
  PythonCall call_;
  std::vector<std::string> ids_;
};

class PythonSystem final : public IndependenceSystem {
 public:
  // No set has more items than there are, so that number is always a true k.
  PythonSystem(const PythonPart& part, const Arguments& arguments)
      : call_(part, arguments), k_(std::max<std::size_t>(1, arguments.problem().ids.size())) {
    if (part.promise > 0)
      k_ = static_cast<std::size_t>(std::min(part.promise, static_cast<double>(k_)));
  }

  [[nodiscard]] bool is_independent(std::span<const Index> items) const override {
    return items.empty() || call_.ask<bool>(items);
  }
  [[nodiscard]] std::size_t k() const override { return k_; }

 private:
  CallOnIds call_;
  std::size_t k_;
};

class PythonReward final : public Reward {
 public:
  PythonReward(const PythonPart& part, const Arguments& arguments) : call_(part, arguments) {}

  [[nodiscard]] double value(std::span<const Index> items) const override {
    return items.empty() ? 0 : call_.ask<double>(items);
  }

 private:
  CallOnIds call_;
};

}  // namespace

void add_model_part(Registry& registry, const PythonPart& part) {
  add_if_of_kind<Norm, PythonNorm>(registry, part);
  add_if_of_kind<IndependenceSystem, PythonSystem>(registry, part);
  add_if_of_kind<Reward, PythonReward>(registry, part);
}

}  // namespace normpack::python
