#include "cli/core/failure.hpp"
#include "cli/web/http_server.hpp"

namespace ptlink::cli {

std::unique_ptr<HttpServer> serve_http(const ListenAddress& /*address*/, const Site& /*site*/) {
  throw BadInput{
      "this ptlink was built without cpp-httplib, which --web needs\n"
      "On Debian, install libcpp-httplib-dev and pkg-config, and build it again. Windows and "
      "cross builds have no --web."};
}

}  // namespace ptlink::cli
