#include "link/io/errors.hpp"

namespace ptlink::io {

std::error_code from_system(int value) {
  return {value, std::system_category()};
}

}  // namespace ptlink::io
