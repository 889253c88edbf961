#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace normpack {

// A file that is written whole or not at all. Make it before the work, to learn of a bad path then.
class OutputFile {
 public:
  // An InputError if the path cannot be written or is one of the inputs. Leaves no file behind.
  OutputFile(std::string path, const std::vector<std::string>& inputs);

  // A RunError if that fails, and then any earlier file is as it was.
  void write(std::string_view text) const;

 private:
  std::string path_;
  std::string replaced_;  // the file behind any links; empty for a device or a pipe
};

}  // namespace normpack
