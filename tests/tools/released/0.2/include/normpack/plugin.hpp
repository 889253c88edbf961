#pragma once

#include "normpack/registry.hpp"

// Standard containers cross the boundary, so both sides must lay them out alike.
#if defined(_LIBCPP_VERSION)
#define NORMPACK_CXX_ABI "libc++"
#elif defined(_GLIBCXX_DEBUG)
#define NORMPACK_CXX_ABI "libstdc++-debug"
#elif _GLIBCXX_USE_CXX11_ABI
#define NORMPACK_CXX_ABI "libstdc++-cxx11"
#else
#define NORMPACK_CXX_ABI "libstdc++-cxx98"
#endif

// The number would be raised if built plugins were ever to stop working.
#define NORMPACK_PLUGIN_STAMP "normpack-plugin-api=1;abi=" NORMPACK_CXX_ABI

// Opens the one function that a plugin library defines:
//
//   NORMPACK_PLUGIN(registry) { registry.add<normpack::Norm>({.name = "mine", ...}, factory); }
//
// The host reads the stamp from the library's file, and loads it only if the stamp matches. So no
// code of a mismatched library runs, not even its static constructors.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a parameter's name
#define NORMPACK_PLUGIN(registry)                                                     \
  extern "C" [[gnu::visibility("default")]] const char* const normpack_plugin_stamp = \
      NORMPACK_PLUGIN_STAMP;                                                          \
  extern "C" [[gnu::visibility("default")]] void normpack_register(::normpack::Registry& registry)
// NOLINTEND(bugprone-macro-parentheses)
