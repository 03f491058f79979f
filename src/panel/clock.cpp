// Panel's access to the clock entries of the numeral table.

#include <algorithm>
#include <chrono>
#include <climits>
#include <ctime>
#include <initializer_list>
#include <string>

#include <fmt/format.h>

#include <ptlink/panel/panel.hpp>
#include <ptlink/protocol/error.hpp>

#include "memory_link/codec/checks.hpp"
#include "memory_link/codec/model_traits.hpp"
#include "panel/layout.hpp"

namespace ptlink {
namespace {

/// The entries from `first_clock_entry`. The weekday after them follows from the date.
enum class ClockEntry { second, minute, hour, day, month, year, count };

constexpr int years_per_century = 100;
constexpr int months_per_year = 12;
constexpr int longest_month = 31;
constexpr int hours_per_day = 24;
constexpr int minutes_per_hour = 60;
constexpr int seconds_per_minute = 60;
constexpr int last_clock_year = DateTime::first_year + years_per_century - 1;

NumeralCoding clock_coding_of(const SystemAreas& areas, Model model) {
  const ClockKind clock = traits_of(model).clock;
  require_function(clock != ClockKind::none, model, "clock of its own");
  require_function(clock != ClockKind::undocumented, model, "documented clock entries");
  require_function(clock != ClockKind::system_words, model,
                   "clock entries; its clock can only be read, with read_clock_words");
  return areas.clock_coding.value_or(areas.coding);
}

std::chrono::year_month_day date_of(const DateTime& time) {
  return std::chrono::year{time.year} / time.month / time.day;
}

bool is_clock_time(const DateTime& time) {
  const auto within = [](int number, int least, int count) {
    return number >= least && number - least < count;
  };
  // The calendar types wrap numbers that are far out, so they come last.
  return within(time.year, DateTime::first_year, years_per_century) &&
         within(time.month, 1, months_per_year) && within(time.day, 1, longest_month) &&
         within(time.hour, 0, hours_per_day) && within(time.minute, 0, minutes_per_hour) &&
         within(time.second, 0, seconds_per_minute) && date_of(time).ok();
}

/// Anything but two digits gives a year that `is_clock_time` refuses.
int full_year(int digits) {
  if (digits < 0 || digits >= years_per_century) {
    return 0;
  }
  const int first_digits = DateTime::first_year % years_per_century;
  return DateTime::first_year + (digits - first_digits + years_per_century) % years_per_century;
}

DateTime decode_clock(const std::vector<Numeral>& entries, NumeralCoding coding) {
  const auto number = [&](ClockEntry entry) {
    return entries.at(static_cast<std::size_t>(entry)).value(coding);
  };
  DateTime time{.year = full_year(number(ClockEntry::year)),
                .month = number(ClockEntry::month),
                .day = number(ClockEntry::day),
                .hour = number(ClockEntry::hour),
                .minute = number(ClockEntry::minute),
                .second = number(ClockEntry::second)};
  if (!is_clock_time(time)) {
    time.year = number(ClockEntry::year);
    throw Error{Errc::invalid_value,
                fmt::format("the clock reads {}, which is no time; set it, or check its coding",
                            to_string(time))};
  }
  return time;
}

Numeral join_digit_pairs(std::initializer_list<int> pairs, NumeralCoding coding) {
  constexpr int pair_span = 100;
  int number = 0;
  for (const int pair : pairs) {
    number = number * pair_span + pair;
  }
  return Numeral::from(number, coding);
}

}  // namespace

// The standard library's time zones need GCC 13.
DateTime DateTime::from(std::chrono::system_clock::time_point time) {
  constexpr int tm_first_year = 1900;
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm local{};
#ifdef _WIN32
  localtime_s(&local, &seconds);
#else
  localtime_r(&seconds, &local);
#endif
  return {.year = tm_first_year + local.tm_year,
          .month = local.tm_mon + 1,
          .day = local.tm_mday,
          .hour = local.tm_hour,
          .minute = local.tm_min,
          .second = std::min(local.tm_sec, seconds_per_minute - 1)};  // A leap second is 60.
}

DateTime DateTime::from(std::chrono::local_seconds time) {
  const auto midnight = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date{midnight};
  const std::chrono::hh_mm_ss time_of_day{time - midnight};
  return {.year = static_cast<int>(date.year()),
          .month = static_cast<int>(static_cast<unsigned>(date.month())),
          .day = static_cast<int>(static_cast<unsigned>(date.day())),
          .hour = static_cast<int>(time_of_day.hours().count()),
          .minute = static_cast<int>(time_of_day.minutes().count()),
          .second = static_cast<int>(time_of_day.seconds().count())};
}

std::chrono::local_seconds DateTime::local_time() const {
  return std::chrono::local_days{date_of(*this)} + std::chrono::hours{hour} +
         std::chrono::minutes{minute} + std::chrono::seconds{second};
}

Query<ReadNumerals, DateTime> Panel::read_clock() const {
  const NumeralCoding coding = clock_coding_of(areas_, model_);
  return {.command = {.first = first_clock_entry, .count = static_cast<int>(ClockEntry::count)},
          .interpret = [coding](const ReadNumerals::Result& entries) {
            return decode_clock(entries, coding);
          }};
}

// Each word holds two numbers, a byte each: minute and second, day and hour, year and month.
Query<ReadWords, DateTime> Panel::read_clock_words() const {
  require_function(traits_of(model_).clock == ClockKind::system_words, model_,
                   "clock in system words; use read_clock");
  const NumeralCoding coding = areas_.clock_coding.value_or(NumeralCoding::bcd);
  const auto interpret = [coding](const ReadWords::Result& words) {
    const auto high = [&words](std::size_t index) {
      return Numeral{static_cast<std::uint8_t>(words.at(index) >> CHAR_BIT)};
    };
    const auto low = [&words](std::size_t index) {
      return Numeral{static_cast<std::uint8_t>(words.at(index))};
    };
    return decode_clock({low(0), high(0), low(1), high(1), low(2), high(2)}, coding);
  };
  const int first = layout::require_area(areas_.system_words, "$SW");
  return {.command = {.first = first + layout::first_clock_system_word, .count = 3},
          .interpret = interpret};
}

WriteNumerals Panel::set_clock(const DateTime& time) const {
  const NumeralCoding coding = clock_coding_of(areas_, model_);
  if (!is_clock_time(time)) {
    throw Error{Errc::out_of_range,
                fmt::format("{} is no time of the years {} to {}, which the clock holds",
                            to_string(time), DateTime::first_year, last_clock_year)};
  }
  const auto weekday = static_cast<int>(std::chrono::weekday{date_of(time)}.c_encoding());
  return {
      .first = last_clock_reading + 1,
      .values = {join_digit_pairs({time.day, time.hour, time.minute, time.second}, coding),
                 join_digit_pairs({weekday, time.year % years_per_century, time.month}, coding)}};
}

}  // namespace ptlink
