// opaque and scaled: each shows one other norm differently.

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "normpack/cost_lines.hpp"
#include "normpack/cost_total.hpp"
#include "norms.hpp"

namespace normpack::norms {
namespace {

class Opaque final : public Norm {
 public:
  explicit Opaque(std::shared_ptr<const Norm> inner) : inner_(std::move(inner)) {}

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return inner_->within(entries, limit);
  }
  [[nodiscard]] bool is_true_norm() const override { return inner_->is_true_norm(); }

 private:
  std::shared_ptr<const Norm> inner_;
};

class Scaled final : public Norm,
                     public NormValue,
                     public OrderedWeights,
                     public SeparableForm,
                     public CostLines,
                     public CostTotal,
                     public Subgradient,
                     public MaximumOfParts,
                     public EntryTerms {
 public:
  Scaled(std::shared_ptr<const Norm> inner, double factor)
      : inner_(std::move(inner)),
        factor_(factor),
        value_(inner_->capability<NormValue>()),
        ordered_(inner_->capability<OrderedWeights>()),
        separable_(inner_->capability<SeparableForm>()),
        lines_(inner_->capability<CostLines>()),
        costs_(inner_->capability<CostTotal>()),
        subgradient_(inner_->capability<Subgradient>()),
        maximum_(inner_->capability<MaximumOfParts>()),
        terms_(inner_->capability<EntryTerms>()) {}

  [[nodiscard]] bool offers(std::string_view name) const override {
    return (name == NormValue::capability_name && value_ != nullptr) ||
           (name == OrderedWeights::capability_name && ordered_ != nullptr) ||
           (name == SeparableForm::capability_name && separable_ != nullptr) ||
           (name == CostLines::capability_name && lines_ != nullptr) ||
           (name == CostTotal::capability_name && costs_ != nullptr) ||
           (name == Subgradient::capability_name && subgradient_ != nullptr) ||
           (name == MaximumOfParts::capability_name && maximum_ != nullptr) ||
           (name == EntryTerms::capability_name && terms_ != nullptr);
  }

  [[nodiscard]] bool within(Entries entries, double limit) const override {
    return inner_->within(entries, inner_limit(limit));
  }
  [[nodiscard]] bool is_true_norm() const override { return inner_->is_true_norm(); }

  [[nodiscard]] double value(Entries entries) const override {
    return factor_ * value_->value(entries);
  }
  [[nodiscard]] std::vector<double> weights(std::size_t length) const override {
    return times_factor(ordered_->weights(length));
  }
  [[nodiscard]] double cost(double entry, double limit) const override {
    return separable_->cost(entry, inner_limit(limit));
  }
  [[nodiscard]] double capacity(double limit) const override {
    return separable_->capacity(inner_limit(limit));
  }
  [[nodiscard]] std::vector<Line> lines(double limit) const override {
    return lines_->lines(inner_limit(limit));
  }
  [[nodiscard]] double summed_cost(Entries entries, double limit) const override {
    return costs_->summed_cost(entries, inner_limit(limit));
  }
  [[nodiscard]] double total() const override { return costs_->total(); }
  [[nodiscard]] std::vector<double> subgradient(Entries entries) const override {
    return times_factor(subgradient_->subgradient(entries));
  }
  [[nodiscard]] std::vector<Part> parts() const override {
    std::vector<Part> found = maximum_->parts();
    for (Part& part : found) part.factor *= factor_;
    return found;
  }
  [[nodiscard]] double term(double entry) const override { return factor_ * terms_->term(entry); }

 private:
  [[nodiscard]] double inner_limit(double limit) const {
    return std::min(limit / factor_, std::numeric_limits<double>::max());
  }
  [[nodiscard]] std::vector<double> times_factor(std::vector<double> numbers) const {
    for (double& number : numbers) number *= factor_;
    return numbers;
  }

  std::shared_ptr<const Norm> inner_;
  double factor_;
  const NormValue* value_;
  const OrderedWeights* ordered_;
  const SeparableForm* separable_;
  const CostLines* lines_;
  const CostTotal* costs_;
  const Subgradient* subgradient_;
  const MaximumOfParts* maximum_;
  const EntryTerms* terms_;
};

std::shared_ptr<Norm> make_scaled(const Arguments& arguments) {
  auto scaled = scaled_by(arguments.component<Norm>("of"), arguments.number("factor"));
  const auto* ordered = scaled->capability<OrderedWeights>();
  if (ordered != nullptr && !std::isnormal(ordered->weights(1).front())) {
    arguments.reject("factor",
                     "the factor times the first weight is outside the range of a number; "
                     "expected a product between 2.3e-308 and 1.7e308");
  }
  return scaled;
}

}  // namespace

std::shared_ptr<Norm> scaled_by(std::shared_ptr<const Norm> inner, double factor) {
  return std::make_shared<Scaled>(std::move(inner), factor);
}

void add_wrappers(Registry& registry) {
  const Parameter inner = Parameter::component("of", Norm::kind, "the norm inside");
  const char* const guarantee = "a true norm if the one inside is";
  registry.add<Norm>({.name = "opaque",
                      .help = "Shows only the yes/no test of another norm.",
                      .parameters = {inner},
                      .guarantee = guarantee,
                      .thread_safe = true,
                      .samples = {{"{of: {type: top, count: 2}}"}}},
                     [](const Arguments& arguments) {
                       return std::make_shared<Opaque>(arguments.component<Norm>("of"));
                     });
  registry.add<Norm>(
      {.name = "scaled",
       .help = "Another norm times a factor.",
       .parameters = {inner, Parameter::number("factor", "the multiplier").above(0)},
       .guarantee = guarantee,
       .thread_safe = true,
       .samples = {{"{of: {type: lp, p: 2}, factor: 0.3}"}, {"{of: max, factor: 4}"}}},
      make_scaled);
}

}  // namespace normpack::norms
