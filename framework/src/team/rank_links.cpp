#include "team/rank_links.hpp"

#include <fmt/core.h>

#include <chrono>
#include <thread>
#include <utility>

namespace normpack {
namespace {

// A messenger cannot wake a thread, and spinning would take a core from the search.
constexpr std::chrono::microseconds between_looks(500);
constexpr std::chrono::milliseconds between_idle_reports(2);
constexpr std::chrono::milliseconds between_busy_reports(10);

}  // namespace

Clock::duration RankServer::tend() {
  // No more than one for each rank, so that a stream of reports cannot hide a stop.
  for (std::size_t left = present_; left > 0; --left) {
    const std::optional<Messenger::Message> message = ranks_.messenger->receive();
    if (!message) return between_looks;
    answer(*message);
  }
  return present_ > 1 ? Clock::duration() : between_looks;
}

void RankServer::see_off() {
  while (present_ > 0) std::this_thread::sleep_for(tend());
}

void RankServer::answer(const Messenger::Message& message) {
  RankReport heard = unpack_report(message.bytes);
  News news{.has_ended = true};
  if (heard.fingerprint == ranks_.fingerprint) {
    if (heard.farewell) board_->take(*heard.farewell);
    news = board_->trade({.is_rank = true, .number = message.sender}, std::move(heard.report));
  } else {
    board_->fail(fmt::format(
        "rank {} has another config, other data or another version of normpack than rank 0",
        message.sender));
  }
  const std::string reply = heard.farewell ? "" : pack_message(news);
  board_->count("rank_messages", heard.farewell ? 1 : 2);
  board_->count("rank_message_bytes", message.bytes.size() + reply.size());
  if (heard.farewell) {
    --present_;
  } else {
    ranks_.messenger->send(message.sender, reply);
  }
}

Clock::duration RankClient::tend() {
  const bool is_due =
      Clock::now() >= last_trade_ + between_busy_reports || board_->has_idle_thread();
  if (!is_due || board_->has_ended()) return between_idle_reports;
  Messenger& messenger = *ranks_.messenger;
  messenger.send(0, pack_message({ranks_.fingerprint, board_->report_upwards(known_reward_)}));
  std::optional<Messenger::Message> reply;
  while (!reply) {
    std::this_thread::sleep_for(between_looks / 2);
    reply = messenger.receive();
  }
  News news = unpack_news(reply->bytes);
  known_reward_ = news.reward;
  board_->hear(std::move(news));
  last_trade_ = Clock::now();
  return between_idle_reports;
}

void RankClient::leave(Farewell farewell) {
  Report last = board_->report_upwards(known_reward_);
  last.trees.clear();  // what rank 0 has heard of them still holds
  ranks_.messenger->send(0,
                         pack_message({ranks_.fingerprint, std::move(last), std::move(farewell)}));
}

}  // namespace normpack
