#include "team/board.hpp"

#include <algorithm>
#include <utility>

#include "guards/watch.hpp"
#include "run/failure.hpp"

namespace normpack {

Trader Board::enrol() {
  const std::scoped_lock lock(mutex_);
  return {.is_rank = false, .number = enrolled_++};
}

bool Board::claim_root(Trader trader, std::uint64_t tree) {
  const std::scoped_lock lock(mutex_);
  return tree_of(tree).claim_root(trader);
}

News Board::trade(Trader trader, Report report) {
  const auto turn = take_turn(is_thread_safe_);
  const std::scoped_lock lock(mutex_);
  accept(std::move(report.find), report.bound);
  News news{.has_ended = has_ended_, .reward = run_->reward(), .bound = run_->upper_bound()};
  if (run_->reward() > report.reward) news.find = {run_->best(), run_->origin()};
  for (TreeReport& part : report.trees) {
    // A node may have been closed for not beating the trader's own best.
    part.holding.bound = std::max(part.holding.bound, report.reward);
    const bool gives = part.given.has_value();
    SharedTree& tree = tree_of(part.tree);
    if (news.trees.emplace_back(tree.trade(trader, std::move(part))).is_finished || gives) {
      changed_.notify_all();
    }
  }
  return news;
}

void Board::post(Report report) {
  const auto turn = take_turn(is_thread_safe_);
  const std::scoped_lock lock(mutex_);
  accept(std::move(report.find), report.bound);
}

void Board::wait(Clock::duration longest) {
  std::unique_lock lock(mutex_);
  // NOLINTNEXTLINE(bugprone-spuriously-wake-up-functions): callers look again in any case
  if (!has_ended_) changed_.wait_for(lock, longest);
}

Report Board::report_upwards(double known_reward) {
  const std::scoped_lock lock(mutex_);
  Report report{.reward = run_->reward(), .bound = run_->upper_bound()};
  if (run_->reward() > known_reward) report.find = {run_->best(), run_->origin()};
  for (auto& [key, tree] : trees_) report.trees.push_back(tree.report_upwards(key));
  return report;
}

void Board::hear(News news) {
  const auto turn = take_turn(is_thread_safe_);
  const std::scoped_lock lock(mutex_);
  accept(std::move(news.find), news.bound);
  for (TreeNews& part : news.trees) {
    if (part.node || part.is_finished) changed_.notify_all();
    SharedTree& tree = tree_of(part.tree);
    tree.hear(std::move(part));
  }
  if (news.has_ended) has_ended_ = true;
}

bool Board::has_idle_thread() {
  const std::scoped_lock lock(mutex_);
  return std::ranges::any_of(trees_,
                             [](const auto& tree) { return tree.second.has_idle_trader(); });
}

std::uint64_t Board::add_work(std::uint64_t work) {
  const std::scoped_lock lock(mutex_);
  run_->add_work(work);
  if (work > 0 && run_->work_left() == 0) has_ended_ = true;
  return run_->work_left();
}

void Board::take_records_of(const Run& other) {
  const std::scoped_lock lock(mutex_);
  run_->take_records_of(other);
}

void Board::take(const Farewell& farewell) {
  const std::scoped_lock lock(mutex_);
  for (const auto& [name, amount] : farewell.counts) run_->count(name, amount);
  for (const std::string& note : farewell.notes) run_->note(note);
  if (farewell.failure) record_failure(*farewell.failure);
  if (farewell.ends_the_run) has_ended_ = true;
}

void Board::count(std::string_view name, std::uint64_t amount) {
  const std::scoped_lock lock(mutex_);
  run_->count(name, amount);
}

void Board::end() {
  const std::scoped_lock lock(mutex_);
  has_ended_ = true;
  changed_.notify_all();
}

void Board::end_if_gap_is_closed() {
  const std::scoped_lock lock(mutex_);
  if (!run_->closes_gap(run_->upper_bound())) return;
  has_ended_ = true;
  changed_.notify_all();
}

void Board::fail(std::string failure) {
  const std::scoped_lock lock(mutex_);
  record_failure(std::move(failure));
}

std::optional<std::string> Board::failure() {
  const std::scoped_lock lock(mutex_);
  return failure_;
}

void Board::accept(std::optional<Find> find, double bound) {
  try {
    if (find) run_->offer(std::move(find->solution), std::move(find->origin));
    if (!failure_) run_->tighten_bound(bound);
  } catch (...) {
    record_failure(current_failure());
  }
  if (stop().cancelled()) has_ended_ = true;
}

void Board::record_failure(std::string failure) {
  if (!failure_) failure_ = std::move(failure);
  has_ended_ = true;
  changed_.notify_all();
}

SharedTree& Board::tree_of(std::uint64_t key) {
  return trees_.try_emplace(key, place_.rank == 0).first->second;
}

}  // namespace normpack
