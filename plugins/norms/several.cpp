// max_of and sum_of: each combines several norms, and offers what all of them allow.

#include <algorithm>
#include <utility>

#include "norms.hpp"

namespace normpack::norms {
namespace {

using Norms = std::vector<std::shared_ptr<const Norm>>;

// The capability of each norm, or none at all if one lacks it.
template <class Capability>
std::vector<const Capability*> from_all(const Norms& norms) {
  std::vector<const Capability*> found;
  for (const auto& norm : norms) {
    found.push_back(norm->capability<Capability>());
    if (found.back() == nullptr) return {};
  }
  return found;
}

bool all_true_norms(const Norms& norms) {
  return std::ranges::all_of(norms, [](const auto& norm) { return norm->is_true_norm(); });
}

class MaxOf final : public Norm, public NormValue, public Subgradient, public MaximumOfParts {
 public:
  explicit MaxOf(Norms norms)
      : norms_(std::move(norms)),
        values_(from_all<NormValue>(norms_)),
        subgradients_(from_all<Subgradient>(norms_)) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    if (name == NormValue::capability_name) return !values_.empty();
    if (name == Subgradient::capability_name) return !subgradients_.empty();
    return true;
  }

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return std::ranges::all_of(norms_,
                               [&](const auto& norm) { return norm->within(entries, limit); });
  }
  [[nodiscard]] bool is_true_norm() const override { return all_true_norms(norms_); }

  [[nodiscard]] double value(Entries entries) const override {
    double largest = 0;
    for (const NormValue* part : values_) largest = std::max(largest, part->value(entries));
    return largest;
  }

  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    std::vector<double> values;
    for (const auto& norm : norms_) values.push_back(norm_value(*norm, entries));
    return subgradients_[std::ranges::max_element(values) - values.begin()]->subgradient(entries);
  }

  [[nodiscard]] std::vector<Part> parts() const override {
    std::vector<Part> found;
    for (const auto& norm : norms_) found.push_back({.norm = norm});
    return found;
  }

 private:
  Norms norms_;
  std::vector<const NormValue*> values_;
  std::vector<const Subgradient*> subgradients_;
};

class SumOf final : public Norm,
                    public NormValue,
                    public OrderedWeights,
                    public SeparableForm,
                    public Subgradient,
                    public EntryTerms {
 public:
  explicit SumOf(Norms norms)
      : norms_(std::move(norms)),
        values_(from_all<NormValue>(norms_)),
        ordered_(from_all<OrderedWeights>(norms_)),
        subgradients_(from_all<Subgradient>(norms_)),
        terms_(from_all<EntryTerms>(norms_)) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    if (name == OrderedWeights::capability_name) return !ordered_.empty();
    if (name == Subgradient::capability_name) return !subgradients_.empty();
    if (name == SeparableForm::capability_name || name == EntryTerms::capability_name) {
      return !terms_.empty();
    }
    return true;
  }

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return value(entries) <= limit;
  }
  [[nodiscard]] bool is_true_norm() const override { return all_true_norms(norms_); }

  // Offered even over a yes/no part, whose value takes a bisection: the test needs it anyway.
  [[nodiscard]] double value(Entries entries) const override {
    CompensatedSum total;
    for (std::size_t part = 0; part < norms_.size(); ++part) {
      total.add(values_.empty() ? norm_value(*norms_[part], entries)
                                : values_[part]->value(entries));
    }
    return total.value();
  }

  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    std::vector<double> total(length);
    for (const OrderedWeights* part : ordered_) add_to(total, part->weights(length));
    return total;
  }

  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    std::vector<double> total(entries.size());
    for (const Subgradient* part : subgradients_) add_to(total, part->subgradient(entries));
    return total;
  }

  [[nodiscard]] double term(double entry) const override {
    double total = 0;
    for (const EntryTerms* part : terms_) total += part->term(entry);
    return total;
  }
  [[nodiscard]] double cost(double entry, double /*limit*/) const override { return term(entry); }
  [[nodiscard]] double capacity(double limit) const override { return limit; }

 private:
  static void add_to(std::vector<double>& total, const std::vector<double>& more) {
    std::ranges::transform(total, more, total.begin(), std::plus{});
  }

  Norms norms_;
  std::vector<const NormValue*> values_;
  std::vector<const OrderedWeights*> ordered_;
  std::vector<const Subgradient*> subgradients_;
  std::vector<const EntryTerms*> terms_;
};

}  // namespace

void add_norms_of_several(Registry& registry) {
  const Parameter parts = Parameter::components("of", Norm::kind, "the norms to combine");
  const char* const guarantee = "a true norm if all its parts are";
  registry.add<Norm>({.name = "max_of",
                      .help = "The largest of several norms.",
                      .parameters = {parts},
                      .guarantee = guarantee,
                      .thread_safe = true,
                      .samples = {{"{of: [sum, {type: scaled, factor: 2, of: max}]}"},
                                  {"{of: [{type: lp, p: 2}, {type: count_above, size: 1}]}"}}},
                     [](const Arguments& arguments) {
                       return std::make_shared<MaxOf>(arguments.components<Norm>("of"));
                     });
  registry.add<Norm>({.name = "sum_of",
                      .help = "The sum of several norms.",
                      .parameters = {parts},
                      .guarantee = guarantee,
                      .thread_safe = true,
                      .samples = {{"{of: [max, {type: top, count: 2}]}"},
                                  {"{of: [max, {type: lp, p: 2}]}"},
                                  {"{of: [sum, {type: count_above, size: 3}]}"}}},
                     [](const Arguments& arguments) {
                       return std::make_shared<SumOf>(arguments.components<Norm>("of"));
                     });
}

}  // namespace normpack::norms
