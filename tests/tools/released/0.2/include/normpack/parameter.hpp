#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace normpack {

// One key of a component, declared once for validation, defaults and `normpack list`:
//
//   Parameter::number("p", "the exponent").at_least(1).or_infinity().by_default("2")
class Parameter {
 public:
  struct Declaration;

  static Parameter number(std::string name, std::string help);
  static Parameter integer(std::string name, std::string help);
  static Parameter text(std::string name, std::string help);
  static Parameter choice(std::string name, std::vector<std::string> choices, std::string help);
  // A list in place, or a file that holds them in one column.
  static Parameter numbers(std::string name, std::string help);
  static Parameter table(std::string name, std::string help);
  static Parameter component(std::string name, std::string_view kind, std::string help);
  // A list of one or more.
  static Parameter components(std::string name, std::string_view kind, std::string help);
  // A component that may be left out, for the one with the best factor that serves the problem,
  // and among those the highest priority.
  static Parameter slot(std::string name, std::string_view kind, std::string help);
  // A slot for an algorithm. Its default is the one with the best factor among those that list
  // `name` in their roles and serve the problem.
  static Parameter role(std::string name, std::string help);
  // Of a shape that the factory checks itself; `expected` completes "expected ...".
  static Parameter any(std::string name, std::string expected, std::string help);

  // Ranges apply to a number, an integer and each of several numbers.
  [[nodiscard]] Parameter at_least(double value) const;
  [[nodiscard]] Parameter above(double value) const;
  [[nodiscard]] Parameter at_most(double value) const;
  [[nodiscard]] Parameter or_infinity() const;
  // The default, written as in a config.
  [[nodiscard]] Parameter by_default(std::string yaml) const;
  // May be left out with no default; see Arguments::has.
  [[nodiscard]] Parameter optional() const;

  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::string& help() const;
  [[nodiscard]] const std::string& kind() const;  // of the components that it takes, if any
  [[nodiscard]] bool is_required() const;
  // In words, what may be written ("a number at least 1, or inf") and what happens if nothing is
  // ("default 2").
  [[nodiscard]] std::string expected() const;
  [[nodiscard]] std::string if_left_out() const;

 private:
  explicit Parameter(Declaration declaration);

  std::shared_ptr<const Declaration> declaration_;
};

}  // namespace normpack
