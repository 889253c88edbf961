#pragma once

#include <cmath>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include "base/turn.hpp"
#include "normpack/component.hpp"
#include "normpack/errors.hpp"

namespace normpack::host {

// Already names the component at fault, so the guards around it pass it on.
class ComponentFault : public RunError {
 public:
  using RunError::RunError;
};

// Makes the calls into one component.
class Watch {
 public:
  Watch(std::string label, bool thread_safe)
      : label_(std::make_shared<const std::string>(std::move(label))), thread_safe_(thread_safe) {}

  template <class Call>
  decltype(auto) operator()(const Call& call) const {
    std::unique_lock<std::recursive_mutex> turn;
    if (!thread_safe_) turn = base::take_turn(false);
    try {
      return call();
    } catch (...) {
      rethrow_named();
    }
  }

  // The same for a number that must not be NaN.
  template <class Call>
  [[nodiscard]] double number(std::string_view what, const Call& call) const {
    const double answer = (*this)(call);
    if (std::isnan(answer)) blame_number(what, answer);
    return answer;
  }

  // The same for one that must be finite.
  template <class Call>
  [[nodiscard]] double finite(std::string_view what, const Call& call) const {
    const double answer = (*this)(call);
    if (!std::isfinite(answer)) blame_number(what, answer);
    return answer;
  }

  // `fault` completes "<the component> ...".
  void require(bool holds, std::string_view fault) const {
    if (!holds) blame(fault);
  }
  void require_amounts(std::string_view what, std::span<const double> amounts,
                       std::size_t count) const;
  // Distinct, and below `count`.
  void require_items(std::string_view what, std::span<const Index> items, std::size_t count) const;

  // Destroys an object of the component's, under the lock if it is not thread-safe.
  template <class Pointer>
  void release(Pointer& object) const {
    const auto turn = base::take_turn(thread_safe_);
    object.reset();
  }

 private:
  [[noreturn]] void blame(std::string_view fault) const;
  [[noreturn]] void blame_number(std::string_view what, double answer) const;
  [[noreturn]] void rethrow_named() const;

  std::shared_ptr<const std::string> label_;
  bool thread_safe_;
};

// The base of all guards. Each inherits its kind's capabilities, and offers those of the original.
template <class Interface, class... Capabilities>
class Guard : public Interface, public Capabilities... {
 public:
  Guard(std::shared_ptr<const Interface> original, Watch calls)
      : inner(std::move(original)),
        watch(std::move(calls)),
        parts_(watch([&] { return inner->template capability<Capabilities>(); })...) {}
  Guard(const Guard&) = delete;
  Guard& operator=(const Guard&) = delete;
  ~Guard() override { watch.release(inner); }

  [[nodiscard]] bool offers([[maybe_unused]] std::string_view name) const override {
    return ((name == Capabilities::capability_name &&
             std::get<const Capabilities*>(parts_) != nullptr) ||
            ...);
  }

 protected:
  template <class Capability>
  [[nodiscard]] const Capability& as() const {
    return *std::get<const Capability*>(parts_);
  }

  std::shared_ptr<const Interface> inner;
  Watch watch;

 private:
  [[nodiscard]] const Component* stands_in_for() const override { return inner.get(); }

  std::tuple<const Capabilities*...> parts_;
};

}  // namespace normpack::host
