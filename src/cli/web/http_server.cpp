#include "cli/web/http_server.hpp"

#include <atomic>
#include <cerrno>
#include <future>
#include <optional>
#include <system_error>

#include "base/strings.hpp"
#include "cli/core/failure.hpp"
#include "cli/web/bounded_server.hpp"

namespace ptlink::cli {
namespace {

using httplib::Request;
using httplib::Response;

// Each page keeps a thread busy. The rest must suffice for their actions.
constexpr int max_pages = 8;
constexpr std::size_t thread_count = 24;
constexpr std::size_t max_body = 1024;

enum class Status {
  no_content = 204,
  bad_request = 400,
  forbidden = 403,
  length_required = 411,
  unavailable = 503,
};

struct Refusal {
  Status status;
  std::string reason;
};

void refuse(Response& response, const Refusal& refusal) {
  response.status = static_cast<int>(refusal.status);
  response.set_content(printable(refusal.reason), "text/plain; charset=utf-8");
}

std::string as_host(const std::string& ip) {
  return ip.find(':') == std::string::npos ? ip : '[' + ip + ']';
}

// Any other name could be one that a foreign site has pointed at this computer. The port is not
// compared, so that a tunnel can change it.
bool is_own_host(std::string_view host, std::string local_ip) {
  constexpr std::string_view ipv4_in_ipv6 = "::ffff:";
  if (local_ip.starts_with(ipv4_in_ipv6)) {
    local_ip.erase(0, ipv4_in_ipv6.size());
  }
  const std::string name = to_lower(host.ends_with(']') ? host : host.substr(0, host.rfind(':')));
  return name == "localhost" || name == "127.0.0.1" || name == "[::1]" || name == as_host(local_ip);
}

// All but the files is behind POST, for which a browser always tells the origin.
std::optional<Refusal> screen_request(const Request& request) {
  const std::string host = request.get_header_value("Host");
  if (!is_own_host(host, request.local_addr)) {
    return Refusal{Status::forbidden, "foreign Host; use localhost or the IP address"};
  }
  if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host) {
    return Refusal{Status::forbidden, "foreign Origin"};
  }
  // The library limits only a body whose true length it is told.
  const bool has_body = request.method != "GET" && request.method != "HEAD";
  if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
      (has_body && !request.has_header("Content-Length"))) {
    return Refusal{Status::length_required, "a body must be plain, with a Content-Length"};
  }
  return std::nullopt;
}

// The library's own options would let two simulators share a port, and its requests.
void reuse_address(socket_t socket) {
  const int on = 1;
  ::setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
}

class HttplibServer final : public HttpServer {
 public:
  HttplibServer(ListenAddress address, Site site)
      : address_{std::move(address)}, site_{std::move(site)} {
    set_limits();
    add_routes();
    bind();
    listening_ = std::async(std::launch::async, [this] { server_.listen_after_bind(); });
    // Until it runs, the server would miss a `stop`.
    while (!server_.is_running() &&
           listening_.wait_for(std::chrono::milliseconds{1}) != std::future_status::ready) {
    }
  }

  HttplibServer(const HttplibServer&) = delete;
  HttplibServer& operator=(const HttplibServer&) = delete;

  ~HttplibServer() override {
    stopping_ = true;
    server_.stop();
    listening_.wait();
  }

  [[nodiscard]] std::string url() const override {
    const bool everywhere = address_.ip == "0.0.0.0" || address_.ip == "::";
    const std::string host = everywhere ? "localhost" : as_host(address_.ip);
    return "http://" + host + ':' + std::to_string(address_.port) + '/';
  }

 private:
  void set_limits() {
    server_.new_task_queue = [] {
      return new httplib::ThreadPool{thread_count};
    };
    server_.set_payload_max_length(max_body);
    server_.set_read_timeout(client_patience);
    server_.set_write_timeout(client_patience);
    // Otherwise the unread body of a refused request would count as the next request.
    server_.set_keep_alive_max_count(1);
    server_.set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Cache-Control", "no-store"}});
    server_.set_pre_routing_handler([](const Request& request, Response& response) {
      // Thousands of ranges would multiply an answer, so each is sent whole.
      const_cast<Request&>(request).ranges.clear();
      if (const std::optional<Refusal> refusal = screen_request(request)) {
        refuse(response, *refusal);
        return httplib::Server::HandlerResponse::Handled;
      }
      return httplib::Server::HandlerResponse::Unhandled;
    });
  }

  void add_routes() {
    for (const SiteFile& file : site_.files) {
      server_.Get(file.path, [&file](const Request& /*request*/, Response& response) {
        response.set_content(file.content, file.type);
      });
    }
    server_.Post("/action",
                 [this](const Request& request, Response& response) { act(request, response); });
    server_.Post("/follow",
                 [this](const Request& request, Response& response) { follow(request, response); });
  }

  void act(const Request& request, Response& response) const {
    try {
      site_.act(request.body);
      response.status = static_cast<int>(Status::no_content);
    } catch (const std::runtime_error& error) {
      refuse(response, {Status::bad_request, error.what()});
    }
  }

  void follow(const Request& request, Response& response) {
    if (++pages_ > max_pages) {
      --pages_;
      refuse(response, {Status::unavailable, "too many pages are open; close one"});
      return;
    }
    const auto stream = [this, page = request.body](std::size_t, httplib::DataSink& sink) {
      site_.follow(page, [&](const std::string& line) {
        const std::string chunk = line + '\n';
        return !stopping_ && sink.write(chunk.data(), chunk.size());
      });
      return false;
    };
    // The library would compress a text type, and hold lines back for that.
    response.set_chunked_content_provider("application/x-ndjson", stream,
                                          [this](bool /*whole*/) { --pages_; });
  }

  void bind() {
    server_.set_socket_options(reuse_address);
    server_.set_tcp_nodelay(true);
    const std::string place = as_host(address_.ip) + ':' + std::to_string(address_.port);
    in6_addr parsed{};
    if (::inet_pton(AF_INET, address_.ip.c_str(), &parsed) != 1 &&
        ::inet_pton(AF_INET6, address_.ip.c_str(), &parsed) != 1) {
      throw BadInput{"cannot serve the page on " + quote(address_.ip) + ": not an IP address"};
    }
    if (address_.port == 0) {
      address_.port = server_.bind_to_any_port(address_.ip);
    } else if (!server_.bind_to_port(address_.ip, address_.port)) {
      address_.port = -1;
    }
    if (address_.port < 0) {
      const std::string cause = std::generic_category().message(errno);
      throw Failure{ExitStatus::no_link, "cannot serve the page on " + place + ": " + cause};
    }
  }

  ListenAddress address_;
  Site site_;
  std::atomic<int> pages_ = 0;
  std::atomic<bool> stopping_ = false;
  BoundedServer server_;
  std::future<void> listening_;
};

}  // namespace

std::unique_ptr<HttpServer> serve_http(const ListenAddress& address, const Site& site) {
  return std::make_unique<HttplibServer>(address, site);
}

}  // namespace ptlink::cli
