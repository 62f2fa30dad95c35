#include "solver/runtime/buffer.hpp"

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace spread {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = 2 << 20;
  if (bytes >= 2 * huge_page && std::align(huge_page, huge_page, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % huge_page, MADV_HUGEPAGE);
#endif
}

}  // namespace spread
