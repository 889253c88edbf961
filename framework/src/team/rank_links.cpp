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

// Returns rank 0's reply.
std::string ask(Messenger& messenger, const RankReport& report) {
  messenger.send(0, pack_message(report));
  while (true) {
    std::this_thread::sleep_for(between_looks / 2);
    if (std::optional<Messenger::Message> reply = messenger.receive())
      return std::move(reply->bytes);
  }
}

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
  for (std::size_t rank = 1; rank < ranks_.messenger->rank_count(); ++rank) {
    ranks_.messenger->send(rank, "");
  }
}

void RankServer::answer(const Messenger::Message& message) {
  RankReport heard = unpack_report(message.bytes);
  const bool leaves = heard.farewell.has_value();
  const News news = news_for(message.sender, std::move(heard));
  const std::string reply = leaves ? "" : pack_message(news);
  if (leaves) {
    --present_;
  } else {
    ranks_.messenger->send(message.sender, reply);
  }
  if (board_ == nullptr) return;
  board_->count("rank_messages", 2);
  board_->count("rank_message_bytes", message.bytes.size() + reply.size());
}

News RankServer::news_for(std::size_t rank, RankReport heard) {
  if (board_ == nullptr) return {.has_ended = true};
  if (heard.fingerprint != ranks_.fingerprint) {
    board_->fail(fmt::format(
        "rank {} has another config, other data or another build of normpack than rank 0", rank));
    return {.has_ended = true};
  }
  if (heard.farewell) board_->take(*heard.farewell);
  return board_->trade({.is_rank = true, .number = rank}, std::move(heard.report));
}

Clock::duration RankClient::tend() {
  const bool is_due =
      Clock::now() >= last_trade_ + between_busy_reports || board_->has_idle_thread();
  if (!is_due || board_->has_ended()) return between_idle_reports;
  News news = unpack_news(
      ask(*ranks_.messenger, {ranks_.fingerprint, board_->report_upwards(known_reward_)}));
  known_reward_ = news.reward;
  board_->hear(std::move(news));
  last_trade_ = Clock::now();
  return between_idle_reports;
}

void RankClient::leave(Farewell farewell) {
  Report last = board_->report_upwards(known_reward_);
  last.trees.clear();  // what rank 0 has heard of them still holds
  ask(*ranks_.messenger, {ranks_.fingerprint, std::move(last), std::move(farewell)});
}

void excuse(const Ranks& ranks, std::string failure) {
  if (ranks.messenger->rank() == 0) {
    RankServer(nullptr, ranks).see_off();
  } else {
    ask(*ranks.messenger, {ranks.fingerprint, {}, Farewell{true, {}, {}, std::move(failure)}});
  }
}

}  // namespace normpack
