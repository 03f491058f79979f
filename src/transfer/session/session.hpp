#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include <ptlink/protocol/frame.hpp>
#include <ptlink/transfer/detail/online_transfer.hpp>

#include "link/session/session.hpp"
#include "transfer/session/exchange.hpp"
#include "transfer/session/procedure.hpp"

namespace ptlink::transfer {

/// A command in progress.
struct TransferJob {
  std::unique_ptr<Context> context;
  std::unique_ptr<Procedure> procedure;
  bool writes = false;
  bool started = false;  ///< The exchange, if there is one, is then this job's.
  std::uint64_t bytes_moved = 0;
  std::uint64_t bytes_before_exchange = 0;
};

/// The rules of Online Transfer: runs the plans of one command after another, an exchange each.
class TransferSession final : public session::Session<detail::OnlineTransfer, TransferJob> {
 public:
  /// Throws `Error` if an option is invalid. Nothing here is random.
  explicit TransferSession(Options options, std::uint32_t seed = 0);

 private:
  TransferJob plan(AnyCommand command) override;
  detail::Outcome<Reply> abandon(TransferJob& job, const Error& cause) override;
  [[nodiscard]] bool has_effect(const TransferJob& job) const override {
    return job.writes && job.started;
  }
  [[nodiscard]] std::optional<AnyCommand> heartbeat_request() const override { return {}; }
  void on_opened() override { reader_ = {}; }
  void on_bytes(std::string_view bytes) override;
  void on_closed() override;
  void advance() override;
  [[nodiscard]] std::optional<session::TimePoint> next_deadline() const override;

  void on_piece(const ptlink::wire::Piece& piece);
  /// Each returns whether there may be more to do at once.
  bool start_exchange();
  bool run_exchange();
  void report_progress(TransferJob& job);

  Options options_;
  ptlink::wire::FrameReader reader_;
  Habits habits_;
  std::optional<Exchange> exchange_;
  session::TimePoint idle_at_ = session::TimePoint::min();
  bool owes_end_ = false;  // The port was lost with the terminal out of RUN.
};

}  // namespace ptlink::transfer

template <>
struct ptlink::session::SessionFor<ptlink::detail::OnlineTransfer> {
  using Type = transfer::TransferSession;
};
