#include "api/conflict/mends.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "api/conflict/changes.hpp"
#include "run/part_uses.hpp"

namespace normpack::api {
namespace {

// A search for the least slack on a member's limits, or on those of some parts of a rule.
class Easing {
 public:
  Easing(Prober& prober, const Variant& variant, Member member,
         std::span<const RulePart> parts = {})
      : prober_(&prober), variant_(&variant), member_(member), parts_(parts) {}

  // Nothing if no solution is found even without them.
  [[nodiscard]] std::optional<Mend> mend() const {
    Feasibility answer =
        prober_->ask(parts_.empty() ? variant_->without(member_) : variant_->without(parts_));
    if (!answer.solution) return std::nullopt;
    Mend found{
        .name = variant_->name_of(member_), .changes = {}, .solution = std::move(*answer.solution)};
    if (has_limits() && make_finite(found.solution)) {
      found.is_least = lessen(found.solution);
      found.changes = stated_changes(*variant_, member_, found.solution);
    }
    if (found.changes.empty()) {
      found.changes = {{.row = parts_.size() == 1 ? variant_->name_of(parts_.front()) : ""}};
    }
    found.solution = run::in_table_order(found.solution);
    return found;
  }

 private:
  struct Need {
    double slack = 0;
    double size = 0;  // of the numbers that it lies between
  };

  [[nodiscard]] bool has_limits() const {
    if (member_.kind != Member::Kind::rule) return member_.kind != Member::Kind::system;
    return !parts_.empty() && parts_.back().row != RulePart::kept_open;
  }

  [[nodiscard]] Need need_of(const Solution& solution) const {
    Need most;
    for (const Change& change : changes_for(*variant_, member_, solution)) {
      const double slack = std::abs(change.to - change.from);
      if (slack > most.slack) most = {slack, std::max(std::abs(change.to), std::abs(change.from))};
    }
    return most;
  }

  [[nodiscard]] Feasibility ask_with(double slack) const {
    return prober_->ask(parts_.empty() ? variant_->eased(member_, slack)
                                       : variant_->eased(parts_, slack));
  }

  // No limit allows a size on a capacity of 0, but another solution may avoid that.
  bool make_finite(Solution& solution) const {
    if (std::isfinite(need_of(solution).slack)) return true;
    constexpr double ample = 1e15;
    Feasibility answer = ask_with(ample);
    if (!answer.solution) return false;
    solution = std::move(*answer.solution);
    return true;
  }

  // Takes turns to halve the range and to ask for just less than the solution needs. Returns
  // whether the latter was refuted.
  bool lessen(Solution& solution) const {
    constexpr int most_questions = 48;
    constexpr double precision = 1e-6;
    const bool is_whole = is_integral(*variant_, member_);
    double too_little = 0;
    double refuted = 0;
    for (int asked = 0; asked < most_questions; ++asked) {
      const Need need = need_of(solution);
      const double just_less = need.slack - (is_whole ? 1 : precision * need.size);
      if (just_less <= refuted) return true;
      if (just_less <= too_little || prober_->run().stop().requested()) return false;
      double slack = asked % 2 == 0 ? std::midpoint(too_little, just_less) : just_less;
      if (is_whole) slack = std::ceil(slack);
      Feasibility answer = ask_with(slack);
      if (answer.solution) {
        solution = std::move(*answer.solution);
        continue;
      }
      too_little = slack;
      if (answer.is_refuted) refuted = slack;
    }
    return false;
  }

  Prober* prober_;
  const Variant* variant_;
  Member member_;
  std::span<const RulePart> parts_;
};

// Of a rule, the first few rows of the conflict one by one, and then all its rows together.
std::vector<Mend> mends_within(Prober& prober, const Variant& variant, Member member,
                               std::span<const RulePart> involved) {
  std::vector<Mend> found;
  const auto add = [&](std::span<const RulePart> parts) {
    if (auto mend = Easing(prober, variant, member, parts).mend())
      found.push_back(std::move(*mend));
  };
  constexpr std::size_t most_tried = 8;
  constexpr std::size_t most_found = 3;
  for (const RulePart& part : involved.first(std::min(involved.size(), most_tried))) {
    if (found.size() < most_found) add({&part, 1});
  }
  if (!found.empty()) return found;
  std::vector<RulePart> all;
  if (member.kind == Member::Kind::rule) all = variant.parts_of(member.number);
  if (all.size() != 1) add(all);
  return found;
}

}  // namespace

std::vector<Mend> mends_of(Prober& prober, const Variant& whole, const Variant& conflict,
                           Member member) {
  std::vector<RulePart> involved;
  if (member.kind == Member::Kind::rule) involved = conflict.parts_of(member.number);
  std::vector<Mend> found = mends_within(prober, whole, member, involved);
  for (Mend& mend : found) mend.mends_all = true;
  return found.empty() ? mends_within(prober, conflict, member, involved) : found;
}

}  // namespace normpack::api
