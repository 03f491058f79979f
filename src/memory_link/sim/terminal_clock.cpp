#include "memory_link/sim/terminal_clock.hpp"

#include <array>

#include <ptlink/protocol/error.hpp>
#include <ptlink/protocol/model.hpp>

namespace ptlink::sim {
namespace {

namespace chrono = std::chrono;

constexpr int time_setting_entry = last_clock_reading + 1;
constexpr int digit_pair = 100;
constexpr int days_in_longest_month = 31;
constexpr int months_in_year = 12;
constexpr int days_in_week = 7;
constexpr int hours_in_day = 24;
constexpr int minutes_in_hour = 60;

chrono::year_month_day date_of(const DateTime& time) {
  return chrono::year{time.year} / time.month / time.day;
}

bool fields_in_range(const DateTime& time) {
  const auto within = [](int value, int least, int count) {
    return value >= least && value < least + count;
  };
  return within(time.year, DateTime::first_year, digit_pair) &&
         within(time.month, 1, months_in_year) && within(time.day, 1, days_in_longest_month) &&
         within(time.hour, 0, hours_in_day) && within(time.minute, 0, minutes_in_hour) &&
         within(time.second, 0, minutes_in_hour);
}

int year_ending_in(int digits) {
  return DateTime::first_year +
         (digits + digit_pair - DateTime::first_year % digit_pair) % digit_pair;
}

/// Takes the lowest two decimal digits off `number`.
int take_pair(int& number) {
  const int pair = number % digit_pair;
  number /= digit_pair;
  return pair;
}

}  // namespace

TerminalClock::TerminalClock(const DateTime& start, NumeralCoding coding)
    : time_{start}, weekday_{}, coding_{coding} {
  if (!fields_in_range(start) || !date_of(start).ok()) {
    throw Error{Errc::invalid_argument, "the clock must start at a real time from 1970 to 2069"};
  }
  weekday_ = chrono::weekday{chrono::sys_days{date_of(start)}};
}

bool TerminalClock::owns(int entry) noexcept {
  return entry >= first_clock_entry && entry <= last_clock_entry;
}

void TerminalClock::advance(Time now) {
  now_ = now;
  if (!last_tick_) {
    last_tick_ = now;
  }
  const auto elapsed = chrono::floor<chrono::seconds>(now - *last_tick_);
  if (elapsed.count() > 0) {
    *last_tick_ += elapsed;
    add(elapsed);
  }
}

void TerminalClock::add(chrono::seconds elapsed) {
  const chrono::seconds total = elapsed + chrono::hours{time_.hour} +
                                chrono::minutes{time_.minute} + chrono::seconds{time_.second};
  const auto days = chrono::floor<chrono::days>(total);
  const chrono::hh_mm_ss of_day{total - days};
  time_.hour = static_cast<int>(of_day.hours().count());
  time_.minute = static_cast<int>(of_day.minutes().count());
  time_.second = static_cast<int>(of_day.seconds().count());
  if (days.count() > 0) {
    const chrono::year_month_day date{chrono::sys_days{date_of(time_)} + days};
    time_.year = year_ending_in(static_cast<int>(date.year()) % digit_pair);
    time_.month = static_cast<int>(static_cast<unsigned>(date.month()));
    time_.day = static_cast<int>(static_cast<unsigned>(date.day()));
    weekday_ += days;
  }
}

Numeral TerminalClock::read(int entry) const {
  if (entry > last_clock_reading) {
    return {};
  }
  const std::array readings{time_.second,
                            time_.minute,
                            time_.hour,
                            time_.day,
                            time_.month,
                            time_.year % digit_pair,
                            static_cast<int>(weekday_.c_encoding())};
  return Numeral::from(readings.at(static_cast<std::size_t>(entry - first_clock_entry)), coding_);
}

void TerminalClock::write(int entry, Numeral value) {
  std::error_code error;
  int digits = value.value(coding_, error);
  if (entry <= last_clock_reading || error || digits < 0) {
    return;
  }
  DateTime time = time_;
  int weekday = static_cast<int>(weekday_.c_encoding());
  if (entry == time_setting_entry) {
    time.second = take_pair(digits);
    time.minute = take_pair(digits);
    time.hour = take_pair(digits);
    time.day = digits;
  } else {
    time.month = take_pair(digits);
    time.year = year_ending_in(take_pair(digits));
    weekday = digits;
  }
  if (!fields_in_range(time) || weekday >= days_in_week) {
    return;
  }
  time_ = time;
  weekday_ = chrono::weekday{static_cast<unsigned>(weekday)};
  if (entry == time_setting_entry && last_tick_) {
    last_tick_ = now_;  // The second that was set starts now.
  }
}

}  // namespace ptlink::sim
