#include "team/helpers.hpp"

#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#endif

namespace normpack {
namespace {

// ThreadSanitizer cannot see oneTBB hand work from one thread to another, so both ends tell it.
void mark_handover([[maybe_unused]] Helpers* helpers) {
#ifdef __SANITIZE_THREAD__
  __tsan_acquire(helpers);
  __tsan_release(helpers);
#endif
}

}  // namespace

void Helpers::start_if_due() {
  if (count_ == 0 || group_ || Clock::now() < due_) return;
  tbb::task_group& group = group_.emplace();
  mark_handover(this);
  arena_.execute([&] {
    for (std::size_t number = 1; number <= count_; ++number) {
      group.run([this, number] {
        mark_handover(this);
        help_(number);
        mark_handover(this);
      });
    }
  });
}

void Helpers::join() {
  if (!group_) return;
  tbb::task_group& group = *group_;
  arena_.execute([&] { group.wait(); });
  mark_handover(this);
}

}  // namespace normpack
