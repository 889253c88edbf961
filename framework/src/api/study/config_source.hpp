#pragma once

#include <cstddef>
#include <string>

#include "normpack/study_inputs.hpp"

namespace normpack::api {

// What a study makes its configs from. Both arguments must outlive it; threads may share it.
class ConfigSource {
 public:
  ConfigSource(const Registry& registry, const StudyInputs& inputs);

  [[nodiscard]] const Registry& registry() const { return *registry_; }
  // From memory, or else from the file of that name. `own` is a copy of the registry.
  [[nodiscard]] Config read(Registry& own, const std::string& name, ConfigOptions options) const;
  // Of the inputs in memory, as a fingerprint covers the files; 0 if there are none.
  [[nodiscard]] std::size_t hash() const { return hash_; }

 private:
  const Registry* registry_;
  const StudyInputs* inputs_;
  std::size_t hash_ = 0;
};

}  // namespace normpack::api
