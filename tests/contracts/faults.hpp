#pragma once

#include <functional>
#include <initializer_list>
#include <memory>
#include <string>
#include <utility>

#include "contracts/contracts.hpp"
#include "support/instances.hpp"
#include "support/messages.hpp"

// Each faulty component of these tests is a sound one with a single fault, which is named by a
// word.
namespace normpack::test {

// What the kit says of the component that the factory makes.
template <class Interface>
std::string verdict_of(std::function<std::shared_ptr<Interface>(const Arguments&)> factory,
                       Description description = {.name = "suspect", .help = ""}) {
  Registry own = registry();
  own.add<Interface>(std::move(description), std::move(factory));
  return contracts::in_words(contracts::try_contract(own, *own.entries("suspect").front()));
}

// For a class that is made from the name of its fault. "none" gives a sound one.
struct Fault {
  std::string name;
  std::string words;  // that the verdict must hold
};

template <class Interface, class Faulty>
void check_faults(std::initializer_list<Fault> faults,
                  const Description& description = {.name = "suspect", .help = ""}) {
  const auto verdict = [&](const std::string& name) {
    return verdict_of<Interface>(
        [&](const Arguments& arguments) { return std::make_shared<Faulty>(name, arguments); },
        description);
  };
  check_contains(verdict("none"), "ok, ");
  for (const Fault& fault : faults) {
    const std::string text = fault.name + " " + verdict(fault.name);
    check_contains(text, "FAILED");
    check_contains(text, fault.words);
  }
}

// The base of those classes.
class WithFault {
 public:
  WithFault(std::string name, const Arguments& /*arguments*/) : name_(std::move(name)) {}

  [[nodiscard]] bool has(std::string_view fault) const { return name_ == fault; }
  // 1 if it has the fault, and otherwise 0.
  [[nodiscard]] unsigned slip(std::string_view fault) const { return has(fault) ? 1 : 0; }

 private:
  std::string name_;
};

}  // namespace normpack::test
