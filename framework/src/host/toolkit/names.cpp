#include <algorithm>
#include <array>

#include "io/files/reading_scope.hpp"
#include "io/table/text_index.hpp"
#include "normpack/toolkit/groups.hpp"

namespace normpack {

struct Names::State {
  Index number(std::string_view name, std::uint32_t hash) {
    if (const auto known = index.find(name, hash, names)) return *known;
    index.add(hash);
    names.emplace_back(name);
    return static_cast<Index>(names.size() - 1);
  }

  io::TextIndex index;
  std::vector<std::string> names;
};

Names::Names() : state_(std::make_unique<State>()) {}
Names::Names(Names&& other) noexcept = default;
Names& Names::operator=(Names&& other) noexcept = default;
Names::~Names() = default;

Index Names::number(std::string_view name) {
  return state_->number(name, io::TextIndex::hash_of(name));
}

// In batches, so that the look-ups overlap their waits for memory.
std::vector<Index> Names::numbers(std::span<const std::string_view> names) {
  std::vector<Index> numbered;
  numbered.reserve(names.size());
  std::array<std::uint32_t, 32> hashes{};
  io::ReadingPace pace;
  while (!names.empty()) {
    const std::size_t count = std::min(names.size(), hashes.size());
    for (std::size_t k = 0; k < count; ++k) {
      hashes[k] = io::TextIndex::hash_of(names[k]);
      state_->index.fetch_slot(hashes[k]);
    }
    for (std::size_t k = 0; k < count; ++k) state_->index.fetch_text(hashes[k], state_->names);
    for (std::size_t k = 0; k < count; ++k) numbered.push_back(state_->number(names[k], hashes[k]));
    names = names.subspan(count);
    pace.step(count);
  }
  return numbered;
}

const std::vector<std::string>& Names::all() const { return state_->names; }

}  // namespace normpack
