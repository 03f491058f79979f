#include <algorithm>
#include <deque>
#include <utility>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>

#include "transfer/codec/layout.hpp"
#include "transfer/session/evidence.hpp"
#include "transfer/session/procedure.hpp"

namespace ptlink::transfer {
namespace {

// The most sound copies of one item that are read in search of agreement.
constexpr int max_copies = 20;

// With no more numbers in doubt than this, asking for each beats another pass over all screens.
constexpr std::size_t few_numbers = 16;

// Reads one thing until enough copies agree, or it proves absent.
class Reading {
 public:
  Reading(Context& context, const wire::Message& request, std::string name,
          ItemEvidence evidence = {})
      : context_{context},
        name_{std::move(name)},
        presence_{context, request, name_},
        evidence_{std::move(evidence)},
        has_length_{std::holds_alternative<wire::RequestScreen>(request)} {
    const auto* data = std::get_if<wire::RequestData>(&request);
    needs_end_ = data != nullptr && !item_kind(data->type);
  }

  void assume_present() { presence_.assume_present(); }

  // Empty if the terminal has none.
  [[nodiscard]] std::optional<Bytes> result() const {
    if (presence_.absent()) {
      return Bytes{};
    }
    const bool strict = !has_length_ && (doubtful_ || context_.troubled);
    return evidence_.winner(strict ? ItemEvidence::strict_quorum : ItemEvidence::quorum);
  }

  [[nodiscard]] ExchangePlan plan() const {
    ExchangePlan plan = presence_.plan();
    if (evidence_.copies() > 0) {
      plan.progress.activity = Progress::Activity::checking;
    }
    // A `y` that comes unasked is simply awaited.
    if (ended_by_silence_) {
      plan.known_size = evidence_.agreed_size();
    }
    plan.end_is_due = needs_end_;
    return plan;
  }

  // Call once there is a result.
  void declare_assumptions() const {
    if (presence_.absent()) {
      presence_.declare_absence(name_);
    } else if (ended_by_silence_) {
      context_.assume_from_silence(fmt::format("the terminal has sent all of the {}", name_));
    }
  }

  void take(const Transcript& transcript) {
    if (!presence_.take(transcript)) {
      return;
    }
    // A terminal that has once ended this data with `y` always does.
    needs_end_ = needs_end_ || (transcript.ended && !has_length_);
    const Copy& copy = transcript.copies.back();
    if (!copy.sound || (needs_end_ && !transcript.ended)) {
      presence_.attempts().fail(transcript);
      return;
    }
    presence_.attempts().reset();
    evidence_.add(copy.bytes);
    doubtful_ = doubtful_ || copy.doubtful;
    ended_by_silence_ = transcript.ended_by_silence && !has_length_;
    context_.troubled = context_.troubled || !evidence_.unanimous();
    if (evidence_.copies() >= max_copies && !result()) {
      presence_.attempts().give_up(
          Errc::damaged_reply,
          fmt::format("{} copies do not agree; check the cable, and that nobody operates the "
                      "terminal",
                      max_copies));
    }
  }

 private:
  Context& context_;
  std::string name_;
  PresenceCheck presence_;
  ItemEvidence evidence_;
  bool has_length_;
  bool needs_end_ = false;
  bool doubtful_ = false;
  bool ended_by_silence_ = false;
};

class HistoryReader final : public Procedure {
 public:
  HistoryReader(Context& context, wire::DataType type)
      : reading_{context, wire::RequestData{.type = type}, std::string{to_string(type)}} {}

  std::optional<ExchangePlan> next() override {
    return reading_.result() ? std::nullopt : std::optional{reading_.plan()};
  }

  void take(const Transcript& transcript) override { reading_.take(transcript); }

  Reply reply() override {
    reading_.declare_assumptions();
    const Bytes bytes = reading_.result().value_or(Bytes{});
    std::vector<HistoryRecord> records;
    for (std::span rest{bytes}; !rest.empty(); rest = rest.subspan(record_size)) {
      records.push_back(decode_record(rest));
    }
    return records;
  }

 private:
  Reading reading_;
};

// Passes over all screens until it knows which there are, or that further passes will not tell.
class ScreenScan {
 public:
  explicit ScreenScan(Context& context)
      : context_{context},
        presence_{context, wire::RequestScreen{.model = context.options.model}, "all screens"},
        evidence_{context.options.model} {}

