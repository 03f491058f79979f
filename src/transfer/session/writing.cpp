#include <utility>

#include <ptlink/protocol/error.hpp>

#include "transfer/codec/layout.hpp"
#include "transfer/session/procedure.hpp"

namespace ptlink::transfer {
namespace {

class ItemWriter final : public Procedure {
 public:
  ItemWriter(Context& context, WriteItems command)
      : context_{context}, command_{std::move(command)} {}

  std::optional<ExchangePlan> next() override {
    if (done_ == command_.items.size()) {
      return std::nullopt;
    }
    if (!attempts_) {
      attempts_.emplace(context_, "writing " + to_string(item()));
    }
    const Model model = context_.options.model;
    ExchangePlan plan{.progress = {.item = to_string(item()),
                                   .done = static_cast<int>(done_),
                                   .total = static_cast<int>(command_.items.size())}};
    if (checking_) {
      plan.opening = request_for(item(), model);
      if (item().kind != ItemKind::screen) {
        plan.known_size = padded_size(item().bytes.size());
      }
      plan.progress.activity = Progress::Activity::checking;
    } else {
      plan.opening = announcement(item(), model);
      plan.packets = packets(item().bytes);
      plan.unverified = !command_.verify;
      plan.progress.activity = Progress::Activity::writing;
    }
    return attempts_->pace(std::move(plan));
  }

  void take(const Transcript& transcript) override {
    attempts_->check_fatal(transcript);
    attempts_->observe(transcript);
    if (checking_) {
      compare(transcript);
    } else if (!transcript.acknowledged) {
      attempts_->fail(transcript);
    } else if (command_.verify) {
      checking_ = true;
    } else {
      confirm();
    }
  }

  Reply reply() override { return Written{.confirmed = static_cast<int>(done_)}; }

 private:
  [[nodiscard]] const Item& item() const { return command_.items[done_]; }

  void compare(const Transcript& transcript) {
    const bool sound = !transcript.copies.empty() && transcript.copies.back().sound;
    if (sound && matches(transcript.copies.back(), item())) {
      confirm();
    } else if (sound || denies(transcript)) {
      checking_ = false;
      attempts_->fail(Errc::verify_failed);
    } else {
      attempts_->fail(transcript);
    }
  }

  void confirm() {
    ++done_;
    checking_ = false;
    attempts_.reset();
  }

  Context& context_;
  WriteItems command_;
  std::size_t done_ = 0;
  bool checking_ = false;
  std::optional<Attempts> attempts_;  // Of the item in hand.
};

}  // namespace

std::unique_ptr<Procedure> make_procedure(WriteItems command, Context& context) {
  return std::make_unique<ItemWriter>(context, std::move(command));
}

std::unique_ptr<Procedure> make_procedure(WriteBackup command, Context& context) {
  return make_procedure(
      WriteItems{.items = std::move(command.backup.items), .verify = command.verify}, context);
}

}  // namespace ptlink::transfer
