#include <fmt/format.h>

#include <ptlink/protocol/codec.hpp>

#include "cli/decode/explanation.hpp"
#include "cli/nt/cells.hpp"
#include "cli/nt/event_report.hpp"
#include "cli/nt/terminal.hpp"
#include "memory_link/codec/field_reader.hpp"

namespace ptlink::cli {
namespace {

// Puts requests and messages in words.
struct Narrator {
  Charset charset;
  NumeralFormat numerals;
  Panel panel;

  std::string operator()(const wire::Read& read) const {
    return "read " + describe_range(read.area, read.first, read.count);
  }

  std::string operator()(const wire::Write& write) const {
    const Choices<WordOp> verbs{{"write", WordOp::overwrite},
                                {"AND into", WordOp::bit_and},
                                {"OR into", WordOp::bit_or},
                                {"XOR into", WordOp::bit_xor}};
    return verbs.name_of(write.op) + ' ' +
           (*this)(wire::Data{write.area, write.first, write.values});
  }

  std::string operator()(const wire::WriteText& write) const {
    return "write " + (*this)(wire::Text{write.entry, write.bytes});
  }

  std::string operator()(const wire::Fill& fill) const {
    return fmt::format("fill {} with {}", range(fill.area, fill.range),
                       value(fill.area, fill.value));
  }

  std::string operator()(const wire::Clear& clear) const {
    return clear.range ? "clear " + range(clear.area, *clear.range)
                       : fmt::format("clear all {}s", to_string(clear.area));
  }

  std::string operator()(wire::Control control) const {
    using wire::Control;
    return Choices<Control>{{"read the comment", Control::read_comment},
                            {"ping", Control::ping},
                            {"enter transmit mode", Control::transmit_mode},
                            {"repeat the last notification", Control::repeat}}
        .name_of(control);
  }

  std::string operator()(const wire::Data& data) const {
    std::string words =
        describe_range(data.area, data.first, static_cast<int>(data.values.size())) + " =";
    for (const std::uint32_t bits : data.values) {
      words += ' ' + value(data.area, bits);
    }
    return words;
  }

  std::string operator()(const wire::Text& text) const {
    return fmt::format("string {} = {}", text.entry, quoted_text(text.bytes));
  }

  std::string operator()(const wire::Comment& comment) const {
    return "comment = " + quoted_text(comment.bytes);
  }

  std::string operator()(wire::Ack ack) const {
    return ack == wire::Ack::ping ? "in RUN mode" : "done";
  }

  std::string operator()(const wire::Refusal& refusal) const {
    return make_error_code(static_cast<TerminalError>(refusal.code)).message();
  }

  std::string operator()(const Event& event) const {
    const EventReport report = report_event(event, panel, numerals);
    return report.kind + " notification: " + report.text;
  }

  static std::string range(Area area, const wire::Range& range) {
    return describe_range(area, range.first, range.last - range.first + 1);
  }

  [[nodiscard]] std::string value(Area area, std::uint32_t bits) const {
    if (area == Area::word) {
      return fmt::format("0x{:04X}", bits);
    }
    const std::optional<std::int64_t> number = numeral_number({bits}, numerals);
    return number ? std::to_string(*number) : fmt::format("0x{:08X}", bits);
  }

  [[nodiscard]] std::string quoted_text(std::string_view bytes) const {
    return '"' + decode_text(trim_padding(bytes), charset) + '"';
  }
};

// A frame is ESC, two letters, a request's mode digit, the fields, two digits of checksum and CR.
constexpr std::size_t mode_place = 3;
constexpr std::size_t tail_size = 3;
constexpr std::size_t fixed_reply_size = 8;

bool has_even_mode(std::string_view frame) {
  return frame.find_first_of("02468", mode_place) == mode_place;
}

std::string with_right_checksum(std::string_view frame) {
  const std::string_view summed = frame.substr(0, frame.size() - tail_size);
  std::uint8_t sum = 0;
  for (const char byte : summed) {
    sum = static_cast<std::uint8_t>(sum + static_cast<std::uint8_t>(byte));
  }
  return fmt::format("{}{:02X}\r", summed, sum);
}

class MemoryLinkExplainer {
 public:
  MemoryLinkExplainer(const wire::Dialect& dialect, const Narrator& narrator)
      : dialect_{dialect}, narrator_{narrator} {}

