#pragma once

#include <deque>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "normpack/config.hpp"
#include "normpack/messenger.hpp"

// Ranks that are threads of one process.
namespace normpack::test {

struct PostOffice {
  std::mutex mutex;
  std::vector<std::deque<Messenger::Message>> boxes;
};

class LocalMessenger final : public Messenger {
 public:
  LocalMessenger(PostOffice& office, std::size_t rank) : office_(&office), rank_(rank) {}

  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t rank_count() const override { return office_->boxes.size(); }
  void send(std::size_t receiver, std::string_view bytes) override {
    const std::scoped_lock lock(office_->mutex);
    office_->boxes[receiver].push_back({rank_, std::string(bytes)});
  }
  [[nodiscard]] std::optional<Message> receive() override {
    const std::scoped_lock lock(office_->mutex);
    std::deque<Message>& box = office_->boxes[rank_];
    if (box.empty()) return std::nullopt;
    Message first = std::move(box.front());
    box.pop_front();
    return first;
  }

 private:
  PostOffice* office_;
  std::size_t rank_;
};

// Rank 0's result. The control is the last rank's. All solve `rounds` times.
inline Result solve_on_ranks(const std::vector<Config>& configs, const RunControl& control = {},
                             int rounds = 1) {
  PostOffice office{.mutex = {}, .boxes = decltype(office.boxes)(configs.size())};
  std::vector<std::jthread> others;
  others.reserve(configs.size());
  for (std::size_t rank = 1; rank < configs.size(); ++rank) {
    others.emplace_back([&, rank] {
      LocalMessenger messenger(office, rank);
      const RunControl own = rank + 1 == configs.size() ? control : RunControl{};
      for (int round = 0; round < rounds; ++round) (void)solve(configs[rank], messenger, own);
    });
  }
  LocalMessenger messenger(office, 0);
  Result result;
  for (int round = 0; round < rounds; ++round) result = solve(configs[0], messenger);
  return result;
}

}  // namespace normpack::test
