#pragma once

#include <cstdint>
#include <string_view>

namespace normpack {

// An item's row in its table, from 0.
using Index = std::uint32_t;

// Anything that a config can name. Each interface derives from this and names its `kind`.
//
// An interface asks for as little as the algorithms need. Speed comes from capabilities: further
// base classes, each with a `capability_name`, which a component may inherit as well.
class Component {
 public:
  virtual ~Component() = default;

  // The capability, or null if this component does not offer it.
  template <class Capability>
  [[nodiscard]] const Capability* capability() const {
    if (const auto* found = dynamic_cast<const Capability*>(this)) {
      return offers(Capability::capability_name) ? found : nullptr;
    }
    const Component* original = stands_in_for();
    return original != nullptr ? original->capability<Capability>() : nullptr;
  }

  // Lets a wrapper withhold an inherited capability that the component inside it lacks.
  [[nodiscard]] virtual bool offers(std::string_view /*capability_name*/) const { return true; }

 private:
  // For a wrapper that changes nothing: the component to ask for the capabilities that it lacks.
  [[nodiscard]] virtual const Component* stands_in_for() const { return nullptr; }
};

// The promise that optimum <= factor x answer.
struct Factor {
  double constant = 1;
  bool with_epsilon = false;  // the constant is multiplied by 1 + epsilon

  [[nodiscard]] double at(double epsilon) const {
    return with_epsilon ? constant * (1 + epsilon) : constant;
  }
};

}  // namespace normpack
