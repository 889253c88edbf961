#include "io/files/reading_scope.hpp"

#include <utility>

#include "io/files/read_file.hpp"

namespace normpack::io {
namespace {

thread_local const ReadingScope* innermost_scope = nullptr;

}  // namespace

ReadingScope::ReadingScope(const Context& context, std::string doing)
    : context_(&context), doing_(std::move(doing)), outer_(std::exchange(innermost_scope, this)) {}

ReadingScope::~ReadingScope() { innermost_scope = outer_; }

void ReadingScope::heed_stop() {
  if (innermost_scope == nullptr) return;
  throw_if_stopped(*innermost_scope->context_, innermost_scope->doing_);
}

}  // namespace normpack::io
