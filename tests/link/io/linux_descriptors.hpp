#pragma once

#include <fcntl.h>

namespace ptlink::test {

/// The descriptor that this process will get next: always the lowest free one.
inline int next_descriptor() {
  int descriptor = 0;
  while (fcntl(descriptor, F_GETFD) >= 0) {
    ++descriptor;
  }
  return descriptor;
}

inline bool closes_on_exec(int descriptor) {
  return fcntl(descriptor, F_GETFD) == FD_CLOEXEC;
}

}  // namespace ptlink::test
