#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>

#include <ptlink/sim/device.hpp>
#include <ptlink/sim/server.hpp>

#include "base/strings.hpp"
#include "cli/core/context.hpp"

namespace ptlink::cli {

/// Makes the device that `--port sim` stands for.
using DeviceFactory = std::function<std::unique_ptr<sim::Device>()>;

/// What `--port` names. For "sim", it serves a simulated device for as long as it lives.
class NamedDevice {
 public:
  /// Throws `BadInput` if no port was given.
  NamedDevice(const Context& context, const DeviceFactory& make_device) : given_{context.port()} {
    if (to_lower(given_) == "sim") {
      device_ = make_device();
      const sim::ServerOptions options{.line = {.serial = context.settings().serial}};
      server_ = std::make_unique<sim::Server>(*device_, options);
    }
  }

  /// What to hand to a client.
  [[nodiscard]] const std::string& port() const { return server_ ? server_->port() : given_; }

 private:
  std::string given_;
  std::unique_ptr<sim::Device> device_;
  std::unique_ptr<sim::Server> server_;
};

/// A blocking client on `--port`. Ctrl-C closes it, which lets a started frame finish and makes the
/// call in progress throw. Check all input before making one.
template <typename Client>
class OpenClient {
 public:
  template <typename ClientOptions>
  OpenClient(const Context& context, ClientOptions options, const DeviceFactory& make_device,
             Interrupt::Turn turn = Interrupt::Turn::first)
      : named_{context, make_device},
        client_{named_.port(), std::move(options)},
        closer_{context.interrupt(), [this] { client_.close(); }, turn} {}

  Client& operator*() { return client_; }
  Client* operator->() { return &client_; }

 private:
  NamedDevice named_;
  Client client_;
  Interrupt::Guard closer_;
};

}  // namespace ptlink::cli
