#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace normpack::io {

// Finds a text's position in a list that the caller keeps. Its one array of slots is several times
// faster on a million texts than a map with a node for each.
class TextIndex {
 public:
  explicit TextIndex(std::size_t expected = 0) : slots_(std::bit_ceil((expected * 3 / 2) + 2)) {}

  [[nodiscard]] static std::uint32_t hash_of(std::string_view text) {
    std::uint64_t key = 0;
    if (text.size() > sizeof key) {
      key = std::hash<std::string_view>{}(text);
    } else {
      for (const char byte : text) key = (key << 8U) | static_cast<unsigned char>(byte);
    }
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    key *= golden_ratio;
    return static_cast<std::uint32_t>(((key ^ (key >> 32U)) * golden_ratio) >> 32U);
  }

  // These two only bring into the cache what `find` will read.
  void fetch_slot(std::uint32_t hash) const { __builtin_prefetch(&slots_[wrapped(hash)]); }
  template <class Texts>
  void fetch_text(std::uint32_t hash, const Texts& texts) const {
    const std::uint32_t next = slots_[wrapped(hash)].position_plus_one;
    if (next != 0) __builtin_prefetch(&texts[next - 1]);
  }

  template <class Texts>
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view text, std::uint32_t hash,
                                                  const Texts& texts) const {
    for (std::size_t at = wrapped(hash); slots_[at].position_plus_one != 0; at = wrapped(at + 1)) {
      const std::uint32_t position = slots_[at].position_plus_one - 1;
      if (slots_[at].hash == hash && texts[position] == text) return position;
    }
    return std::nullopt;
  }

  // Notes the list's next text, which must be new.
  void add(std::uint32_t hash) {
    place({.hash = hash, .position_plus_one = ++count_});
    if (std::size_t{count_} * 3 <= slots_.size() * 2) return;
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(slots_.size() * 2))) {
      if (slot.position_plus_one != 0) place(slot);
    }
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t position_plus_one = 0;
  };

  [[nodiscard]] std::size_t wrapped(std::size_t at) const { return at & (slots_.size() - 1); }

  void place(const Slot& slot) {
    std::size_t at = wrapped(slot.hash);
    while (slots_[at].position_plus_one != 0) at = wrapped(at + 1);
    slots_[at] = slot;
  }

  std::vector<Slot> slots_;
  std::uint32_t count_ = 0;
};

}  // namespace normpack::io
