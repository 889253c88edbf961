#include "mip/export/named_model.hpp"

#include <fmt/core.h>

namespace normpack::mip {
namespace {

// CBC drops all names if one has over 100 characters, and a pair's name holds two texts.
constexpr std::size_t longest_spelling = 45;
constexpr std::size_t legend_width = 72;

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (is_letter || (c >= '0' && c <= '9') || c == '_' || c == '.') {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return encoded;
}

}  // namespace

std::string NamedModel::spelled(std::string_view text) {
  std::string encoded = percent_encoded(text);
  if (encoded.size() <= longest_spelling) return encoded;
  return fmt::format("#{}", long_texts_.try_emplace(encoded, long_texts_.size() + 1).first->second);
}

std::string NamedModel::label(std::string_view kind, std::string_view text) {
  return fmt::format("{}({})", kind, spelled(text));
}

void NamedModel::name_new_columns(const std::string& label) {
  name_up_to(columns.size(), label, column_names);
}

void NamedModel::name_new_rows(const std::string& label) {
  name_up_to(rows.size(), label, row_names);
}

void NamedModel::name_up_to(std::size_t count, const std::string& label,
                            std::vector<std::string>& names) {
  std::size_t& uses = uses_[label];
  while (names.size() < count) {
    ++uses;
    names.push_back(uses == 1 ? label : fmt::format("{}_{}", label, uses));
  }
}

std::vector<std::string> NamedModel::legend() const {
  std::vector<std::string> lines;
  for (const auto& [text, number] : long_texts_) {
    for (std::size_t start = 0; start < text.size(); start += legend_width) {
      lines.push_back(fmt::format("#{} {}", number, text.substr(start, legend_width)));
    }
  }
  return lines;
}

}  // namespace normpack::mip
