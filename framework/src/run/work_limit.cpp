#include "run/work_limit.hpp"

#include <algorithm>
#include <utility>

#include "normpack/errors.hpp"
#include "normpack/run.hpp"
#include "normpack/work_limit.hpp"

namespace normpack {
namespace {

class WorkLimited final : public Algorithm {
 public:
  static constexpr std::string_view capability_name = "work_limit";

  WorkLimited(std::shared_ptr<const Algorithm> inner, std::uint64_t most_work)
      : inner_(std::move(inner)), most_work_(std::min(most_work, run::work_limit_of(*inner_))) {}

  [[nodiscard]] std::uint64_t most_work() const { return most_work_; }
  [[nodiscard]] std::optional<Factor> factor() const override { return inner_->factor(); }
  [[nodiscard]] std::optional<Factor> violation() const override { return inner_->violation(); }

  void solve(Run& run) const override {
    run.limit_work(most_work_);
    inner_->solve(run);
  }

 private:
  [[nodiscard]] const Component* stands_in_for() const override { return inner_.get(); }

  std::shared_ptr<const Algorithm> inner_;
  std::uint64_t most_work_;
};

}  // namespace

std::shared_ptr<Algorithm> with_work_limit(std::shared_ptr<const Algorithm> algorithm,
                                           std::uint64_t most_work) {
  if (!algorithm || algorithm->capability<CountsWork>() == nullptr) {
    throw InputError("this algorithm does not count its work, so a work limit cannot stop it");
  }
  return std::make_shared<WorkLimited>(std::move(algorithm), most_work);
}

std::uint64_t run::work_limit_of(const Algorithm& algorithm) {
  const auto* limited = algorithm.capability<WorkLimited>();
  return limited != nullptr ? limited->most_work() : unlimited_work;
}

}  // namespace normpack
