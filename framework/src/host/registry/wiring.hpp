#pragma once

#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "host/registry/record.hpp"
#include "normpack/registry.hpp"

namespace normpack::host {

// The part that an algorithm plays in another. A slot that is no role has an empty name.
struct Role {
  std::string_view name;
  // The choices that are written for the owner, such as `order`. The algorithm takes over those
  // that it declares alike and does not set itself.
  std::vector<std::pair<const Parameter*, const Value*>> owner_choices = {};
};

struct Made {
  std::shared_ptr<Component> component;
  Record record = {};
};

// What a norm is told of its vector.
struct NormSetting {
  EntryCount entries;
  bool was_asked = false;
};

// Turns values into components: finds the named one or the best default, and runs its factory.
class Wiring {
 public:
  Wiring(const Registry& registry, const Context& context)
      : registry_(&registry), context_(&context) {}

  [[nodiscard]] Wiring within(const Context& other) const {
    Wiring moved = *this;  // what is on trial stays so, or a wrapper would try itself for ever
    moved.context_ = &other;
    return moved;
  }
  [[nodiscard]] const Registry& registry() const { return *registry_; }
  [[nodiscard]] const Context& context() const { return *context_; }

  [[nodiscard]] Made make(std::string_view kind, const Value& value,
                          std::string_view role = {}) const;
  // Checks the name and the keys alone, which needs no problem.
  void validate(std::string_view kind, const Value& value) const;
  // Throws Unsuitable if there is none.
  [[nodiscard]] Made best_default(std::string_view kind, const Location& where,
                                  double most_work = std::numeric_limits<double>::infinity()) const;
  // With the record of its sample.
  [[nodiscard]] std::pair<DerivedSlot<Component>, Record> derived_slot(std::string_view kind,
                                                                       const Value& value,
                                                                       const Problem& sample,
                                                                       const Role& role) const;

  // Either may be null.
  NormSetting* norm_setting = nullptr;
  std::vector<std::string>* warnings = nullptr;

 private:
  using Entry = Registry::Entry;
  struct Choice {
    const Entry* entry = nullptr;
    Made made;
  };

  [[nodiscard]] Choice choose_default(std::string_view kind, const Location& where,
                                      double most_work, std::string_view role = {}) const;
  [[nodiscard]] const Entry& named(std::string_view kind, const Value& value) const;
  [[nodiscard]] Made build(const Entry& entry, const Value& value) const;
  [[nodiscard]] Made build_under_rules(const Entry& entry, const Value& value) const;
  [[nodiscard]] Made run_factory(const Entry& entry, const Value& value) const;
  [[nodiscard]] Made try_out(const Entry& entry, const Location& where) const;
  [[nodiscard]] std::vector<const Entry*> candidates(std::string_view kind) const;
  [[nodiscard]] std::string alternatives(const Entry& refused, const Location& where,
                                         std::string_view role) const;

  const Registry* registry_;
  const Context* context_;
  bool ignores_budgets_ = false;        // inside a norm, a system or the like
  std::vector<const Entry*> on_trial_;  // so that no default is tried inside itself
};

}  // namespace normpack::host
