#include <cstdlib>

#include <ptlink/protocol.hpp>
#include <ptlink/version.hpp>

static_assert(PTLINK_VERSION_MAJOR == 1);

int main() {
  const ptlink::wire::Frame frame = ptlink::wire::encode_request(
      ptlink::wire::Read{.area = ptlink::Area::word, .first = 10, .count = 2}, {},
      {.checksum = false});
  return frame.bytes() == "\x1BRM0001002\r" ? EXIT_SUCCESS : EXIT_FAILURE;
}
