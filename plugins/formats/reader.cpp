#include "reader.hpp"

#include <fmt/format.h>

#include <utility>

namespace normpack::formats {

std::vector<Parameter> reader_parameters(const std::vector<Parameter>& others) {
  std::vector<Parameter> all{
      Parameter::text("file", "its path; it may be packed with gzip").optional(),
      Parameter::text("text", "in place of file: what it would hold").optional()};
  all.insert(all.end(), others.begin(), others.end());
  return all;
}

Parameter instance_parameter() {
  return Parameter::integer("instance", "which one, if the file holds several")
      .at_least(1)
      .optional();
}

bool is_wanted(const Arguments& arguments, std::size_t number) {
  return std::cmp_equal(number, arguments.has("instance") ? arguments.integer("instance") : 1);
}

void require_instance(const Arguments& arguments, std::size_t count) {
  const bool is_given = arguments.has("instance");
  if (is_given ? std::cmp_less_equal(arguments.integer("instance"), count) : count == 1) return;
  arguments.reject("instance",
                   fmt::format("found {}, expected a number from 1 to {}, as the file holds that "
                               "many instances",
                               is_given ? arguments.value("instance").text : "nothing", count));
}

std::size_t read_count(Scanner& scanner, std::string_view what) {
  if (!scanner.seek_word()) scanner.require_line(what);
  const std::size_t count = scanner.integer(what);
  if (count == 0) scanner.reject("0", fmt::format("{}: at least 1", what));
  return count;
}

void warn_of_file(const Arguments& arguments, const std::string& message) {
  arguments.warn(arguments.has("file") ? "file" : "text", message);
}

Value component_named(const Arguments& arguments, const std::string& name) {
  Value type = Value::scalar(name);
  Value component;
  component.where = type.where = arguments.value("file").where;
  component.set("type", std::move(type));
  return component;
}

void add_capacity(Problem& problem, const Arguments& arguments, const std::string& norm,
                  double limit) {
  problem.budgets.push_back(
      {.name = "capacity",
       .norm = arguments.component_from<Norm>(component_named(arguments, norm), problem),
       .limit = limit});
}

}  // namespace normpack::formats
