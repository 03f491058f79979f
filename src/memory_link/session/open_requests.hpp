#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/protocol/messages.hpp>

namespace ptlink::session {

/// The requests whose replies may still come. It tells our own frames, which a two-wire adapter or
/// a loopback returns, and replies to somebody else's requests, from the terminal's answers to us.
class OpenRequests {
 public:
  enum class Origin {
    ours,
    unknown,  ///< It may be left from an earlier program, or answer a request long forgotten.
    foreign,  ///< Only another host can have asked for it.
  };

  void sent(const wire::Request& request, std::string_view frame);

  /// Each frame that was sent explains one copy. `reading` is what the frame says if the terminal
  /// sent it, which it may have: "word 1000 is 0" and "read 10 words from 0" are the same bytes.
  bool is_echo(std::string_view frame, const std::optional<wire::Message>& reading);

  /// Says whose reply this is. The terminal answers in order, so the end of the reply to the latest
  /// request closes all of them.
  Origin take_reply(const wire::Message& reply);

  /// What a reply that fits no open request would be.
  [[nodiscard]] Origin stranger() const { return complete_ ? Origin::foreign : Origin::unknown; }
  [[nodiscard]] bool empty() const { return requests_.empty(); }

  /// Whoever had the port meanwhile may have left replies behind.
  void port_opened() { complete_ = false; }

 private:
  struct Request {
    std::optional<wire::Read> read;
    std::optional<wire::Ack> ack;
    bool asks_for_comment = false;
    std::string frame;  // Until its echo has come.
  };

  /// How many items a read still has to come after `reply`; nothing if it does not answer it.
  static std::optional<int> items_left(const Request& request, const wire::Message& reply);

  [[nodiscard]] bool expects(const wire::Message& reply) const;

  std::vector<Request> requests_;
  bool complete_ = false;    // Whether every request that may still be answered is listed.
  bool line_echoes_ = true;  // Until a request is answered with no echo before.
};

}  // namespace ptlink::session
