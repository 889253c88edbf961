#pragma once

#include <sys/types.h>

#include <string>

#include "support/scratch_folder.hpp"
#include "tools/folders.hpp"

namespace normpack::test {

struct Outcome {
  int status = 0;  // negative if a signal ended the command
  std::string out;
  std::string err;
};

// A user's folder in which to run the command. It holds c.yaml and items.csv, whose best solution
// is b and "c, d", with size 9 of 9 and reward 12.
class Workspace : public ScratchFolder {
 public:
  Workspace();

  // The arguments are shell text, and may redirect.
  [[nodiscard]] Outcome run(const std::string& arguments) const { return finish(start(arguments)); }
  [[nodiscard]] pid_t start(const std::string& arguments) const;
  [[nodiscard]] Outcome finish(pid_t command) const;

  // Checks the exit status, and that stdout holds the part (or stderr, for 2 and 3).
  void expect(const std::string& arguments, int status, const std::string& part) const;
  // Returns once the started command has written the part to stderr.
  void await(const std::string& part) const;
  // Puts the stranger's plugin in the folder, and names it in c.yaml.
  void add_third_party() const;

  std::string program = "'" + build_folder() + "/normpack'";  // shell text too
};

}  // namespace normpack::test
