#pragma once

// The values of options as users write them, and the names of what an `Hmi` reports, for the tool
// and the C API alike. Each parser throws `Error`, quoting the text.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <ptlink/hmi/change.hpp>
#include <ptlink/hmi/options.hpp>
#include <ptlink/hmi/stats.hpp>
#include <ptlink/hmi/tags.hpp>

#include "base/choices.hpp"

namespace ptlink {

/// What `--numerals` names.
enum class NumeralFormat { binary, bcd, raw };

const Choices<NumeralFormat>& numeral_choices();
const Choices<NumeralCoding>& coding_choices();
const Choices<Charset>& charset_choices();
const Choices<StringCoding>& string_coding_choices();
const Choices<ByteOrder>& byte_order_choices();
const Choices<ResponseSwitch>& response_choices();
const Choices<FlowControl>& flow_choices();
const Choices<Buzzer>& buzzer_choices();

/// A baud rate that the library supports.
int parse_baud(std::string_view text);

/// Takes data bits, parity and stop bits, as in "8N1".
void store_format(std::string_view format, SerialSettings& serial);
std::string format_name(const SerialSettings& serial);

/// Takes milliseconds or "auto". `Hmi` checks the range.
void store_hold_time(std::string_view text, HmiOptions& options);

/// Raw numerals count as binary.
NumeralCoding numeral_coding(NumeralFormat format);

/// The type of a numeral that has none. The library would follow the coding of the system areas,
/// which `--area-coding` can set apart.
TagType numeral_tag_type(NumeralFormat format);

/// `tags`, with what a numeral or a string leaves open following `--numerals` and `--length`.
std::vector<Tag> with_defaults(std::vector<Tag> tags, NumeralFormat numerals,
                               std::optional<int> string_length);

/// Empty for `none`.
std::string origin_name(HmiChange::Origin origin);

struct NamedStat {
  std::string name;
  TagValue value;  ///< Unknown if there is none yet.
};

std::vector<NamedStat> named_stats(const HmiStats& stats);

}  // namespace ptlink
