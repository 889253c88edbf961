#include <fmt/format.h>

#include <algorithm>

#include "report/html.hpp"
#include "report/numbers.hpp"
#include "report/result_parts.hpp"
#include "report/wording.hpp"

namespace normpack::report {
namespace {

bool exceeds_a_limit(const Result& result) { return std::ranges::any_of(result.budgets, is_over); }

std::string answer_sentence(const ResultPage& page) {
  const Result& result = page.result;
  if (result.solution.items.empty()) return "This solution takes nothing.";
  const bool keeps_budgets = !result.violation && !result.budgets.empty();
  return fmt::format("This solution {}{}.",
                     deed_of(page.problem, result.solution, page.words.nouns),
                     keeps_budgets ? ", and keeps within every budget" : "");
}

std::string shown_bound(const ResultPage& page) {
  return with_unit(page.words.bound(page.result.upper_bound, page.result.reward),
                   page.words.unit());
}

std::string shown_value(const ResultPage& page) {
  return with_unit(page.words.value(page.result.reward), page.words.unit());
}

std::string bound_sentence(const ResultPage& page) {
  const Result& result = page.result;
  const Sense sense = page.words.sense;
  if (!is_known_bound(result.upper_bound)) {
    return "No bound is known, so another solution may be far better.";
  }
  if (result.status == Status::optimal && !result.failure) return "";  // as the status says
  const std::string claim = fmt::format("No solution within the limits {} than {}",
                                        page.words.does_better(), shown_bound(page));
  if (result.upper_bound <= result.reward) return claim + ".";
  const double room = amount_above(result.upper_bound - result.reward);
  const std::string unit = page.words.unit();
  return fmt::format("{}, so at most {} {} is possible.", claim,
                     unit == share_unit ? in_full(100 * room) + " percentage points"
                                        : with_unit(in_full(room), unit),
                     sense.minimises ? "less" : "more");
}

std::string guarantee_sentence(const Guarantee& guarantee, std::optional<ProvedBy> proof,
                               Sense sense) {
  const std::string promise = fmt::format(
      fmt::runtime(
          sense.minimises
              ? "this solution costs at most {} times as much as the best"
              : "the best solution within the limits earns at most {} times as much as this one"),
      in_full(amount_above(guarantee.factor)));
  if (proof) {
    return paragraph("The algorithm's guarantee is " + proof_in_words(proof) + ": " + promise +
                     ".");
  }
  return warning("The algorithm's guarantee is <b>not proved</b> in this run. It would say that " +
                 promise + ".");
}

std::string violation_sentence(const Result& result, double violation) {
  return warning(fmt::format(
      "{}The algorithm may use {} times each limit. The bound is on solutions within the limits "
      "themselves, so the reward can lie above it.",
      exceeds_a_limit(result) ? "<b>This solution exceeds a limit.</b> " : "",
      in_full(amount_above(violation))));
}

// A config's keys mean nothing to the page's reader.
std::string plain_meaning(const ResultPage& page) {
  const Result& result = page.result;
  std::string meaning = meaning_of(result, page.words.sense);
  if (result.status == Status::optimal && meaning.starts_with("no solution"))
    return "no solution " + page.words.does_better();
  if (meaning.find("solver.") == std::string::npos) return meaning;
  return result.status == Status::within_gap ? "as near to the bound as was asked for"
                                             : "a longer search may narrow the gap";
}

}  // namespace

std::string status_sentence(const ResultPage& page) {
  const Result& result = page.result;
  const Sense sense = page.words.sense;
  if (result.failure) {
    return warning(fmt::format("{} {}: {}", badge("bad", "failed"),
                               capitalised(meaning_of(result, sense)), isolated(*result.failure)));
  }
  const std::string name = with_spaces(std::string(name_of(result.status)));
  const bool is_settled = result.status == Status::optimal || result.status == Status::within_gap;
  return paragraph(
      fmt::format("{} {}.", badge(is_settled && !exceeds_a_limit(result) ? "good" : "warn", name),
                  capitalised(plain_meaning(page))));
}

std::string headline_of(const ResultPage& page) {
  const Result& result = page.result;
  if (!has_solution(result)) return capitalised(meaning_of(result, page.words.sense));
  const std::string reward = capitalised(page.words.noun()) + " " + shown_value(page);
  if (exceeds_a_limit(result)) return reward + ", by exceeding a limit";
  if (result.failure) return reward + ", from a run that failed";
  if (result.status == Status::optimal) return reward + ", proved optimal";
  if (!is_known_bound(result.upper_bound)) return reward + ", with no bound known";
  if (result.gap == 0 || result.gap > 0.1)
    return reward + ", against a bound of " + shown_bound(page);
  return fmt::format("{}, within {} of the best possible", reward, gap_at_most(result.gap));
}

std::string certificate_part(const ResultPage& page) {
  const Result& result = page.result;
  const Sense sense = page.words.sense;
  std::string html = status_sentence(page) +
                     paragraph(escaped(answer_sentence(page) + " " + bound_sentence(page)));
  if (result.violation) html += violation_sentence(result, *result.violation);
  if (result.guarantee) html += guarantee_sentence(*result.guarantee, proved_by(result), sense);
  for (const std::string& note : result.notes) html += warning("Note: " + isolated(note));
  if (result.guess) {
    html += caption(fmt::format("Source of the winning guess: {}. Branch: {}.",
                                isolated(result.guess->source), isolated(result.guess->branch)));
  }
  return html + tiles({{escaped(capitalised(page.words.noun())), escaped(shown_value(page))},
                       {"Bound", escaped(shown_bound(page))},
                       {"Gap", gap_figure(result.gap, result.upper_bound)},
                       {"Time", duration(result.seconds)}});
}

}  // namespace normpack::report
