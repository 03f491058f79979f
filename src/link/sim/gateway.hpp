#pragma once

#include <string>
#include <string_view>
#include <utility>

#include <ptlink/sim/gateway.hpp>

namespace ptlink::sim {

/// What a serial device server adds to the bytes, and holds back of them. It does no I/O.
class Gateway {
 public:
  /// One client's connection.
  struct ClientState {
    bool wedged = false;
    std::string telnet_command{};  ///< As much of one as the client has sent.
  };

  explicit Gateway(GatewayOptions options) : options_{std::move(options)} {}

  [[nodiscard]] const GatewayOptions& options() const { return options_; }

  /// What a new client gets first.
  std::string welcome();
  /// The device has sent `bytes`, and nobody is connected.
  void keep(std::string_view bytes);

  [[nodiscard]] std::string to_client(const ClientState& client, std::string_view bytes) const;
  [[nodiscard]] std::string to_device(ClientState& client, std::string_view bytes) const;

 private:
  GatewayOptions options_;
  std::string kept_;
};

}  // namespace ptlink::sim
