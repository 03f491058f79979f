#include "heap.hpp"

#include <cstdlib>
#include <new>

#include <malloc.h>

namespace {

thread_local std::size_t allocation_count = 0;

}  // namespace

void* operator new(std::size_t size) {
  ++allocation_count;
  void* const block = std::malloc(size);
  if (block == nullptr) {
    throw std::bad_alloc{};
  }
  return block;
}

void operator delete(void* block) noexcept {
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/) noexcept {
  std::free(block);
}

namespace ptlink::bench {

std::size_t allocations() {
  return allocation_count;
}

double heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

}  // namespace ptlink::bench
