#include "cli/core/connection.hpp"

#include "base/strings.hpp"

namespace ptlink::cli {

Endpoint::Endpoint(const Context& context, const DeviceFactory& make_device)
    : given_{context.port()} {
  if (to_lower(given_) == "sim") {
    device_ = make_device();
    const sim::ServerOptions options{.line = {.serial = context.settings().serial}};
    server_ = std::make_unique<sim::Server>(*device_, options);
  }
}

}  // namespace ptlink::cli
