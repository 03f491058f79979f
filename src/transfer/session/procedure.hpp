#pragma once

#include <memory>
#include <optional>

#include <ptlink/transfer/detail/online_transfer.hpp>

#include "transfer/session/presence_check.hpp"
#include "transfer/session/transcript.hpp"

namespace ptlink::transfer {

/// Turns one command into plans, and their transcripts into its result.
class Procedure {
 public:
  using Reply = detail::OnlineTransfer::Reply;

  virtual ~Procedure() = default;

  /// The next plan, or nothing once the result is ready.
  virtual std::optional<ExchangePlan> next() = 0;

  /// Takes the transcript of that plan. Throws `Error` on giving up.
  virtual void take(const Transcript& transcript) = 0;

  /// The result. Only a write has one before the end.
  virtual Reply reply() = 0;

  /// What is worth having of a command that `cause` has ended early, if it can do without the rest.
  virtual std::optional<Reply> salvage(const Error& /*cause*/) { return std::nullopt; }
};

/// The commands must have passed `check`, and `context` must outlive the procedure.
std::unique_ptr<Procedure> make_procedure(ReadScreen command, Context& context);
std::unique_ptr<Procedure> make_procedure(ReadAllScreens command, Context& context);
std::unique_ptr<Procedure> make_procedure(ReadData command, Context& context);
std::unique_ptr<Procedure> make_procedure(ReadHistory command, Context& context);
std::unique_ptr<Procedure> make_procedure(ReadBackup command, Context& context);
std::unique_ptr<Procedure> make_procedure(ReadWhatIsSound command, Context& context);
std::unique_ptr<Procedure> make_procedure(CompareItems command, Context& context);
std::unique_ptr<Procedure> make_procedure(WriteItems command, Context& context);
std::unique_ptr<Procedure> make_procedure(WriteBackup command, Context& context);

}  // namespace ptlink::transfer
