#include <doctest/doctest.h>
#include <fmt/format.h>

#include <string>

#include "api/config/overrides.hpp"
#include "normpack/value.hpp"
#include "support/messages.hpp"

namespace normpack::test {
namespace {

std::string shown(const Value& value) {
  if (value.shape == Value::Shape::empty) return "~";
  if (value.shape == Value::Shape::scalar) return value.text;
  const bool is_map = value.shape == Value::Shape::map;
  std::string text;
  for (std::size_t i = 0; i < value.children.size(); ++i) {
    text += (i > 0 ? " " : "") + (is_map ? value.keys[i] + "=" : "") + shown(value.children[i]);
  }
  return is_map ? "{" + text + "}" : "[" + text + "]";
}

void check_bad_yaml(const std::string& yaml, const std::string& message) {
  check_contains(input_error_of([&] { static_cast<void>(parse_yaml(yaml, "f")); }), message);
}

std::string after_setting(const char* yaml, const char* assignment) {
  Value config = parse_yaml(yaml);
  api::apply_override(config, assignment);
  return shown(config);
}

TEST_CASE("each escape gives its character in UTF-8") {
  CHECK(shown(parse_yaml(R"({"k\_": "a\_b\Nà\_\L\P\xA0\xe9"})")) ==
        "{k\u00A0=a\u00A0b\xC2\x85à\u00A0\u2028\u2029\u00A0é}");
  CHECK(shown(parse_yaml(R"(['a\_b', à…])")) == "[a\\_b à…]");
  check_bad_yaml(R"(id: "a\0")", "f:1: found an escape for the control code 0");
}

TEST_CASE("scalars stay text, and each value knows its line and key") {
  const Value root = parse_yaml("a: 007\nb:\n  - no\n  - {c: 1.50}\nd:\n", "f");
  CHECK(shown(root) == "{a=007 b=[no {c=1.50}] d=~}");
  const Location& where = root.find("b")->children[1].find("c")->where;
  CHECK(where.file == "f");
  CHECK(where.line == 4);
  CHECK(where.field == "b.1.c");
  CHECK(root.find("d")->where.line == 5);
}

TEST_CASE("a byte-order mark, any line end, JSON and document markers are read") {
  for (const char* yaml : {"\uFEFFa: 1\r\nb: 2\r\n", "a: 1\rb: 2", R"({"a": 1, "b": "2"})",
                           "---\na: 1\nb: 2\n...\n", "a: 1\nb: 2\n---\n"}) {
    CHECK(shown(parse_yaml(yaml)) == "{a=1 b=2}");
  }
}

TEST_CASE("a map's own keys win over merged ones, and earlier sources over later ones") {
  const Value root = parse_yaml("- &x {a: 1, b: 1}\n- &y {b: 2, c: 2}\n- {<<: [*x, *y], a: 3}");
  CHECK(shown(root.children[2]) == "{a=3 b=1 c=2}");
  CHECK(root.children[2].find("c")->where.field == "2.c");
}

TEST_CASE("what yaml-cpp would pass over is an error with its line") {
  check_bad_yaml("a: 1\nb: 2\na: 3", "f:3: the key 'a' is repeated; it is also on line 1");
  check_bad_yaml("a: 1\n---\nb: 2", "f:3: found a second YAML document");
  check_bad_yaml("a: 1\nb: &x [*x]", "f:2: this alias contains itself");
  check_bad_yaml("a: {<<: 3}", "f:1: found '3', expected a map");
  check_bad_yaml("a: !include b", "found the tag '!include'");
  check_bad_yaml("a: 1\n\x04\nb: 2", "f:2: found the control code");
  check_bad_yaml("a:\n  b:\u00A01\n  c: 2", "line 2 has a no-break space");
  check_bad_yaml("// note\n{\n \"a\": {\n}}", "a comment opens with #");
  check_bad_yaml("[a]: 1", "expected a name as a key");
  check_bad_yaml("{a: 1},", "stray text");
  check_bad_yaml("a: \"x\nb: 2\n\n", "a quote on this line or an earlier one is never closed");
  check_bad_yaml("a: 'x\nb: 2 \n", "is never closed");
  check_bad_yaml("a: [1, 2\nb: 3", "not valid YAML");
  check_bad_yaml("a:\n\tb: 3\n\tc: 4", "tab");
}

TEST_CASE("deep nesting and runaway aliases are refused") {
  check_bad_yaml(std::string(5000, '['), "nested more than 64 levels");
  std::string yaml = "a0: &a0 " + std::string(10000, 'x') + "\n";
  for (int level = 1; level < 30; ++level) {
    yaml += fmt::format("a{0}: &a{0} [*a{1}, *a{1}, *a{1}]\n", level, level - 1);
  }
  check_bad_yaml(yaml, "expand to more than 64 MiB");
}

TEST_CASE("an override replaces, creates, appends and reaches inside a bare name") {
  CHECK(after_setting("a: [{b: 1}]", "a.0.b=2") == "{a=[{b=2}]}");
  CHECK(after_setting("a: [{name: n, b: 1}]", "a.n.b=2") == "{a=[{name=n b=2}]}");
  CHECK(after_setting("a: [1]", "a.1={b: [2, 3]}") == "{a=[1 {b=[2 3]}]}");
  CHECK(after_setting("a: 1", "s.t=x=y") == "{a=1 s={t=x=y}}");
  CHECK(after_setting("a: ptas", "a.order=plain") == "{a={type=ptas order=plain}}");
  CHECK(after_setting("{a: &x {b: 1}, c: *x}", "c.b=2") == "{a={b=1} c={b=2}}");
}

TEST_CASE("an override starts the list of budgets, and says where a problem's own budget is set") {
  CHECK(after_setting("a: 1", "budgets.0={limit: 2}") == "{a=1 budgets=[{limit=2}]}");
  for (const char* yaml : {"a: 1", "budgets: [{limit: 1}]"}) {
    check_contains(input_error_of([&] { after_setting(yaml, "budgets.capacity.limit=1"); }),
                   "to add to the list. If the problem type brings this budget, set that type's");
  }
}

TEST_CASE("a malformed override says what is expected") {
  for (const char* assignment : {"a", "=1", "a..b=1", "a.=1"}) {
    check_contains(input_error_of([&] { after_setting("a: 1", assignment); }), "KEY=VALUE");
  }
  check_contains(input_error_of([] { after_setting("a: [1, 2]", "a.5=1"); }),
                 "--set: a.5: found '5', expected one of 0, 1; or 2 to add");
}

}  // namespace
}  // namespace normpack::test
