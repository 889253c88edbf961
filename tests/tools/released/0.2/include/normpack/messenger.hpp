#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "normpack/component.hpp"
#include "normpack/config.hpp"

namespace normpack {

// Carries messages between the processes, or ranks, that solve one problem together. One thread
// calls it at a time, but not always the same one.
class Messenger : public Component {
 public:
  static constexpr std::string_view kind = "messenger";

  struct Message {
    std::size_t sender = 0;
    std::string bytes;
  };

  [[nodiscard]] virtual std::size_t rank() const = 0;  // this process's, from 0
  [[nodiscard]] virtual std::size_t rank_count() const = 0;

  // May wait until the receiver looks.
  virtual void send(std::size_t receiver, std::string_view bytes) = 0;
  // A message that has arrived, if there is one. It does not wait for one.
  [[nodiscard]] virtual std::optional<Message> receive() = 0;
};

// Loads and starts the messenger that came with normpack. If none did, that is an InputError.
[[nodiscard]] std::shared_ptr<Messenger> start_messenger();

// Every rank calls this with the same config. Rank 0 gets the result of them all, and the others
// only what they knew of it. Ranks that have read different data fail the run.
[[nodiscard]] Result solve(const Config& config, Messenger& ranks, const RunControl& control = {});

}  // namespace normpack
