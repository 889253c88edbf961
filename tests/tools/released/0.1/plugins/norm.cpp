#include <normpack/norm.hpp>
#include <normpack/plugin.hpp>

namespace {

// The largest entry in full, and a share of each of the others.
struct Blend final : normpack::Norm {
  double share;
  explicit Blend(const normpack::Arguments& arguments) : share(arguments.number("share")) {}

  // The entries come largest first. Raising one must never lower the value.
  [[nodiscard]] bool within(normpack::Entries entries, double limit) const override {
    double value = 0;
    for (std::size_t k = 0; k < entries.size(); ++k) value += (k == 0 ? 1 : share) * entries[k];
    return value <= limit;
  }
  // Say so only while the value is convex and homogeneous: bounds rely on it.
  [[nodiscard]] bool is_true_norm() const override { return true; }
};

}  // namespace

NORMPACK_PLUGIN(registry) {
  const auto share = normpack::Parameter::number("share", "how much the other entries count");
  registry.add<normpack::Norm>(
      {.name = "theirs",
       .help = "the largest entry plus a share of the others",
       .parameters = {share.at_least(0).at_most(1)},
       .thread_safe = true,              // no call changes anything
       .samples = {{"{share: 0.25}"}}},  // what normpack test-plugin tries
      [](const normpack::Arguments& arguments) { return std::make_shared<Blend>(arguments); });
}
