#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "cli/core/simulate.hpp"

namespace ptlink::cli {

struct SiteFile {
  std::string path;
  std::string type;  ///< For Content-Type.
  std::string content;
};

/// What an `HttpServer` offers. The functions are called on several threads at once.
struct Site {
  /// Sends a line to a page. Returns false once the page has gone, or the server is stopping.
  using Send = std::function<bool(const std::string& line)>;

  std::vector<SiteFile> files;
  /// For the body of POST /action. The message of a `std::runtime_error` goes back to the page.
  std::function<void(std::string_view line)> act;
  /// For POST /follow, whose body names the page. It sends lines, several times a second, until
  /// `send` fails.
  std::function<void(const std::string& page, const Send& send)> follow;
};

/// Serves a site, on threads of its own, until it is destroyed. It refuses what other sites could
/// make a browser send.
class HttpServer {
 public:
  virtual ~HttpServer() = default;

  /// "http://127.0.0.1:8080/".
  [[nodiscard]] virtual std::string url() const = 0;
};

/// Throws `Failure` if it cannot listen there, or the tool was built without an HTTP library.
std::unique_ptr<HttpServer> serve_http(const ListenAddress& address, const Site& site);

}  // namespace ptlink::cli