  [[nodiscard]] bool done() const {
    return presence_.absent() || passes_ >= max_copies || broken_passes_ > 1 ||
           (passes_ >= ItemEvidence::quorum &&
            (undecided_.size() <= few_numbers || idle_passes_ > context_.options.link.retries));
  }

  [[nodiscard]] ExchangePlan plan() const {
    ExchangePlan plan = presence_.plan();
    if (passes_ > 0) {
      plan.progress.activity = Progress::Activity::checking;
      plan.progress.total = static_cast<int>(evidence_.screens().size());
    }
    return plan;
  }

  void take(const Transcript& transcript) {
    if (!presence_.take(transcript)) {
      return;
    }
    presence_.attempts().reset();
    evidence_.add(transcript);
    ended_by_silence_ = ended_by_silence_ || (transcript.ended && transcript.ended_by_silence);
    std::vector<int> undecided = evidence_.undecided();
    if (passes_ > 0 && undecided.size() >= undecided_.size()) {
      ++idle_passes_;
    }
    undecided_ = std::move(undecided);
    ++passes_;
    if (passes_ >= ItemEvidence::quorum && !done()) {
      context_.line.retrying(
          fmt::format("reading all screens: {} numbers are in doubt", undecided_.size()));
    }
  }

  // The terminal broke the pass off. If it does so again, what lies behind stays undecided.
  void take_broken_pass(const Transcript& transcript) {
    ++broken_passes_;
    evidence_.add(transcript);
    undecided_ = evidence_.undecided();
  }

  // Call once it is done.
  void declare_assumptions() const {
    if (presence_.absent()) {
      presence_.declare_absence("screens");
    } else if (ended_by_silence_) {
      context_.assume_from_silence("the terminal has sent all of its screens");
    }
  }

  [[nodiscard]] const std::map<int, ItemEvidence>& screens() const { return evidence_.screens(); }
  [[nodiscard]] const std::vector<int>& undecided() const { return undecided_; }

 private:
  Context& context_;
  PresenceCheck presence_;
  ScreenEvidence evidence_;
  std::vector<int> undecided_;
  int passes_ = 0;
  int idle_passes_ = 0;
  int broken_passes_ = 0;
  bool ended_by_silence_ = false;
};

// Reads the screens that a scan leaves unsettled, if one is wanted, and then the items named.
class ItemReader final : public Procedure {
 public:
  enum class Shape { one_item, all_screens, backup, partial_backup };

  ItemReader(Context& context, Shape shape, std::deque<Item> wanted)
      : context_{context}, shape_{shape}, wanted_{std::move(wanted)} {
    if (shape != Shape::one_item) {
      scan_.emplace(context);
    }
  }

  std::optional<ExchangePlan> next() override {
    if (scan_ && !scan_->done()) {
      return scan_->plan();
    }
    if (scan_) {
      scan_->declare_assumptions();
      conclude_scan();
    }
    for (; !wanted_.empty(); wanted_.pop_front()) {
      if (!reading_) {
        start_reading(wanted_.front());
      }
      std::optional<Bytes> bytes = reading_->result();
      if (!bytes) {
        ExchangePlan plan = reading_->plan();
        plan.progress.done = static_cast<int>(found_.size());
        plan.progress.total = static_cast<int>(found_.size() + wanted_.size());
        return plan;
      }
      reading_->declare_assumptions();
      keep(wanted_.front(), std::move(*bytes));
      reading_.reset();
    }
    if (found_.empty() && !missing_.empty()) {
      throw Error{missing_.front().cause};
    }
    return std::nullopt;
  }

  void take(const Transcript& transcript) override {
    // One faulty screen ends every pass, but the others may still be had one by one.
    if (scan_ && shape_ == Shape::partial_backup &&
        transcript.refusal == TerminalError::memory_fault) {
      scan_->take_broken_pass(transcript);
      return;
    }
    if (scan_) {
      scan_->take(transcript);
      return;
    }
    try {
      reading_->take(transcript);
    } catch (const Error& error) {
      // A terminal that has gone silent would only fail each further item in turn, and slowly.
      const bool gone = error.code() == Errc::no_answer && std::exchange(met_silence_, true);
      if (shape_ != Shape::partial_backup || transcript.other_model || gone) {
        throw;
      }
      missing_.push_back({to_string(wanted_.front()), error});
      wanted_.pop_front();
      reading_.reset();
    }
  }

