#include "contracts/shrinking.hpp"

#include <chrono>
#include <utility>

namespace normpack::contracts {
namespace {

class Shrinker {
 public:
  Shrinker(Contract contract, const Subject& subject, Attempt failed)
      : contract_(contract), subject_(&subject), best_(std::move(failed)) {}

  Attempt smallest() && {
    for (Draws before; before != draws();) {
      before = draws();
      cut_stretches();
      lower_each();
      if (before == draws()) lower_pairs();
    }
    return std::move(best_);
  }

 private:
  [[nodiscard]] const Draws& draws() const { return best_.draws; }

  bool adopt(Draws script) {
    if (Clock::now() > deadline_) return false;
    Attempt attempt = attempt_case(contract_, *subject_, RandomSource(std::move(script)));
    if (!attempt.finding || !best_.finding || attempt.finding->promise != best_.finding->promise) {
      return false;
    }
    const bool is_simpler = attempt.draws.size() != draws().size()
                                ? attempt.draws.size() < draws().size()
                                : attempt.draws < draws();
    if (is_simpler) best_ = std::move(attempt);
    return is_simpler;
  }

  void cut_stretches() {
    constexpr std::size_t longest_element = 10;
    for (std::size_t length = longest_element; length > 0; --length) {
      for (std::size_t start = 0; start + length <= draws().size();) {
        Draws script = draws();
        const auto first = script.begin() + static_cast<std::ptrdiff_t>(start);
        script.erase(first, first + static_cast<std::ptrdiff_t>(length));
        if (!adopt(std::move(script))) ++start;
      }
    }
  }

  void lower_each() {
    for (std::size_t i = 0; i < draws().size(); ++i) {
      for (std::size_t step = draws()[i]; step > 0 && i < draws().size();) {
        Draws script = draws();
        const bool has_room = script[i] >= step;
        if (has_room) script[i] -= step;
        if (!has_room || !adopt(std::move(script))) step /= 2;
      }
    }
  }

  // Some numbers can only fall together, such as a size and the capacity that it fills.
  void lower_pairs() {
    for (std::size_t i = 0; i < draws().size(); ++i) {
      for (std::size_t j = i + 1; j < draws().size();) {
        Draws script = draws();
        const bool has_room = script[i]-- > 0 && script[j]-- > 0;
        if (!has_room || !adopt(std::move(script))) ++j;
      }
    }
  }

  Contract contract_;
  const Subject* subject_;
  Attempt best_;
  Clock::time_point deadline_ = Clock::now() + std::chrono::seconds(10);
};

}  // namespace

Attempt attempt_case(Contract contract, const Subject& subject, RandomSource random) {
  Trial trial{std::move(random)};
  Attempt attempt;
  const auto record = [&](const Breach& found) {
    attempt.finding = {std::string(found.promise), found.what(), std::move(trial.facts)};
  };
  try {
    contract(subject, trial);
  } catch (const Refusal& refusal) {
    attempt.refusal = refusal.what();
  } catch (const Breach& found) {
    record(found);
  } catch (...) {
    record(breach_by_throwing("it"));
  }
  attempt.draws = trial.random.draws();
  attempt.rounds = trial.rounds;
  attempt.was_hurried = trial.was_hurried;
  attempt.was_cut_short = trial.was_cut_short;
  return attempt;
}

Attempt shrunk(Contract contract, const Subject& subject, Attempt failed) {
  return Shrinker(contract, subject, std::move(failed)).smallest();
}

}  // namespace normpack::contracts
