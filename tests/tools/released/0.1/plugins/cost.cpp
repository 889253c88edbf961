#include <algorithm>
#include <normpack/cost.hpp>
#include <normpack/plugin.hpp>

namespace {

// What one entry costs in the norm `gauge`: its size, with the part beyond `after` counted twice.
// A cost must be convex, never fall, and be 0 at 0.
class Overtime final : public normpack::Cost {
 public:
  explicit Overtime(const normpack::Arguments& arguments) : after_(arguments.number("after")) {}

  [[nodiscard]] double at(double size) const override {
    return size + std::max(0.0, size - after_);
  }

  // Just above `size`.
  [[nodiscard]] double slope(double size) const override { return size < after_ ? 1 : 2; }

 private:
  double after_;
};

}  // namespace

NORMPACK_PLUGIN(registry) {
  registry.add<normpack::Cost>(
      {.name = "theirs",
       .help = "the size, with its overtime counted twice",
       .parameters = {normpack::Parameter::number("after", "where overtime starts").at_least(0)},
       .thread_safe = true,           // no call changes anything
       .samples = {{"{after: 3}"}}},  // what normpack test-plugin tries
      [](const normpack::Arguments& arguments) { return std::make_shared<Overtime>(arguments); });
}
