#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "cli/core/files.hpp"
#include "cli/core/text.hpp"
#include "cli/decode/capture.hpp"
#include "cli/decode/explanation.hpp"
#include "cli/subcommands.hpp"

namespace ptlink::cli {
namespace {

constexpr std::size_t max_capture_size = 16 * mebibyte;
// Longer noise gets several rows, since printing a row takes many times its size in memory.
constexpr std::size_t max_stray_row = 64 * kibibyte;

struct DecodeArguments {
  std::string file = "-";
  std::optional<CaptureForm> form{};
};

// The protocols whose frames may be in the capture. The first to claim a frame explains it.
std::vector<Explainer> explainers_for(const Context& context) {
  std::vector<Explainer> explainers{explain_transfer};
  if (memory_link_model(context.settings().model)) {
    explainers.push_back(memory_link_explainer(context));
  } else {
    explainers.emplace_back(explain_run_mode);
  }
  return explainers;
}

class Decoder {
 public:
  explicit Decoder(const Context& context)
      : context_{context}, explainers_{explainers_for(context)} {}

  void decode(const std::vector<Burst>& bursts) {
    print_row(bursts.front().line ? "line" : "offset", "from", "checksum", "frame", "meaning");
    for (const Burst& burst : bursts) {
      if (burst.is_note) {
        print_row(std::to_string(*burst.line), "", "", "#", burst.bytes);
      } else {
        decode_burst(burst);
      }
    }
    if (!context_.settings().json) {
      context_.console().print_line(fmt::format("{} sound, {} damaged, {} outside frames",
                                                counted(sound_, "frame"), damaged_,
                                                counted(stray_bytes_, "byte")));
    }
  }

 private:
  void decode_burst(const Burst& burst) {
    std::size_t stray_start = 0;
    std::size_t offset = 0;
    while (offset < burst.bytes.size()) {
      const std::optional<Explanation> frame =
          explain(std::string_view{burst.bytes}.substr(offset, max_explained_size), burst.sender);
      if (frame) {
        print_stray(burst, stray_start, offset);
        ++(frame->sound ? sound_ : damaged_);
        print(burst, offset, *frame);
        offset += frame->size;
        stray_start = offset;
      } else if (++offset - stray_start == max_stray_row) {
        print_stray(burst, stray_start, offset);
        stray_start = offset;
      }
    }
    print_stray(burst, stray_start, offset);
  }

  std::optional<Explanation> explain(std::string_view bytes, Sender sender) {
    for (const Explainer& explainer : explainers_) {
      if (std::optional<Explanation> explanation = explainer(bytes, sender)) {
        return explanation;
      }
    }
    return std::nullopt;
  }

  void print_stray(const Burst& burst, std::size_t start, std::size_t end) {
    // Loggers and gateways add LF, and flow control adds XON and XOFF.
    std::string_view bytes = std::string_view{burst.bytes}.substr(start, end - start);
    bytes.remove_prefix(std::min(bytes.find_first_not_of("\n\x11\x13"), bytes.size()));
    if (bytes.empty()) {
      return;
    }
    stray_bytes_ += bytes.size();
    const bool starts_frame = bytes.find('\x1B') != std::string_view::npos;
    print(burst, end - bytes.size(),
          {.size = bytes.size(),
           .sender = burst.sender,
           .sound = false,
           .meaning = starts_frame ? "a frame that never ends" : "noise"});
  }

  void print(const Burst& burst, std::size_t offset, const Explanation& explanation) const {
    const Choices<Sender> senders{
        {"unknown", Sender::unknown}, {"host", Sender::host}, {"device", Sender::device}};
    const Choices<Checksum> verdicts{
        {"none", Checksum::absent}, {"good", Checksum::good}, {"bad", Checksum::bad}};
    const std::string sender = senders.name_of(explanation.sender);
    const std::string verdict = verdicts.name_of(explanation.checksum);
    const std::string bytes =
        escape_bytes(std::string_view{burst.bytes}.substr(offset, explanation.size));
    const std::size_t place = burst.line.value_or(offset);
    if (context_.settings().json) {
      context_.console().print(Json::object({{burst.line ? "line" : "offset", place},
                                             {"from", sender},
                                             {"checksum", verdict},
                                             {"sound", explanation.sound},
                                             {"bytes", bytes},
                                             {"meaning", explanation.meaning}}));
    }
    print_row(std::to_string(place), sender, verdict, bytes, explanation.meaning);
  }

  // A long frame gets a line of its own, so that it does not widen every row.
  void print_row(std::string_view place, std::string_view sender, std::string_view verdict,
                 std::string_view frame, std::string_view meaning) const {
    constexpr std::size_t frame_width = 24;
    if (context_.settings().json) {
      return;
    }
    std::string start = fmt::format("{:>6}  {:7}  {:8}  ", place, sender, verdict);
    if (frame.size() > frame_width) {
      context_.console().print_line(start + std::string{std::exchange(frame, "")});
      start.assign(start.size(), ' ');
    }
    context_.console().print_line(fmt::format("{}{:{}}  {}", start, frame, frame_width, meaning));
  }

  const Context& context_;
  std::vector<Explainer> explainers_;
  std::size_t sound_ = 0;
  std::size_t damaged_ = 0;
  std::size_t stray_bytes_ = 0;
};

void run_decode(const Context& context, const DecodeArguments& arguments) {
  Decoder decoder{context};
  const std::string name = input_name(arguments.file);
  const std::string bytes = read_file_or_input(context.process(), arguments.file, max_capture_size);
  const std::vector<Burst> bursts =
      explain_as(name, [&] { return read_capture(bytes, arguments.form); });
  if (bursts.empty() || (bursts.size() == 1 && bursts.front().bytes.empty())) {
    throw BadInput{name + " holds no traffic"};
  }
  decoder.decode(bursts);
}

}  // namespace

void add_decode_command(Command& root) {
  const Choices<CaptureForm> forms{
      {"raw", CaptureForm::raw}, {"hex", CaptureForm::hex}, {"trace", CaptureForm::trace}};
  Command& command = root.add_subcommand("decode", "Explain captured traffic, frame by frame");
  auto& arguments = command.make<DecodeArguments>();
  command
      .describe(
          "It needs no port. It takes --model, --numerals, --charset, --strings and the system "
          "areas from the shared options.")
      .argument(text("FILE", arguments.file),
                "Raw bytes, a hex dump, --trace output or a log of socat, ser2net or strace, up to "
                "16 MiB. Default: standard input",
                Occurs::at_most_once)
      .option("--as", choice(arguments.form, forms), "The form of the capture. Default: find out")
      .example("ptlink decode capture.bin")
      .example("ptlink --port sim --trace read word 10 2 2>&1 | ptlink decode")
      .example("echo 1B 50 54 30 30 31 46 0D | ptlink decode")
      .action([&arguments](Context& context) { run_decode(context, arguments); });
}

}  // namespace ptlink::cli
