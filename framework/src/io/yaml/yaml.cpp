// Builds Values from yaml-cpp's events. Its own node tree would hide repeated keys and later
// documents, leave merges undone, and allow cycles.
#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <sstream>
#include <utility>

#include "io/files/input_limits.hpp"
#include "io/files/reading_scope.hpp"
#include "io/text/decode.hpp"
#include "io/text/unicode.hpp"
#include "io/text/wording.hpp"
#include "io/yaml/locate.hpp"
#include "normpack/value.hpp"

namespace normpack {
namespace {

using Shape = Value::Shape;

constexpr std::size_t deepest_nesting = 64;
constexpr std::size_t most_copied_bytes = std::size_t{64} << 20;
constexpr std::string_view merge_key = "<<";

// Earlier sources win over later ones, and the map's own keys over all.
void merge_into(Value& map, const Value& merged) {
  std::set<std::string> taken(map.keys.begin(), map.keys.end());
  for (const Value& source :
       merged.shape == Shape::list ? std::span(merged.children) : std::span(&merged, 1)) {
    if (source.shape != Shape::map) io::reject_value(source, "a map or a list of maps after <<");
    for (std::size_t i = 0; i < source.keys.size(); ++i) {
      if (!taken.insert(source.keys[i]).second) continue;
      map.keys.push_back(source.keys[i]);
      map.children.push_back(source.children[i]);
    }
  }
}

// yaml-cpp writes the escapes \_ and \N as single bytes of Latin-1. All else is valid UTF-8.
std::string with_escapes_mended(std::string_view text, const Location& where) {
  if (text.find('\0') != std::string_view::npos) {
    throw InputError(where, "found an escape for the control code 0, expected text");
  }
  std::string mended;
  for (std::size_t at = io::ascii_end(text); at < text.size(); at = io::ascii_end(text)) {
    const std::size_t length = io::first_code_point(text.substr(at)).length;
    mended += text.substr(0, at + length);
    if (length == 0) mended += {'\xC2', text[at]};
    text.remove_prefix(at + std::max<std::size_t>(length, 1));
  }
  return mended += text;
}

class Builder : public YAML::EventHandler {
 public:
  explicit Builder(std::string file) : file_(std::move(file)) { root_.where.file = file_; }

  Value take() { return std::move(root_); }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // One more is allowed if it stays empty, since a file may end in "---".
    if (++documents_ > 2) reject_document(mark);
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    if (documents_ == 1) finish(start(Shape::empty, mark, "?"), anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    Value scalar = start(Shape::scalar, mark, tag);
    scalar.text = with_escapes_mended(text, scalar.where);
    finish(std::move(scalar), anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end()) throw InputError(at(mark), "this alias contains itself");
    count_copy(found->second, open_.size(), at(mark));
    finish(found->second, YAML::NullAnchor);
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({.value = start(Shape::list, mark, tag), .anchor = anchor});
  }
  void OnSequenceEnd() override { close(); }

  void OnMapStart(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    open_.push_back({.value = start(Shape::map, mark, tag), .anchor = anchor});
  }
  void OnMapEnd() override { close(); }

  [[nodiscard]] Location at(const YAML::Mark& mark) const {
    return {file_, static_cast<std::size_t>(std::max(mark.line + 1, 0)), ""};
  }

 private:
  // A list or a map that has not ended yet.
  struct Open {
    Value value;
    YAML::anchor_t anchor = YAML::NullAnchor;
    std::optional<Value> key = {};  // that waits for its value
    std::optional<Value> merged = {};
    std::map<std::string, std::size_t> key_lines = {};
  };

  [[noreturn]] void reject_document(const YAML::Mark& mark) const {
    throw InputError(at(mark), "found a second YAML document or stray text, expected only one");
  }

  static void limit_nesting(std::size_t depth, const Location& where) {
    if (depth > deepest_nesting) {
      throw InputError(where, fmt::format("nested more than {} levels deep", deepest_nesting));
    }
  }

  [[nodiscard]] Value start(Shape shape, const YAML::Mark& mark, const std::string& tag) const {
    if (documents_ > 1) reject_document(mark);
    limit_nesting(open_.size(), at(mark));
    if (tag.size() > 1 && !tag.starts_with("tag:yaml.org,2002:")) {
      throw InputError(at(mark),
                       "found the tag " + io::in_quotes(tag) + ", expected a plain value");
    }
    return {.shape = shape, .text = {}, .children = {}, .keys = {}, .where = at(mark)};
  }

  void count_copy(const Value& value, std::size_t depth, const Location& where) {
    limit_nesting(depth, where);
    copied_bytes_ += sizeof(Value) + value.text.size();
    for (const std::string& key : value.keys) copied_bytes_ += key.size();
    if (copied_bytes_ > most_copied_bytes) {
      throw InputError(where, "anchors and aliases expand to more than 64 MiB");
    }
    for (const Value& child : value.children) count_copy(child, depth + 1, where);
  }

  void close() {
    Open ended = std::move(open_.back());
    open_.pop_back();
    if (ended.merged) merge_into(ended.value, *ended.merged);
    finish(std::move(ended.value), ended.anchor);
  }

  void finish(Value value, YAML::anchor_t anchor) {
    pace_.step(8);
    if (anchor != YAML::NullAnchor) {
      count_copy(value, 0, value.where);
      anchors_[anchor] = value;
    }
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.back().value.shape == Shape::list) {
      open_.back().value.children.push_back(std::move(value));
    } else {
      add_to_map(open_.back(), std::move(value));
    }
  }

