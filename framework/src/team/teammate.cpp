#include "team/teammate.hpp"

#include <oneapi/tbb/info.h>

#include <algorithm>
#include <utility>

#include "run/failure.hpp"
#include "team/board.hpp"
#include "team/helpers.hpp"

namespace normpack {
namespace {

// The run is to end when the board's does.
SolverOptions until_deadline(SolverOptions options, const Stop& stop, Clock::time_point now) {
  const std::chrono::duration<double> left = stop.deadline - now;
  options.time_limit = std::max(0.0, left.count());
  return options;
}

std::size_t allowed_threads(const SolverOptions& options) {
  if (options.threads == 1) return 1;
  const auto cores = static_cast<std::size_t>(tbb::info::default_concurrency());
  return options.threads == 0 ? cores : std::min(cores, options.threads);
}

// The search trees have a fixed share of the memory, which must not become tiny.
std::size_t team_size(std::size_t threads, std::size_t memory_limit, Outfit outfit) {
  constexpr std::size_t least_bytes = std::size_t{128} << 20;
  const std::size_t affordable = memory_limit / std::max(least_bytes, outfit.bytes);
  return std::max<std::size_t>(1, std::min(affordable, threads / outfit.threads));
}

Leaning leaning_at(RankPlace place, std::size_t number, std::size_t teammates) {
  if (place.rank_count * teammates == 1) return Leaning::none;
  return ((place.rank * teammates) + number) % 2 == 0 ? Leaning::solutions : Leaning::bound;
}

}  // namespace

Teammate::Teammate(Board& board, const SolverOptions& options, std::optional<double> violation,
                   TeamPace pace)
    : board_(&board),
      trader_(board.enrol()),
      violation_(violation),
      pace_(pace),
      next_trade_(Clock::now()),
      run_(board.problem(), until_deadline(options, board.stop(), next_trade_),
           {.cancel = &board.has_ended(),
            .on_progress =
                [this](const Progress&) {
                  if (!is_hearing_) board_->post(report());
                }},
           violation) {
  run_.limit_work(board.add_work(0));
}

void Teammate::carry_out(const std::function<void()>& work) {
  try {
    work();
  } catch (...) {
    board_->fail(current_failure());
  }
  // The last solution may be one that has shown a bound to be false.
  Report last = report();
  if (run_.reward() == 0 && run_.origin() && !is_helper_) last.find = {run_.best(), run_.origin()};
  board_->post(std::move(last));
  post_work();
  board_->take_records_of(run_);
}

void Teammate::with_helpers(Outfit outfit, const std::function<void(Teammate&)>& work) {
  post_work();
  SolverOptions options = run_.options();
  const std::size_t threads = allowed_threads(options);
  const std::size_t teammates = team_size(threads, options.memory_limit, outfit);
  const bool uses_spare_threads = outfit.threads > 1 || outfit.waits_for_a_call;
  const std::size_t threads_each = uses_spare_threads ? threads / teammates : 1;
  const std::size_t leader_threads = outfit.leader_borrows_threads ? threads : threads_each;
  options.threads = 1;
  options.memory_limit /= teammates;
  const auto take_part = [&](std::size_t number, const std::function<void()>& on_trade) {
    try {
      SolverOptions own = options;
      own.seed = seed_of(options.seed, 0, number);
      Teammate teammate(*board_, own, violation_, pace_);
      teammate.threads_ = number == 0 ? leader_threads : threads_each;
      teammate.is_helper_ = number > 0;
      teammate.leaning_ = leaning_at(board_->place(), number, teammates);
      teammate.carry_out([&] {
        teammate.catch_up();
        if (on_trade && outfit.waits_for_a_call) {
          teammate.on_call_ = [&] {
            teammate.threads_ = threads_each;
            teammate.on_trade_ = on_trade;
            on_trade();
          };
        } else {
          teammate.on_trade_ = on_trade;
          if (on_trade && !outfit.waits_for_a_tree) on_trade();
        }
        work(teammate);
      });
    } catch (...) {
      board_->fail(current_failure());
    }
  };

  const bool is_large = board_->problem().sizes.size() > 5000;
  Helpers helpers(std::max(teammates * threads_each, leader_threads), teammates - 1,
                  Clock::now() + (is_large ? Clock::duration() : pace_.before_helpers),
                  [&](std::size_t number) {
                    if (board_->has_ended()) return;
                    board_->count("helper_threads", 1);
                    take_part(number, {});
                    board_->end_if_gap_is_closed();
                  });
  const auto lead = [&] { take_part(0, [&] { helpers.start_if_due(); }); };
  leader_threads > 1 ? helpers.lead(lead) : lead();
  board_->end();
  helpers.join();
}

void Teammate::call_helpers() {
  if (!on_call_) return;
  std::exchange(on_call_, {})();
  has_called_ = true;
}

void Teammate::catch_up() {
  if (Clock::now() >= next_trade_) exchange(report());
}

bool Teammate::claim_root(std::uint64_t tree) { return board_->claim_root(trader_, tree); }

TreeNews Teammate::trade(TreeReport tree_report) {
  Report whole = report();
  whole.trees.push_back(std::move(tree_report));
  return std::move(exchange(std::move(whole)).trees.front());
}

void Teammate::wait() { board_->wait(pace_.longest_wait); }

void Teammate::end_team() { board_->end(); }

Report Teammate::report() {
  Report report{.reward = run_.reward(), .bound = run_.upper_bound()};
  if (run_.reward() > std::exchange(posted_reward_, run_.reward())) {
    report.find = {run_.best(), run_.origin()};
  }
  return report;
}

void Teammate::post_work() {
  board_->add_work(run_.work() - posted_work_);
  posted_work_ = run_.work();
}

News Teammate::exchange(Report own) {
  post_work();
  News news = board_->trade(trader_, std::move(own));
  is_hearing_ = true;
  if (news.find) run_.offer(std::move(news.find->solution), std::move(news.find->origin));
  posted_reward_ = run_.reward();
  run_.tighten_bound(news.bound);
  is_hearing_ = false;
  next_trade_ = Clock::now() + pace_.between_trades;
  if (on_trade_) on_trade_();
  return news;
}

void share_work(Run& run, Teammate* teammate, Outfit outfit, const SharedWork& work) {
  if (teammate == nullptr) {
    work(run, nullptr);
  } else {
    teammate->with_helpers(outfit, [&](Teammate& each) { work(each.run(), &each); });
  }
}

}  // namespace normpack
