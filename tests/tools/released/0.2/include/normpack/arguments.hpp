#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "normpack/component.hpp"
#include "normpack/table.hpp"
#include "normpack/value.hpp"

namespace normpack {

struct Problem;

// A slot whose component works on problems that its owner derives while solving. It holds all that
// it needs, so it may outlive the arguments and the registry.
template <class Interface>
struct DerivedSlot {
  // Made for the sample problem, to read its factor from.
  std::shared_ptr<const Interface> sample;
  // Makes the same choice, with the same parameters, for another problem.
  std::function<std::shared_ptr<const Interface>(const Problem&)> make_for;
};

struct TextFile {
  std::string path;  // for messages
  std::string text;  // in UTF-8 with LF line ends, and unpacked if it was gzip
};

// How many entries a norm will see, zeros included.
struct EntryCount {
  std::size_t most = std::numeric_limits<std::size_t>::max();
  bool is_fixed = false;  // whether it is always that many, as with machines or groups
};

// What a factory receives: its declared parameters, validated and with defaults filled in. Valid
// only during the call.
class Arguments {
 public:
  struct State;
  explicit Arguments(const State& state) : state_(&state) {}

  [[nodiscard]] bool has(std::string_view name) const;
  [[nodiscard]] double number(std::string_view name) const;
  [[nodiscard]] std::int64_t integer(std::string_view name) const;
  [[nodiscard]] std::string text(std::string_view name) const;  // of a choice too
  [[nodiscard]] std::vector<double> numbers(std::string_view name) const;
  [[nodiscard]] Table table(std::string_view name) const;
  // The file that a text parameter names, relative to the config.
  [[nodiscard]] TextFile file(std::string_view name) const;
  [[nodiscard]] const Value& value(std::string_view name) const;  // as it was written

  // Of a component or a slot.
  template <class Interface>
  [[nodiscard]] std::shared_ptr<const Interface> component(std::string_view name) const {
    return components<Interface>(name).front();
  }

  template <class Interface>
  [[nodiscard]] std::vector<std::shared_ptr<const Interface>> components(
      std::string_view name) const {
    std::vector<std::shared_ptr<const Interface>> made;
    for (const auto& part : make_all(name, Interface::kind)) {
      made.push_back(std::static_pointer_cast<const Interface>(part));
    }
    return made;
  }

  // Of a component that is to see `problem`: how a problem type makes its system.
  template <class Interface>
  [[nodiscard]] std::shared_ptr<const Interface> component_for(std::string_view name,
                                                               const Problem& problem) const {
    return std::static_pointer_cast<const Interface>(make_for(name, Interface::kind, problem));
  }

  // Of a component that is written inside a parameter of type `any`. An empty value asks for the
  // default, as a slot does.
  template <class Interface>
  [[nodiscard]] std::shared_ptr<const Interface> component_from(const Value& written,
                                                                const Problem& problem) const {
    return std::static_pointer_cast<const Interface>(make_from(written, Interface::kind, problem));
  }

  // Of a slot. Left empty, it takes the best oracle whose work is at most `most_work`, or null.
  template <class Interface>
  [[nodiscard]] std::shared_ptr<const Interface> quick_oracle(std::string_view name,
                                                              double most_work) const {
    if (has(name)) return component<Interface>(name);
    return std::static_pointer_cast<const Interface>(best_oracle(name, Interface::kind, most_work));
  }

  // Of a slot. It is validated, and its default chosen, against `sample`, which must be of the same
  // form as the problems that it will be made for.
  template <class Interface>
  [[nodiscard]] DerivedSlot<Interface> derived_slot(std::string_view name,
                                                    const Problem& sample) const {
    DerivedSlot<Component> slot = any_derived_slot(name, Interface::kind, sample);
    return {std::static_pointer_cast<const Interface>(slot.sample),
            [make_for = std::move(slot.make_for)](const Problem& derived) {
              return std::static_pointer_cast<const Interface>(make_for(derived));
            }};
  }

  // The problem that the component is for. Algorithms and oracles see all of it; rewards and
  // systems see its items. Do not keep the reference.
  [[nodiscard]] const Problem& problem() const;

  // Declares that this algorithm or oracle honours the views of budgets; see view.hpp. Until then,
  // `problem()` refuses a problem that has one, and names the key in the way.
  void accept_views() const;
  // The same for rules; see rule.hpp. The refusal names the first.
  void accept_rules() const;
  // The same for an objective to minimise; see objective.hpp. It implies rules, so accept those
  // too.
  void accept_objective() const;

  // For a norm. A config makes a norm that asks twice: first with a stand-in, before its tables are
  // read.
  [[nodiscard]] EntryCount entry_count() const;

  // A factory that takes long calls this about once a millisecond. It throws a RunError once the
  // time limit has passed or the user has given up.
  void throw_if_stopped() const;

  // For a parameter that is valid, but cannot mean what it seems to. It becomes a note in results.
  void warn(std::string_view name, const std::string& message) const;
  // Throws an InputError at the parameter, for a fault that its declaration cannot express.
  [[noreturn]] void reject(std::string_view name, const std::string& message) const;
  // Throws Unsuitable at the component. The reason completes "<name> cannot serve this problem: ".
  [[noreturn]] void refuse(const std::string& reason) const;

 private:
  [[nodiscard]] std::vector<std::shared_ptr<const Component>> make_all(std::string_view name,
                                                                       std::string_view kind) const;
  [[nodiscard]] std::shared_ptr<const Component> make_for(std::string_view name,
                                                          std::string_view kind,
                                                          const Problem& problem) const;
  [[nodiscard]] std::shared_ptr<const Component> make_from(const Value& written,
                                                           std::string_view kind,
                                                           const Problem& problem) const;
  [[nodiscard]] std::shared_ptr<const Component> best_oracle(std::string_view name,
                                                             std::string_view kind,
                                                             double most_work) const;
  [[nodiscard]] DerivedSlot<Component> any_derived_slot(std::string_view name,
                                                        std::string_view kind,
                                                        const Problem& sample) const;

  const State* state_;
};

}  // namespace normpack
