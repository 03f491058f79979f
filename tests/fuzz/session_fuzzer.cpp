// Whatever arrives and whenever, the session ends each command once, sends only legal frames and
// never waits without a deadline.

#include <chrono>
#include <deque>
#include <set>

#include <fmt/format.h>

#include "fuzz/fuzz.hpp"
#include "memory_link/session/memory_link_session.hpp"
#include "reliability/workload.hpp"
#include "support/frames.hpp"

namespace ptlink::test {
namespace {

using detail::Ticket;
using std::chrono::milliseconds;

Options choose_options(FuzzInput& input) {
  return {.link = {.retries = input.below(3),
                   .gap = milliseconds{input.below(2) * 10},
                   .heartbeat = milliseconds{input.below(2) * 500},
                   .max_commands = 4,
                   .max_events = 4},
          .model = input.flag() ? Model::ns : Model::nt31,
          .strings = input.flag() ? StringCoding::hex : StringCoding::raw,
          .response = static_cast<ResponseSwitch>(input.below(3)),
          .checksum = !input.flag()};
}

/// The fuzzer decides which of a real terminal's frames arrive, and what comes between them.
class Puppet {
 public:
  explicit Puppet(const Options& options)
      : dialect_{.model = options.model, .strings = options.strings},
        terminal_{{.model = options.model, .strings = options.strings}},
        session_{options, 295} {
    session_.opened(now_);
  }

  void act(FuzzInput& input) {
    switch (input.below(12)) {
      case 0:
        submit(input.below(256));
        break;
      case 1:
        cancel(input);
        break;
      case 2:
        session_.received(input.chunk(), now_);
        break;
      case 3:
        session_.received(summed(input.chunk()), now_);
        break;
      case 4:
        now_ += milliseconds{1 << input.below(13)};
        session_.tick(now_);
        break;
      case 5:
        session_.closed(Error{Errc::link_lost, "lost"}, now_);
        session_.opened(now_);
        break;
      case 6:
        meddle(input);
        break;
      default:
        session_.received(take_reply(), now_);
    }
    check();
  }

  void close() {
    session_.closed(Error{Errc::closed, "closed"}, now_);
    check();
    require(pending_.empty(), "closing ends every command");
  }

 private:
  void submit(int choice) {
    sim::Dice dice{static_cast<std::uint64_t>(choice)};
    const Ticket ticket{++last_ticket_};
    pending_.insert(ticket);
    session_.submit(
        ticket, choice == 0 ? EnterTransmitMode{} : Workload{dialect_.model, dice}.command(), now_);
  }

  void cancel(FuzzInput& input) {
    if (!pending_.empty()) {
      const Ticket ticket = input.flag() ? *pending_.begin() : *pending_.rbegin();
      session_.cancel(ticket, static_cast<detail::Cancellation>(input.below(2)), now_);
    }
  }

  void meddle(FuzzInput& input) {
    switch (input.below(5)) {
      case 0:
        terminal_.enter_run();
        if (dialect_.model == Model::ns) {
          terminal_.change_bit(NoticeStart::usual, input.flag());
        } else {
          terminal_.enter_numeral(0, {input.flag() ? 1U : 0U});
        }
        break;
      case 1:
        terminal_.set_response(input.flag());
        break;
      case 2:
        session_.received(summed(fmt::format("ER{:02X}", input.below(0x13))), now_);
        break;
      case 3:
        session_.take_event();
        break;
      default:
        take_reply();
    }
  }

  std::string take_reply() {
    std::string reply;
    if (!replies_.empty()) {
      reply = std::move(replies_.front());
      replies_.pop_front();
    }
    return reply;
  }

  void check() {
    while (const auto finished = session_.take_finished()) {
      require(pending_.erase(finished->ticket) == 1, "a command ends once");
    }
    require(pending_.empty() || session_.deadline().has_value(), "every wait has a deadline");

    const std::string output = std::exchange(session_.line().output(), {});
    for (std::string_view rest = output; !rest.empty();) {
      const std::string_view frame = rest.substr(0, rest.find('\r') + 1);
      std::error_code error;
      require(wire::decode_request(frame, dialect_, error).has_value(), "frames are legal");
      rest.remove_prefix(frame.size());
    }
    terminal_.receive(output, now_);
    for (sim::Output& reply : terminal_.take_output()) {
      replies_.push_back(std::move(reply.bytes));
    }
  }

  wire::Dialect dialect_;
  sim::Terminal terminal_;
  session::MemoryLinkSession session_;
  session::TimePoint now_{};
  std::uint64_t last_ticket_ = 0;
  std::set<Ticket> pending_;
  std::deque<std::string> replies_;
};

}  // namespace

void fuzz(std::string_view bytes) {
  FuzzInput input{bytes};
  Puppet puppet{choose_options(input)};
  while (!input.empty()) {
    puppet.act(input);
  }
  puppet.close();
}

}  // namespace ptlink::test
