#include "transfer/session/session.hpp"

#include <utility>

#include <fmt/format.h>

#include "base/ascii.hpp"

namespace ptlink::transfer {
namespace {

using ptlink::wire::Piece;

// What a terminal sends by itself in RUN, and which may cross our `x`.
bool is_run_mode_frame(std::string_view bytes) {
  constexpr std::string_view letters = "EFGHIJSY[";
  return bytes.size() > 1 && bytes[0] == ascii::esc &&
         letters.find(bytes[1]) != std::string_view::npos;
}

// Too short to be what is left of a frame. A change of mode may well cause one every time.
bool is_glitch(const Piece& piece) {
  constexpr std::size_t longest_glitch = 3;
  return piece.bytes.size() <= longest_glitch;
}

Error cancelled_by_progress(std::string_view reason) {
  return Error{make_error_code(std::errc::operation_canceled),
               fmt::format("cancelled by the progress callback: {}", reason)};
}

}  // namespace

TransferSession::TransferSession(Options options, std::uint32_t /*seed*/)
    : Session{options.serial, options.link}, options_{std::move(options)} {
  check(ReadBackup{}, options_);
}

TransferJob TransferSession::plan(AnyCommand command) {
  check(command, options_);
  const bool writes =
      std::holds_alternative<WriteItems>(command) || std::holds_alternative<WriteBackup>(command);
  auto context = std::make_unique<Context>(options_, habits_, line());
  auto procedure = std::visit(
      [&context](auto& given) { return make_procedure(std::move(given), *context); }, command);
  return {.context = std::move(context), .procedure = std::move(procedure), .writes = writes};
}

detail::Outcome<TransferSession::Reply> TransferSession::abandon(TransferJob& job,
                                                                 const Error& cause) {
  if (job.started && exchange_) {
    exchange_->abort();
  }
  if (std::optional<Reply> rest = job.procedure->salvage(cause)) {
    return {.value = std::move(*rest)};
  }
  const Written written = job.writes ? std::get<Written>(job.procedure->reply()) : Written{};
  return {.error = Error{cause.code(), cause.what(), written.confirmed}, .value = written};
}

void TransferSession::on_bytes(std::string_view bytes) {
  while (const auto piece = reader_.next(bytes)) {
    on_piece(*piece);
  }
  if (exchange_) {
    exchange_->hear_bytes(reader_.busy());
  }
}

void TransferSession::on_piece(const Piece& piece) {
  std::error_code error;
  if (const auto message = wire::decode_message(piece.bytes, error)) {
    line().received(piece.bytes);
    device_heard();
    if (exchange_) {
      exchange_->hear(*message);
    }
  } else if (is_run_mode_frame(piece.bytes) && !(exchange_ && exchange_->answer_begun())) {
    line().received(piece.bytes);
  } else {
    line().damaged(piece.bytes);
    if (exchange_ && !is_glitch(piece)) {
      exchange_->hear_damage();
    }
  }
}

void TransferSession::on_closed() {
  owes_end_ = owes_end_ || exchange_.has_value();
  exchange_.reset();
  habits_ = {};  // It may be another terminal that comes back.
}

void TransferSession::advance() {
  if (std::exchange(owes_end_, false)) {
    line().send(wire::encode_message(wire::End{}));
  }
  for (bool more = true; more;) {
    try {
      more = exchange_ ? run_exchange() : start_exchange();
    } catch (const Error& error) {
      drop(jobs().begin(), error);
    }
  }
}

bool TransferSession::start_exchange() {
  if (jobs().empty()) {
    return false;
  }
  TransferJob& job = jobs().front().job;
  if (std::optional<ExchangePlan> plan = job.procedure->next()) {
    job.started = true;
    job.bytes_before_exchange = job.bytes_moved;
    exchange_.emplace(std::move(*plan), options_, habits_, line(), idle_at_);
  } else {
    finish(jobs().begin(), {.value = job.procedure->reply()});
  }
  return true;
}

bool TransferSession::run_exchange() {
  if (exchange_->overdue() && reader_.busy()) {
    on_piece(*reader_.flush());
    exchange_->hear_bytes(false);
  }
  exchange_->advance();

  // The exchange of a job that ended early belongs to nobody.
  TransferJob* job = !jobs().empty() && jobs().front().job.started ? &jobs().front().job : nullptr;
  if (job != nullptr) {
    report_progress(*job);
  }
  if (!exchange_->over()) {
    return false;
  }
  const Transcript transcript = exchange_->finish();
  idle_at_ = exchange_->idle_at();
  exchange_.reset();
  if (job != nullptr) {
    job->context->observe(transcript);
    job->procedure->take(transcript);
  }
  return true;
}

void TransferSession::report_progress(TransferJob& job) {
  std::optional<Progress> progress = exchange_->take_progress();
  if (!progress || !options_.progress) {
    return;
  }
  progress->bytes += job.bytes_before_exchange;
  job.bytes_moved = progress->bytes;
  try {
    options_.progress(*progress);
  } catch (const std::exception& error) {
    throw cancelled_by_progress(error.what());
  } catch (...) {
    throw cancelled_by_progress("it threw");
  }
}

std::optional<session::TimePoint> TransferSession::next_deadline() const {
  return exchange_ ? exchange_->deadline() : std::nullopt;
}

}  // namespace ptlink::transfer
