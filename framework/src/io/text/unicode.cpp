#include "io/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "io/files/reading_scope.hpp"
#include "io/text/wording.hpp"

namespace normpack::io {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

// Sorting accents takes quadratic time, so a run that is longer than any word stays as it is.
std::string normalised(std::string_view text, bool folds_case) {
  constexpr std::size_t longest = 1024;
  if (text.size() > longest) return std::string(text);
  utf8proc_uint8_t* made = nullptr;
  const auto steps = static_cast<utf8proc_option_t>(  // NOLINT(*EnumCastOutOfRange): flags
      UTF8PROC_STABLE | UTF8PROC_COMPOSE | (folds_case ? UTF8PROC_CASEFOLD : 0));
  const utf8proc_ssize_t length = utf8proc_map(bytes_of(text), std::ssize(text), &made, steps);
  const std::unique_ptr<void, void (*)(void*)> owner(made, std::free);
  if (length < 0) return std::string(text);
  return {reinterpret_cast<const char*>(made), static_cast<std::size_t>(length)};
}

bool joins_previous(char32_t code) {
  if (code < 0x300) return false;
  const utf8proc_category_t category = utf8proc_category(static_cast<utf8proc_int32_t>(code));
  const bool ends_hangul_syllable = code >= 0x1160 && code <= 0x11FF;
  return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
         ends_hangul_syllable;
}

// Such as the Angstrom sign, a Greek letter with oxia, or a CJK compatibility ideograph.
bool may_have_other_form(char32_t code) {
  if (code < 0x340) return false;
  const utf8proc_property_t& property = *utf8proc_get_property(static_cast<utf8proc_int32_t>(code));
  return property.decomp_type == 0 && property.decomp_seqindex != UINT16_MAX;
}

// It stays, since its normal form is a semicolon, which would split a cell or a list.
constexpr char32_t greek_question_mark = 0x37E;

}  // namespace

CodePoint first_code_point(std::string_view text) {
  if (text.empty()) return {};
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t length = utf8proc_iterate(bytes_of(text), std::ssize(text), &code);
  if (length <= 0) return {};
  return {.code = static_cast<char32_t>(code), .length = static_cast<std::size_t>(length)};
}

std::size_t ascii_end(std::string_view text, std::size_t start) {
  for (std::uint64_t word = 0; start + sizeof word <= text.size(); start += sizeof word) {
    std::memcpy(&word, &text[start], sizeof word);
    if ((word & 0x8080808080808080U) != 0) break;
  }
  while (start < text.size() && static_cast<unsigned char>(text[start]) < 0x80) ++start;
  return start;
}

std::string composed(std::string text) {
  const std::string_view whole = text;
  std::string changed;
  std::size_t copied = 0;
  ReadingPace pace;
  for (std::size_t at = ascii_end(whole); at < whole.size(); at = ascii_end(whole, at)) {
    const bool follows_ascii = at > 0 && static_cast<unsigned char>(whole[at - 1]) < 0x80;
    const std::size_t start = follows_ascii ? at - 1 : at;  // with the letter before
    std::size_t end = at;
    bool may_change = false;
    while (at < whole.size() && static_cast<unsigned char>(whole[at]) >= 0x80) {
      const CodePoint next = first_code_point(whole.substr(at));
      at += std::max<std::size_t>(next.length, 1);
      pace.step();
      if (next.code == greek_question_mark) break;
      may_change = may_change || joins_previous(next.code) || may_have_other_form(next.code);
      end = at;
    }
    if (!may_change) continue;
    changed += whole.substr(copied, start - copied);
    changed += normalised(whole.substr(start, end - start), false);
    copied = end;
  }
  if (copied == 0) return text;
  changed += whole.substr(copied);
  return changed;
}

std::string folded(std::string_view text) {
  return lower_case(ascii_end(text) == text.size() ? text : normalised(text, true));
}

bool is_currency_sign(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code)) == UTF8PROC_CATEGORY_SC;
}

std::string_view without_spaces(std::string_view text) {
  constexpr std::array<std::string_view, 7> spaces{" ",      "\t",     "\u00A0", "\u200B",
                                                   "\u202F", "\u3000", "\uFEFF"};
  const auto is_visible_ascii = [](char byte) { return byte > ' ' && byte <= '~'; };
  std::size_t before = 0;
  while (!text.empty() && text.size() != before &&
         (!is_visible_ascii(text.front()) || !is_visible_ascii(text.back()))) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

}  // namespace normpack::io
