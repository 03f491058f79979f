#pragma once

#include <optional>
#include <string>

#include <ptlink/hmi/options.hpp>
#include <ptlink/panel/areas.hpp>
#include <ptlink/session/options.hpp>

#include "cli/core/command.hpp"
#include "cli/core/values.hpp"
#include "hmi/option_names.hpp"

namespace ptlink::cli {

/// What `--model` names. The last two speak Online Transfer, not memory link.
enum class TerminalModel { nt21, nt31, nt631, nt620, ns, nt20m, nt600m };

/// "NT20M".
std::string model_name(TerminalModel model);

/// The library's model, if it speaks memory link.
std::optional<Model> memory_link_model(TerminalModel model);

/// The options that all subcommands share.
struct Settings {
  std::string port{};
  std::string config_file{};
  std::string tag_file{};
  TerminalModel model = TerminalModel::nt31;
  SerialSettings serial{};
  LinkOptions link{};  ///< Without trace and heartbeat; `Context` adds them.
  std::optional<std::chrono::milliseconds> heartbeat{};
  bool no_checksum = false;
  bool json = false;
  bool trace = false;

  NumeralFormat numerals = NumeralFormat::binary;
  Charset charset = Charset::latin1;
  StringCoding strings = StringCoding::raw;
  ResponseSwitch response = ResponseSwitch::detect;
  std::optional<int> string_length{};
  ByteOrder byte_order = ByteOrder::high_first;
  NoticeStart notice_start{};

  SystemAreas areas{};  ///< Without their coding; `Context` adds it.
  std::optional<NumeralCoding> area_coding{};
};

/// Declares the shared options on the tool's root command.
void add_settings(Command& root, Settings& settings);

}  // namespace ptlink::cli
