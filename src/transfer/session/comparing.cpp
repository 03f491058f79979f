#include <algorithm>
#include <deque>
#include <utility>

#include "transfer/session/procedure.hpp"

namespace ptlink::transfer {
namespace {

// A request for a screen that is not there can take long, so more than these are read in one pass.
constexpr std::ptrdiff_t few_screens = 4;

class ItemComparer final : public Procedure {
 public:
  ItemComparer(Context& context, std::vector<Item> items)
      : context_{context},
        items_{std::move(items)},
        identical_(items_.size()),
        attempts_{std::in_place, context, "reading from the terminal"} {
    const bool in_one_pass =
        std::ranges::count(items_, ItemKind::screen, &Item::kind) > few_screens;
    if (in_one_pass) {
      looks_.push_back({.opening = wire::RequestScreen{.model = context.options.model},
                        .progress = {.item = "all screens"}});
    }
    for (const Item& item : items_) {
      if (item.kind != ItemKind::screen || !in_one_pass) {
        looks_.push_back({.opening = request_for(item, context.options.model),
                          .progress = {.item = to_string(item)}});
      }
    }
  }

  std::optional<ExchangePlan> next() override {
    if (looks_.empty()) {
      return std::nullopt;
    }
    if (!terminal_found_) {
      return attempts_->pace({.opening = wire::RequestData{.type = wire::DataType::system_memory},
                              .progress = {.item = "system memory"},
                              .glance = true});
    }
    ExchangePlan plan = attempts_->pace(looks_.front());
    plan.patient = second_try_;
    return plan;
  }

  void take(const Transcript& transcript) override {
    attempts_->check_model(transcript);
    attempts_->observe(transcript);
    if (terminal_found_) {
      take_look(transcript);
    } else if (is_silence(transcript) || (transcript.trouble && transcript.copies.empty())) {
      // Every terminal has system memory, so this is not an item that is missing.
      attempts_->fail(transcript);
    } else {
      terminal_found_ = true;
    }
  }

  Reply reply() override { return identical_; }

 private:
  void take_look(const Transcript& transcript) {
    const wire::Message& request = looks_.front().opening;
    const bool of_screens = std::holds_alternative<wire::RequestScreen>(request);
    for (std::size_t index = 0; index < items_.size(); ++index) {
      const Item& item = items_[index];
      const bool asked = of_screens ? item.kind == ItemKind::screen
                                    : request == request_for(item, context_.options.model);
      const auto is_it = [&item](const Copy& copy) {
        return matches(copy, item);
      };
      if (asked && std::ranges::any_of(transcript.copies, is_it)) {
        identical_[index] = true;
      }
    }
    second_try_ = !second_try_ && is_silence(transcript);
    if (!second_try_) {
      looks_.pop_front();
      attempts_.emplace(context_, "reading from the terminal");
    }
  }

  Context& context_;
  std::vector<Item> items_;
  std::vector<bool> identical_;
  std::deque<ExchangePlan> looks_;
  std::optional<Attempts> attempts_;  // Of the look in hand.
  bool terminal_found_ = false;
  bool second_try_ = false;
};

}  // namespace

std::unique_ptr<Procedure> make_procedure(CompareItems command, Context& context) {
  return std::make_unique<ItemComparer>(context, std::move(command.items));
}

}  // namespace ptlink::transfer
