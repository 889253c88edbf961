#include "study/ledger.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "files/spare_copy.hpp"
#include "study/solution_files.hpp"

namespace normpack {
namespace {

// A run that must have one thread holds all others to that, since they would take turns with it.
std::size_t threads_for_all(const std::vector<Errand>& errands) {
  std::size_t threads = 0;
  for (const Errand& errand : errands) {
    if (errand.threads > 0 && (threads == 0 || errand.threads < threads)) threads = errand.threads;
  }
  return threads;
}

}  // namespace

Ledger::Ledger(const Registry& registry, StudyPlan plan, const StudyOptions& options)
    : plan_(std::move(plan)), options_(&options) {
  const std::size_t threads = threads_for_all(plan_.errands);
  for (std::size_t number = 0; number < plan_.errands.size(); ++number) {
    plan_.errands[number].number = number;
    plan_.errands[number].threads = threads;
  }
  std::ranges::sort(plan_.inputs);
  plan_.inputs.erase(std::ranges::unique(plan_.inputs).begin(), plan_.inputs.end());
  if (options.solutions) {
    name_solution_files(*options.solutions, plan_.key, plan_.inputs, plan_.errands);
  }
  for (const std::string& path : options.other_outputs) {
    [[maybe_unused]] const OutputFile checked(path, plan_.inputs);
  }
  if (options.output) {
    file_.emplace(*options.output, plan_.inputs);
    resume(registry, *options.output);
  }
  done_ = std::ranges::count_if(plan_.errands, is_done);
}

void Ledger::resume(const Registry& registry, const std::string& path) {
  EarlierRows earlier(path, plan_.key);
  std::size_t taken = 0;
  bool lacks_solutions = false;
  for (Errand& planned : plan_.errands) {
    std::optional<StudyRow> row = earlier.take(planned.row);
    if (!row) continue;
    Errand errand = planned;
    errand.row = std::move(*row);
    if (!options_->solutions) {
      errand.solution.reset();
    } else if (!recover_solution(registry, errand, *options_)) {
      lacks_solutions = true;
      continue;
    }
    planned = std::move(errand);
    ++taken;
  }
  if (taken > 0) {
    note(fmt::format("{} has {} of the {} runs already", path, taken, plan_.errands.size()));
  }
  if (earlier.holds_more()) {
    keep_copy_of(path, "rows of other runs or other data");
  } else if (lacks_solutions) {
    keep_copy_of(path, "rows whose solutions are missing or changed, and which are run again");
  }
}

void Ledger::keep_copy_of(const std::string& path, std::string_view contents) const {
  note(fmt::format("{} holds {}, so a copy is kept in {}", path, contents, spare_copy_of(path)));
}

std::optional<Errand> Ledger::exchange(std::optional<Errand> done, bool wants_more) {
  const std::scoped_lock lock(mutex_);
  std::vector<Errand>& errands = plan_.errands;
  if (done) {
    const Errand& kept = errands.at(done->number) = std::move(*done);
    if (file_ || options_->solutions) save();
    if (options_->on_row) options_->on_row(kept.row, ++done_, errands.size());
  }
  while (next_ < errands.size() && is_done(errands[next_])) ++next_;
  if (!wants_more || next_ == errands.size() || Stop{.cancel = options_->cancel}.cancelled()) {
    return std::nullopt;
  }
  Errand errand = errands[next_++];
  if (errand.solution) give_start(errand);
  return errand;
}

void Ledger::give_start(Errand& errand) const {
  for (std::size_t number = errand.number; number-- > 0;) {
    const Errand& earlier = plan_.errands[number];
    if (!is_sound(earlier.row) || !earlier.solution) continue;
    errand.solution = earlier.solution;
    errand.row.found_at = earlier.row.found_at;
    return;
  }
}

std::vector<StudyRow> Ledger::close() {
  const std::scoped_lock lock(mutex_);
  if (plan_.conclude && !Stop{.cancel = options_->cancel}.cancelled())
    plan_.conclude(plan_.errands);
  std::vector<StudyRow> rows = save();
  if (rows.size() < plan_.errands.size()) {
    note(fmt::format("interrupted with {} of the {} runs not begun",
                     plan_.errands.size() - rows.size(), plan_.errands.size()));
  }
  return rows;
}

std::vector<StudyRow> Ledger::save() {
  std::vector<StudyRow> rows;
  for (const Errand& errand : plan_.errands) {
    if (is_done(errand)) rows.push_back(errand.row);
  }
  if (plan_.settle) plan_.settle(rows);
  std::optional<std::string> fault;
  if (options_->solutions) fault = write_solution_files(plan_.errands, rows, *options_);
  try {
    if (file_) file_->write(study_table(plan_.key, rows));
  } catch (const RunError& error) {
    fault = error.what();
  }
  if (fault && !is_failing_) note(*fault);
  is_failing_ = fault.has_value();
  return rows;
}

void Ledger::note(const std::string& sentence) const {
  if (options_->on_note) options_->on_note(sentence);
}

}  // namespace normpack
