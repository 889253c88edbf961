// Builds Values from yaml-cpp's events. Its own node tree would hide repeated keys and later
// documents, leave merges undone, and allow cycles.
#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <sstream>
#include <utility>

#include "config/locate.hpp"
#include "normpack/value.hpp"
#include "text/decode.hpp"
#include "text/wording.hpp"

namespace normpack {
namespace {

using Shape = Value::Shape;

constexpr std::size_t deepest_nesting = 64;
constexpr std::size_t most_copied_bytes = std::size_t{64} << 20;
constexpr std::string_view merge_key = "<<";

// Earlier sources win over later ones, and the map's own keys over all.
void merge_into(Value& map, const Value& merged) {
  for (const Value& source :
       merged.shape == Shape::list ? std::span(merged.children) : std::span(&merged, 1)) {
    if (source.shape != Shape::map) reject_value(source, "a map or a list of maps after <<");
    for (std::size_t i = 0; i < source.keys.size(); ++i) {
      if (map.find(source.keys[i]) != nullptr) continue;
      map.keys.push_back(source.keys[i]);
      map.children.push_back(source.children[i]);
    }
  }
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
    scalar.text = text;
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
      throw InputError(at(mark), "found the tag " + in_quotes(tag) + ", expected a plain value");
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
      if (value.shape != Shape::scalar) reject_value(value, "a name as a key");
      const auto [first, is_new] = map.key_lines.emplace(value.text, value.where.line);
      if (!is_new) {
        throw InputError(value.where, fmt::format("the key {} is repeated; it is also on line {}",
                                                  in_quotes(value.text), first->second));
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
};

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
  }
  return "not valid YAML: " + error.msg + (line.empty() ? "" : ", in " + in_quotes(line));
}

}  // namespace

Value parse_yaml(const std::string& text, const std::string& file) {
  std::string decoded = decode(text, file);
  // yaml-cpp reports a quote that is never closed only if no line break ends the text.
  decoded.erase(decoded.find_last_not_of(" \t\n") + 1);
  std::istringstream stream(decoded);
  Builder builder(file);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    throw InputError(builder.at(error.mark), syntax_message(decoded, error));
  }
  Value root = builder.take();
  name_fields(root, "");
  return root;
}

}  // namespace normpack