  std::optional<Explanation> operator()(std::string_view bytes, Sender sender) {
    if (!bytes.starts_with('\x1B')) {
      return std::nullopt;
    }
    const std::size_t end = bytes.find_first_of("\x1B\r", 1);
    if (end == std::string_view::npos || bytes[end] != '\r') {
      return std::nullopt;
    }
    const std::string_view frame = bytes.substr(0, end + 1);
    std::optional<Explanation> explanation = explain_sound(frame, sender);
    if (!explanation) {
      explanation = explain_unsound(frame, sender);
      explanation->meaning += family_advice(frame, sender);
    }
    explanation->size = frame.size();
    return explanation;
  }

 private:
  std::optional<Explanation> explain_sound(std::string_view frame, Sender sender) {
    std::error_code ignored;
    const auto request =
        sender == Sender::device ? std::nullopt : wire::decode_request(frame, dialect_, ignored);
    const auto message =
        sender == Sender::host ? std::nullopt : wire::decode_message(frame, dialect_, ignored);
    if (message && (take_as_reply(*message) || !request)) {
      return Explanation{.sender = Sender::device,
                         .checksum = Checksum::good,
                         .meaning = std::visit(narrator_, *message)};
    }
    if (!request) {
      return std::nullopt;
    }
    if (const auto* read = std::get_if<wire::Read>(&*request)) {
      awaited_ = *read;
    }
    return Explanation{.sender = Sender::host,
                       .checksum = has_even_mode(frame) ? Checksum::absent : Checksum::good,
                       .meaning = std::visit(narrator_, *request)};
  }

  // Whether the message carries the next items of the last read, which it then counts off.
  bool take_as_reply(const wire::Message& message) {
    wire::Read part{.count = 0};
    if (const auto* data = std::get_if<wire::Data>(&message)) {
      part = {data->area, data->first, static_cast<int>(data->values.size())};
    } else if (const auto* text = std::get_if<wire::Text>(&message)) {
      part = {Area::string, text->entry, 1};
    }
    if (part.area != awaited_.area || part.first != awaited_.first || part.count > awaited_.count) {
      return false;
    }
    awaited_.first += part.count;
    awaited_.count -= part.count;
    return true;
  }

  [[nodiscard]] std::string family_advice(std::string_view frame, Sender sender) const {
    wire::Dialect other = dialect_;
    other.model = other_family(dialect_.model);
    std::error_code ignored;
    const bool sound = (sender != Sender::device && wire::decode_request(frame, other, ignored)) ||
                       (sender != Sender::host && wire::decode_message(frame, other, ignored));
    return sound ? fmt::format("; it is sound on an {}, so check --model",
                               traits_of(dialect_.model).wire.other_dialect)
                 : "";
  }

  Explanation explain_unsound(std::string_view frame, Sender sender) {
    if (sender != Sender::host && wire::is_unlisted(frame, dialect_.model)) {
      return {
          .sender = sender, .checksum = Checksum::good, .meaning = "a frame of an unknown kind"};
    }
    Explanation explanation{.sender = sender, .sound = false, .meaning = "malformed frame"};
    // Apart from the fixed replies, only the host's frames start with these letters.
    const bool from_host =
        sender == Sender::host || (sender == Sender::unknown && frame.size() != fixed_reply_size &&
                                   frame.find_first_of("WC") == 1);
    if (from_host) {
      std::error_code refusal;
      wire::decode_request(frame, dialect_, refusal);
      explanation.meaning = fmt::format("malformed; a terminal answers ER {:02}", refusal.value());
    }
    if (frame.size() < mode_place + tail_size || (from_host && has_even_mode(frame))) {
      return explanation;
    }

    const std::string mended = with_right_checksum(frame);
    explanation.checksum = mended == frame ? Checksum::good : Checksum::bad;
    if (explanation.checksum == Checksum::bad) {
      explanation.meaning = "the checksum should be " + mended.substr(mended.size() - tail_size, 2);
      if (const std::optional<Explanation> apparent = explain_sound(mended, sender)) {
        explanation.sender = apparent->sender;
        explanation.meaning += "; as it stands: " + apparent->meaning;
      }
    }
    return explanation;
  }

  wire::Dialect dialect_;
  Narrator narrator_;
  wire::Read awaited_{.count = 0};
};

}  // namespace

Explainer memory_link_explainer(const Context& context) {
  const Options options = context.memory_link_options();
  return MemoryLinkExplainer{
      {.model = options.model, .charset = options.charset, .strings = options.strings},
      {options.charset, context.settings().numerals, Panel{context.system_areas(), options.model}}};
}

}  // namespace ptlink::cli
