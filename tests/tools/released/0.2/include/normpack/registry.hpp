#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "normpack/arguments.hpp"
#include "normpack/component.hpp"
#include "normpack/description.hpp"
#include "normpack/stop.hpp"
#include "normpack/table.hpp"
#include "normpack/value.hpp"

namespace normpack {

// The surroundings in which a component is made.
struct Context {
  const Problem* problem = nullptr;
  std::string folder = {};                         // relative paths start here
  std::vector<std::string>* files_read = nullptr;  // if set, gains the path of each
  Stop stop = {};                                  // ends reading, with a RunError
  const NamedTables* tables = nullptr;             // which stand in for the files of those names
};

// Every component that a config can name, by kind and name. Several threads may share one for as
// long as nothing is added to it; a copy is independent.
class Registry {
 public:
  struct State;
  struct Entry {
    std::string kind;
    Description description;
    std::string library;  // its path, "built in", or "this program"
    std::function<std::shared_ptr<Component>(const Arguments&)> factory;
  };

  Registry();  // holds the framework's own problem types and algorithms
  Registry(const Registry& other);
  Registry& operator=(const Registry&) = delete;
  Registry(Registry&& other) noexcept;
  Registry& operator=(Registry&& other) noexcept;
  ~Registry();

  // A name that its kind has already is an InputError.
  template <class Interface>
  void add(Description description,
           std::function<std::shared_ptr<Interface>(const Arguments&)> factory) {
    add_entry(Interface::kind, std::move(description), std::move(factory));
  }

  // Loads a plugin library, or each one in a folder. Libraries stay until the process ends.
  void load(const std::string& path);
  // Loads the plugins that came with the framework, then those on NORMPACK_PLUGIN_PATH.
  void load_standard_plugins();

  // Sorted by kind and name. A topic keeps those of that kind or name, and is an InputError if
  // there are none.
  [[nodiscard]] std::vector<const Entry*> entries(std::string_view topic = {}) const;

  // Makes a component from a bare name or a map with `type`. An empty value asks for the default,
  // as a slot does.
  template <class Interface>
  [[nodiscard]] std::shared_ptr<Interface> make(const Value& value,
                                                const Context& context = {}) const {
    return std::static_pointer_cast<Interface>(make_any(Interface::kind, value, context));
  }

 private:
  [[nodiscard]] std::shared_ptr<Component> make_any(std::string_view kind, const Value& value,
                                                    const Context& context) const;
  void add_entry(std::string_view kind, Description description,
                 std::function<std::shared_ptr<Component>(const Arguments&)> factory);

  std::unique_ptr<State> state_;
};

}  // namespace normpack
