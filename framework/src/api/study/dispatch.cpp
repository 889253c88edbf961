#include "api/study/dispatch.hpp"

#include <algorithm>
#include <cereal/types/optional.hpp>
#include <exception>
#include <future>
#include <thread>
#include <utility>

#include "parallel/cores.hpp"
#include "parallel/helpers.hpp"
#include "parallel/packing.hpp"

// cereal finds these by their name and namespace.
// NOLINTBEGIN(misc-use-internal-linkage)
namespace normpack {

void serialize(auto& archive, Guarantee& guarantee) { archive(guarantee.factor, guarantee.proved); }

}  // namespace normpack

namespace normpack::api {

void serialize(auto& archive, Claims& ids) { archive(ids.selected, ids.assigned_to); }

void serialize(auto& archive, StudyTask& task) {
  auto& row = task.row;  // NOLINT(misc-const-correctness): an archive may write to it
  archive(task.number, task.overrides, task.threads, task.solution, task.solution_table, row.config,
          row.label, row.seed, row.status, row.failure, row.notes, row.has_figures, row.reward,
          row.upper_bound, row.gap, row.seconds, row.guarantee, row.violation, row.oracle_calls,
          row.guesses, row.found_at, row.solution_file, row.fingerprint);
}
// NOLINTEND(misc-use-internal-linkage)

namespace {

// TaskQueue::exchange, here or on rank 0.
using Exchange = std::function<std::optional<StudyTask>(std::optional<StudyTask>, bool)>;

// A messenger cannot wake a thread, and spinning would take a core from the runs.
constexpr std::chrono::milliseconds between_calls(1);

void run_tasks(const ConfigSource& configs, const StudyOptions& options,
               const Exchange& exchange_task) {
  std::optional<StudyTask> first = exchange_task({}, true);
  if (!first) return;
  const std::size_t threads = parallel::usable_threads(first->threads);
  std::vector<std::exception_ptr> errors(threads);
  const auto work = [&](std::size_t number) {
    try {
      std::optional<StudyTask> task = number == 0 ? std::move(first) : exchange_task({}, true);
      while (task) {
        carry_out(configs, *task, options);
        task = exchange_task(std::move(task), !Stop{.cancel = options.cancel}.cancelled());
      }
    } catch (...) {
      errors[number] = std::current_exception();
    }
  };
  parallel::Helpers helpers(threads, threads - 1, {}, work);
  helpers.start_if_due();
  work(0);
  helpers.join();
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

std::string ask_rank_zero(Messenger& ranks, const std::string& question) {
  ranks.send(0, question);
  while (true) {
    if (std::optional<Messenger::Message> reply = ranks.receive()) return std::move(reply->bytes);
    std::this_thread::sleep_for(between_calls);
  }
}

// An empty message is a rank's last.
void run_tasks_of_rank_zero(const ConfigSource& configs, const StudyOptions& options) {
  std::mutex mutex;
  run_tasks(configs, options, [&](const std::optional<StudyTask>& done, bool wants_more) {
    const std::scoped_lock lock(mutex);
    std::optional<StudyTask> next;
    parallel::unpack_parts(ask_rank_zero(*options.ranks, parallel::pack_parts(done, wants_more)),
                           next);
    return next;
  });
  ask_rank_zero(*options.ranks, "");
}

// The ranks are released only when all have sent their last message, so that no later one is taken
// for one of this study.
void serve_ranks(Messenger& ranks, const Exchange& exchange_task) {
  for (std::size_t present = ranks.rank_count() - 1; present > 0;) {
    const std::optional<Messenger::Message> message = ranks.receive();
    if (!message) {
      std::this_thread::sleep_for(between_calls);
    } else if (message->bytes.empty()) {
      --present;
    } else {
      std::optional<StudyTask> done;
      bool wants_more = false;
      parallel::unpack_parts(message->bytes, done, wants_more);
      ranks.send(message->sender, parallel::pack_parts(exchange_task(std::move(done), wants_more)));
    }
  }
  for (std::size_t rank = 1; rank < ranks.rank_count(); ++rank) ranks.send(rank, "");
}

}  // namespace

std::vector<StudyRow> dispatch(const ConfigSource& configs, const StudyOptions& options,
                               const std::function<StudyPlan()>& make_plan) {
  Messenger* const ranks = options.ranks;
  if (ranks != nullptr && ranks->rank() != 0) {
    run_tasks_of_rank_zero(configs, options);
    return {};
  }
  std::optional<TaskQueue> queue;
  try {
    queue.emplace(configs, make_plan(), options);
  } catch (...) {
    if (ranks != nullptr) serve_ranks(*ranks, [](const auto&, bool) { return std::nullopt; });
    throw;
  }
  const Exchange exchange_task = std::bind_front(&TaskQueue::exchange, &*queue);
  std::future<void> serving;
  if (ranks != nullptr)
    serving = std::async(std::launch::async, [&] { serve_ranks(*ranks, exchange_task); });
  run_tasks(configs, options, exchange_task);
  if (serving.valid()) serving.get();
  return queue->close();
}

}  // namespace normpack::api