  std::optional<Reply> salvage(const Error& cause) override {
    if (shape_ != Shape::partial_backup || cause.code() == std::errc::operation_canceled) {
      return std::nullopt;
    }
    const bool mid_scan = scan_.has_value();
    if (mid_scan) {
      conclude_scan();
    }
    const auto never_announced = [this](const Item& item) {
      return item.kind == ItemKind::screen && !announced_.contains(item.number);
    };
    if (std::erase_if(wanted_, never_announced) > 0 || mid_scan) {
      missing_.push_back({"any screens not named here", cause});
    }
    for (const Item& item : wanted_) {
      missing_.push_back({to_string(item), cause});
    }
    return found_.empty() ? std::nullopt : std::optional{reply()};
  }

  Reply reply() override {
    std::ranges::sort(found_, {}, [](const Item& item) {
      return std::pair{item.kind, item.number};
    });
    if (shape_ == Shape::backup) {
      return Backup{.model = context_.options.model, .items = std::move(found_)};
    }
    if (shape_ == Shape::partial_backup) {
      return PartialBackup{.backup = {.model = context_.options.model, .items = std::move(found_)},
                           .missing = std::move(missing_)};
    }
    if (shape_ == Shape::all_screens) {
      return std::move(found_);
    }
    return found_.empty() ? std::nullopt : std::optional{std::move(found_.front())};
  }

 private:
  void conclude_scan() {
    for (const int number : scan_->undecided()) {
      wanted_.push_front({.number = number});
    }
    announced_ = scan_->screens();
    for (const auto& [number, evidence] : announced_) {
      if (auto bytes = evidence.winner(ItemEvidence::quorum)) {
        keep({.number = number}, std::move(*bytes));
      } else {
        context_.troubled = true;
        wanted_.push_front({.number = number});
      }
    }
    scan_.reset();
  }

  void start_reading(const Item& item) {
    const auto seen = announced_.find(item.number);
    reading_.emplace(context_, request_for(item, context_.options.model), to_string(item),
                     seen == announced_.end() ? ItemEvidence{} : seen->second);
    if (seen != announced_.end()) {
      reading_->assume_present();
    }
  }

  void keep(Item item, Bytes bytes) {
    if (!bytes.empty()) {
      item.bytes = item.kind == ItemKind::screen ? std::move(bytes) : padded(std::move(bytes));
      found_.push_back(std::move(item));
    }
  }

  Context& context_;
  Shape shape_;
  std::deque<Item> wanted_;
  std::optional<ScreenScan> scan_;
  std::map<int, ItemEvidence> announced_;
  std::optional<Reading> reading_;  // Of the first that is wanted.
  std::vector<Item> found_;
  std::vector<PartialBackup::Missing> missing_;
  bool met_silence_ = false;
};

std::deque<Item> data_items() {
  std::deque<Item> items;
  for (const ItemKind kind : data_kinds) {
    items.push_back({.kind = kind});
  }
  return items;
}

}  // namespace

std::unique_ptr<Procedure> make_procedure(ReadScreen command, Context& context) {
  return std::make_unique<ItemReader>(context, ItemReader::Shape::one_item,
                                      std::deque{Item{.number = command.number}});
}

std::unique_ptr<Procedure> make_procedure(ReadAllScreens /*command*/, Context& context) {
  return std::make_unique<ItemReader>(context, ItemReader::Shape::all_screens, std::deque<Item>{});
}

std::unique_ptr<Procedure> make_procedure(ReadData command, Context& context) {
  return std::make_unique<ItemReader>(context, ItemReader::Shape::one_item,
                                      std::deque{Item{.kind = command.kind}});
}

std::unique_ptr<Procedure> make_procedure(ReadHistory command, Context& context) {
  return std::make_unique<HistoryReader>(context, data_type(command.order));
}

// Screens come first: they have lengths, so they show whether the line loses frames unseen.
std::unique_ptr<Procedure> make_procedure(ReadBackup /*command*/, Context& context) {
  return std::make_unique<ItemReader>(context, ItemReader::Shape::backup, data_items());
}

std::unique_ptr<Procedure> make_procedure(ReadWhatIsSound command, Context& context) {
  return std::make_unique<ItemReader>(context, ItemReader::Shape::partial_backup,
                                      command.screens_only ? std::deque<Item>{} : data_items());
}

}  // namespace ptlink::transfer
