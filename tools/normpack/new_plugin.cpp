#include "new_plugin.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <filesystem>
#include <set>
#include <vector>

#include "normpack/errors.hpp"
#include "starter_files.hpp"
#include "templates.hpp"

namespace normpack::tool {
namespace {

using Path = std::filesystem::path;

// A kind's example serves both languages.
TextsByName python_templates(const TextsByName& all, const std::string& kind) {
  if (all.contains("python/" + kind + ".py")) {
    return {{"plugin.py", all.at("python/" + kind + ".py")},
            {"example.yaml", with_replaced(all.at(kind + "/example.yaml"),
                                           "build/plugins/libnormpack_@NAME@.so", "plugin.py")}};
  }
  std::vector<std::string> kinds;
  for (const auto& [path, text] : all) {
    if (path.ends_with(".py")) kinds.push_back(Path(path).stem());
  }
  throw InputError(fmt::format("the kind '{}' cannot be written in Python; those that can are {}",
                               kind, fmt::join(kinds, ", ")));
}

TextsByName project_templates(const std::string& kind, const std::string& language) {
  if (language != "cpp" && language != "python") {
    throw InputError(fmt::format("unknown language '{}'; expected cpp or python", language));
  }
  const TextsByName all = plugin_templates();
  if (all.contains(kind + "/plugin.cpp")) {
    TextsByName files{{"CMakeLists.txt", all.at("project.cmake")},
                      {"plugin.cpp", all.at(kind + "/plugin.cpp")},
                      {"example.yaml", all.at(kind + "/example.yaml")}};
    if (language == "python") files = python_templates(all, kind);
    if (const auto data = all.find(kind + "/items.txt"); data != all.end())
      files["items.txt"] = data->second;
    return files;
  }
  std::vector<std::string> kinds;
  for (const auto& [path, text] : all) {
    if (path.ends_with("/plugin.cpp")) kinds.push_back(Path(path).parent_path());
  }
  throw InputError(
      fmt::format("{}; the kinds are {}",
                  kind.empty() ? "name a kind with --kind" : "unknown kind '" + kind + "'",
                  fmt::join(kinds, ", ")));
}

// The folder's ASCII letters and digits, which YAML, CMake and C++ all take as they are.
std::string component_name(const Registry& registry, const Path& folder, const std::string& kind) {
  constexpr std::size_t longest = 64;
  std::string name;
  for (const unsigned char letter : folder.filename().string().substr(0, longest)) {
    if (std::isalnum(letter) != 0) {
      name += static_cast<char>(std::tolower(letter));
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  if (name.empty()) name = "my_" + kind;

  std::set<std::string> taken = {"null", "none"};  // a config gives these a meaning of their own
  for (const Registry::Entry* entry : registry.entries()) {
    if (entry->kind == kind) taken.insert(entry->description.name);
  }
  while (taken.contains(name) || std::isdigit(name.front()) != 0) name.insert(0, "my_");
  return name;
}

// Where this command's CMake package is, as the inside of a quoted CMake argument.
std::string package_hint() {
  const Path home = command_folder();
  for (const char* relative : {"cmake", NORMPACK_LIBRARY_FOLDER "/cmake/normpack"}) {
    const Path package = (home / relative).lexically_normal();
    if (!std::filesystem::exists(package / "normpackConfig.cmake")) continue;
    std::string hint = package;
    for (const char special : {'\\', '"', '$'}) {
      hint = with_replaced(hint, std::string{special}, std::string{'\\', special});
    }
    return hint;
  }
  throw InputError(fmt::format(
      "the CMake package of the normpack in '{}' is missing; use one that is installed whole, or "
      "the one in its build folder",
      home.string()));
}

// Neither CMake nor the build tools that it drives can work under a path with one of these.
void require_plain_path(const std::string& folder) {
  if (const auto at = folder.find_first_of(";\"\\#:|\n"); at != std::string::npos) {
    throw InputError(fmt::format(
        "CMake cannot build in '{}', which has a '{}'; choose another folder", folder, folder[at]));
  }
}

std::string next_steps(const Path& folder, const Path& source, bool is_built) {
  const std::string steps =
      is_built ? fmt::format(
                     "To build, test and use it:\n\n  cmake -S {0} -B {1}\n"
                     "  cmake --build {1}\n  ctest --test-dir {1}",
                     shell_word(folder), shell_word(folder / "build"))
               : "To test and use it:\n\n  normpack test-plugin " + shell_word(source);
  return fmt::format("{}\n  normpack solve {}\n", steps, shell_word(folder / "example.yaml"));
}

}  // namespace

std::string write_plugin_project(const Registry& registry, const std::string& folder,
                                 const std::string& kind, const std::string& language) {
  TextsByName files = project_templates(kind, language);
  const bool is_built = files.contains("CMakeLists.txt");
  const Path place = resolved_folder(folder);
  if (is_built) require_plain_path(place);
  const std::string name = component_name(registry, place, kind);
  const std::string hint = is_built ? package_hint() : "";

  for (auto& [file, text] : files) {
    text = with_replaced(with_replaced(text, "@NAME@", name), "@VERSION@", NORMPACK_VERSION);
    text = with_replaced(text, "@PACKAGE@", hint);
  }
  write_new_files(folder, files);
  const Path source = Path(folder) / (is_built ? "plugin.cpp" : "plugin.py");
  return fmt::format("Wrote the {} '{}' to {}. {}", kind, name, shell_word(source),
                     next_steps(folder, source, is_built));
}

}  // namespace normpack::tool
