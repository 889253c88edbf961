#include "api/config/warnings.hpp"

#include <string_view>
#include <utility>

namespace normpack::api {
namespace {

class WarningCarrier final : public Algorithm {
 public:
  static constexpr std::string_view capability_name = "warnings";

  WarningCarrier(std::shared_ptr<const Algorithm> inner, std::vector<std::string> warnings)
      : inner_(std::move(inner)), warnings_(std::move(warnings)) {}

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  [[nodiscard]] std::optional<Factor> factor() const override { return inner_->factor(); }
  [[nodiscard]] std::optional<Factor> violation() const override { return inner_->violation(); }
  void solve(Run& run) const override { inner_->solve(run); }

 private:
  [[nodiscard]] const Component* stands_in_for() const override { return inner_.get(); }

  std::shared_ptr<const Algorithm> inner_;
  std::vector<std::string> warnings_;
};

}  // namespace

std::shared_ptr<const Algorithm> with_warnings(std::shared_ptr<const Algorithm> algorithm,
                                               std::vector<std::string> warnings) {
  if (warnings.empty()) return algorithm;
  return std::make_shared<WarningCarrier>(std::move(algorithm), std::move(warnings));
}

std::vector<std::string> warnings_of(const Algorithm& algorithm) {
  const auto* carrier = algorithm.capability<WarningCarrier>();
  return carrier != nullptr ? carrier->warnings() : std::vector<std::string>();
}

}  // namespace normpack::api
