#pragma once

#include <string_view>
#include <vector>

#include "host/registry/wiring.hpp"
#include "model/well_formed.hpp"
#include "normpack/arguments.hpp"
#include "normpack/parameter.hpp"
#include "normpack/value.hpp"

namespace normpack {

// A map that has been validated against its parameters. All that it is given must outlive it.
struct Arguments::State {
  // `owner` is the component's name, or empty for a section of the config.
  State(const host::Wiring& maker, const Value& map, const std::vector<Parameter>& declared,
        std::string_view owner = {});

  [[nodiscard]] std::size_t index_of(std::string_view name) const;
  // As written, or else the default, or else an empty value.
  [[nodiscard]] const Value& value(std::size_t index) const;
  // A map of those that are not empty.
  [[nodiscard]] Value filled_in() const;
  // Records what was made from one of the values, or from a part of one.
  void keep(const Value& written, host::Record made) const;
  // Refuses a problem with views, rules or an objective, unless the component has accepted them or
  // need not know.
  void require_accepted() const;

  const host::Wiring* wiring;
  const Value* given;
  const std::vector<Parameter>* parameters;
  std::string_view component;
  std::vector<Value> defaults;  // one for each parameter
  host::Record* record = nullptr;
  mutable model::Accepted accepted = model::Accepted::all(true);
};

}  // namespace normpack
