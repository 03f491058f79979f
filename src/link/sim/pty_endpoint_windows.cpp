#include <ptlink/protocol/error.hpp>

#include "link/sim/endpoint.hpp"

namespace ptlink::sim {

bool has_ptys() noexcept {
  return false;
}

std::unique_ptr<Endpoint> make_pty_endpoint(asio::io_context& /*context*/,
                                            const std::string& /*path*/,
                                            const std::function<void()>& /*on_ready*/) {
  throw Error{Errc::not_supported, "Windows has no ptys: serve the simulator over TCP"};
}

}  // namespace ptlink::sim
