#pragma once

#include <string>

// What the writer and the reader of JSON results share.
namespace normpack::api {

inline constexpr int format_version = 1;

template <class AnyJson>
std::string compact(const AnyJson& value) {
  return value.dump(-1, ' ', false, AnyJson::error_handler_t::replace);
}

}  // namespace normpack::api
