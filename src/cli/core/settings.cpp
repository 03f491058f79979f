#include "cli/core/settings.hpp"

#include "base/strings.hpp"
#include "memory_link/codec/model_traits.hpp"

namespace ptlink::cli {
namespace {

Choices<TerminalModel> models() {
  return {{"nt21", TerminalModel::nt21},    {"nt31", TerminalModel::nt31},
          {"nt631", TerminalModel::nt631},  {"nt620", TerminalModel::nt620},
          {"ns", TerminalModel::ns},        {"nt20m", TerminalModel::nt20m},
          {"nt600m", TerminalModel::nt600m}};
}

void add_link_settings(Command& root, Settings& settings) {
  constexpr int max_retries = 1000;
  const Binding format{"8N1", [&settings](std::string_view value) {
                         store_format(value, settings.serial);
                       }};
  root.heading("The link")
      .option("--port", text("PORT", settings.port),
              "A serial device, tcp://HOST:PORT for a serial device server, or sim for a "
              "simulator in this process. Default: $PTLINK_PORT")
      .option("--baud", parsed("RATE", settings.serial.baud, parse_baud),
              "1200 to 115200. Default: 9600")
      .option("--format", format, "Data bits, parity (N, E or O) and stop bits. Default: 8N1")
      .option("--flow", choice(settings.serial.flow, flow_choices()), "Flow control. Default: none")
      .option("--timeout", milliseconds(settings.link.timeout, 1),
              "The device's allowance for each try, on top of wire time. Default: 1000")
      .option("--retries", integer("N", settings.link.retries, 0, max_retries),
              "Tries after the first. Default: 2")
      .option("--gap", milliseconds(settings.link.gap),
              "A pause before each frame, for a device whose buffer overflows. Default: 0")
      .option("--heartbeat", milliseconds(settings.heartbeat),
              "Check that the device is alive after this much silence; 0 never does. Default: 2000 "
              "for watch, otherwise 0")
      .flag("--no-checksum", settings.no_checksum,
            "Send no checksums. The device then runs damaged commands");
}

void add_terminal_settings(Command& root, Settings& settings) {
  root.heading("The terminal")
      .option("--model", choice(settings.model, models()), "Default: nt31")
      .option("--numerals", choice(settings.numerals, numeral_choices()),
              "How the numeral table is coded; raw is the 32 bits, unsigned. Default: binary")
      .option("--charset", choice(settings.charset, charset_choices()),
              "The font's code page. Default: latin1")
      .option("--strings", choice(settings.strings, string_coding_choices()),
              "Whether strings travel as bytes or as hex pairs; doctor tells. Default: raw")
      .option(
          "--length", integer("BYTES", settings.string_length, 1, max_string_length),
          "Pad written strings to this length: twice the words allocated to the entry. Default: 40")
      .option("--byte-order", choice(settings.byte_order, byte_order_choices()),
              "Which byte of a word holds the earlier of two characters. Default: high-first")
      .option("--response", choice(settings.response, response_choices()),
              "The Response memory switch. Default: detect");
}

void add_area_settings(Command& root, Settings& settings) {
  const int last_word = largest_count(Area::word) - 1;
  SystemAreas& areas = settings.areas;
  root.heading("The system areas, as the screen data allocates them")
      .option("--control-area", integer("WORD", areas.control, 0, last_word),
              "The first word of the PT status control area")
      .option("--notify-area", integer("WORD", areas.notify, 0, last_word),
              "The first word of the PT status notify area")
      .option("--window-area", integer("WORD", areas.window, 0, last_word),
              "The first word of the window control area")
      .option("--area-coding", choice(settings.area_coding, coding_choices()),
              "The coding of screen numbers and positions. Default: as --numerals")
      .option("--clock-coding", choice(areas.clock_coding, coding_choices()),
              "The coding of the clock. Default: as --area-coding; bcd on an NS")
      .option("--event-coding", choice(areas.event_coding, coding_choices()),
              "The coding in notifications of these areas. Default: as --area-coding")
      .flag("--compatible", areas.compatible,
            "The screen data uses NT20S or NT30/620 compatible mode");
}

void add_ns_settings(Command& root, Settings& settings) {
  const int last_bit = readable_count(Model::ns, Area::bit) - 1;
  const int last_word = readable_count(Model::ns, Area::word) - 1;
  root.heading("An NS, as its project sets it up")
      .option("--system-bits", integer("BIT", settings.areas.system_bits, 0, last_bit),
              "The bit that $SB0 is allocated to")
      .option("--system-words", integer("WORD", settings.areas.system_words, 0, last_word),
              "The word that $SW0 is allocated to")
      .option("--notice-bits", integer("BIT", settings.notice_start.bits, 0, last_bit),
              "The first bit whose changes it notifies. Default: 16384")
      .option("--notice-words", integer("WORD", settings.notice_start.words, 0, last_word),
              "The first such word. Default: 16384");
}

}  // namespace

std::string model_name(TerminalModel model) {
  return to_upper(models().name_of(model));
}

std::optional<Model> memory_link_model(TerminalModel model) {
  switch (model) {
    case TerminalModel::nt21:
      return Model::nt21;
    case TerminalModel::nt31:
      return Model::nt31;
    case TerminalModel::nt631:
      return Model::nt631;
    case TerminalModel::nt620:
      return Model::nt620;
    case TerminalModel::ns:
      return Model::ns;
    case TerminalModel::nt20m:
    case TerminalModel::nt600m:
      break;
  }
  return std::nullopt;
}

void add_settings(Command& root, Settings& settings) {
  root.option("--config", text("FILE", settings.config_file),
              "Read the options below from FILE, one 'name = value' a line. The command line "
              "overrides it")
      .option("--tags", file_path(settings.tag_file),
              "A CSV file that names the panel's values, for get, set, serve, watch and sim")
      .flag("--json", settings.json, "Print one JSON object a line")
      .flag("--trace", settings.trace, "Show timed frames on standard error");
  add_link_settings(root, settings);
  add_terminal_settings(root, settings);
  add_area_settings(root, settings);
  add_ns_settings(root, settings);
}

}  // namespace ptlink::cli