  static void add_to_map(Open& map, Value value) {
    if (!map.key) {
      if (value.shape != Shape::scalar) io::reject_value(value, "a name as a key");
      value.text = io::composed(std::move(value.text));  // it may be an id from a table
      const auto [first, is_new] = map.key_lines.emplace(value.text, value.where.line);
      if (!is_new) {
        throw InputError(value.where, fmt::format("the key {} is repeated; it is also on line {}",
                                                  io::in_quotes(value.text), first->second));
      }
      map.key = std::move(value);
      return;
    }
    value.where.line = map.key->where.line;
    if (map.key->text == merge_key) {
      map.merged = std::move(value);
    } else {
      map.value.keys.push_back(map.key->text);
      map.value.children.push_back(std::move(value));
    }
    map.key.reset();
  }

  std::string file_;
  Value root_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, Value> anchors_;
  std::size_t copied_bytes_ = 0;
  int documents_ = 0;
  io::ReadingPace pace_;
};

// yaml-cpp may scan all of a text before its first event, so the stop is heeded as it takes bytes.
class PacedText : public std::stringbuf {
 public:
  explicit PacedText(const std::string& text) : std::stringbuf(text, std::ios::in) {}

 protected:
  std::streamsize xsgetn(char* to, std::streamsize count) override {
    pace_.step(static_cast<std::size_t>(count));
    return std::stringbuf::xsgetn(to, count);
  }

 private:
  io::ReadingPace pace_;
};

// For the same reason, brackets that only open would fill the memory before their depth is known.
void refuse_runaway_brackets(std::string_view text, const std::string& file) {
  constexpr std::size_t more_than_text_holds = 20'000;
  std::size_t open = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '[' || text[at] == '{') ++open;
    if ((text[at] == ']' || text[at] == '}') && open > 0) --open;
    if (open < more_than_text_holds) continue;
    throw InputError({file, io::count_of('\n', text.substr(0, at)) + 1, ""},
                     fmt::format("nested more than {} levels deep", deepest_nesting));
  }
}

// YAML forbids them, and yaml-cpp would take one of them for the end of the text.
void refuse_control_codes(std::string_view text, const std::string& file) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (static_cast<unsigned char>(text[at]) >= ' ' || text[at] == '\n' || text[at] == '\t')
      continue;
    throw InputError(
        {file, io::count_of('\n', text.substr(0, at)) + 1, ""},
        "found the control code " + io::in_quotes(text.substr(at, 1)) + ", expected text");
  }
}

// The code of an escape such as \ud83d at the front, or 0.
unsigned escaped_code(std::string_view text) {
  constexpr std::size_t length = 6;
  unsigned code = 0;
  if (text.size() < length || !text.starts_with("\\u")) return 0;
  const char* end = &text.front() + length;
  return std::from_chars(&text[2], end, code, 16).ptr == end ? code : 0;
}

// JSON escapes an emoji as two halves, which YAML does not know.
std::string with_surrogates_joined(std::string_view json) {
  std::string joined;
  for (std::size_t at = json.find('\\'); at != std::string_view::npos; at = json.find('\\')) {
    const unsigned high = escaped_code(json.substr(at)) - 0xD800;
    const unsigned low = high < 0x400 ? escaped_code(json.substr(at + 6)) - 0xDC00 : high;
    const bool is_pair = high < 0x400 && low < 0x400;
    joined += json.substr(0, is_pair ? at : at + 2);
    if (is_pair) joined += fmt::format("\\U{:08X}", 0x10000 + (high << 10U) + low);
    json.remove_prefix(std::min(json.size(), at + (is_pair ? 12 : 2)));
  }
  return joined += json;
}

std::string syntax_message(const std::string& text, const YAML::Exception& error) {
  if (error.msg == YAML::ErrorMsg::EOF_IN_SCALAR) {
    return "not valid YAML: a quote on this line or an earlier one is never closed";
  }
  std::istringstream lines(text);
  std::string line;
  for (int number = 0; number <= error.mark.line && std::getline(lines, line); ++number) {
    if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string::npos) {
      return fmt::format("not valid YAML: {}; line {} is indented with a tab, so try spaces",
                         error.msg, number + 1);
    }
    if (line.starts_with("\u00A0") || line.find(":\u00A0") != std::string::npos) {
      return fmt::format("not valid YAML: {}; line {} has a no-break space, so try a plain one",
                         error.msg, number + 1);
    }
    if (io::without_spaces(line).starts_with("//")) {
      return fmt::format("not valid YAML: {}; line {} opens with //, but a comment opens with #",
                         error.msg, number + 1);
    }
  }
  return "not valid YAML: " + error.msg + (line.empty() ? "" : ", in " + io::in_quotes(line));
}

}  // namespace

Value parse_yaml(const std::string& text, const std::string& file) {
  std::string decoded = io::decode(text, file);
  // yaml-cpp reports a quote that is never closed only if no line break ends the text.
  decoded.erase(decoded.find_last_not_of(" \t\n") + 1);
  if (io::opening_of(decoded, 2) == "{\"") decoded = with_surrogates_joined(decoded);
  refuse_control_codes(decoded, file);
  refuse_runaway_brackets(decoded, file);
  PacedText paced(decoded);
  std::istream stream(&paced);
  Builder builder(file);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    throw InputError(builder.at(error.mark), syntax_message(decoded, error));
  }
  Value root = builder.take();
  io::name_fields(root, "");
  return root;
}

}  // namespace normpack
