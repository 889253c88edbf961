#pragma once

#include <memory>
#include <string>

#include "normpack/registry.hpp"

namespace normpack::host {

// "the norm 'mine' (/opt/libmine.so)"
[[nodiscard]] std::string label_of(const Registry::Entry& entry);

// A stand-in for a component that normpack's own tests do not vouch for. It turns an exception or
// an impossible answer into a RunError that names the component, before anything is built on it.
// `problem` is the one that the factory saw, if any. A kind of a plugin's own comes back as it is.
[[nodiscard]] std::shared_ptr<Component> guarded(std::shared_ptr<Component> component,
                                                 const Registry::Entry& entry,
                                                 const Problem* problem);

}  // namespace normpack::host
