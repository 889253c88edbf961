// Asks for huge pages under large blocks. Page faults otherwise take a third of the time of reading
// a large table. The sanitizers need allocators of their own.
#if defined(__linux__) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>

// NOLINTBEGIN(*-no-malloc,*-owning-memory): this is the allocator
void* operator new(std::size_t bytes) {
  void* const block = std::malloc(std::max<std::size_t>(bytes, 1));
  if (block == nullptr) throw std::bad_alloc();
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  void* start = block;
  if (bytes > huge_page && std::align(huge_page, huge_page, start, bytes) != nullptr) {
    madvise(start, bytes - (bytes % huge_page), MADV_HUGEPAGE);
  }
  return block;
}

void operator delete(void* block) noexcept { std::free(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { std::free(block); }
// NOLINTEND(*-no-malloc,*-owning-memory)

#endif
