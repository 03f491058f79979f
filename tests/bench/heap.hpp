#pragma once

#include <cstddef>

namespace ptlink::bench {

/// How many times this thread has called `operator new`.
std::size_t allocations();

/// The bytes in use on the heap, all threads counted.
double heap_bytes();

}  // namespace ptlink::bench
