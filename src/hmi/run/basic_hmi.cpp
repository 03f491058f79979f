#include <chrono>
#include <random>
#include <utility>

#include <ptlink/hmi/basic_hmi.hpp>

#include "base/caught.hpp"
#include "hmi/run/driver.hpp"

namespace ptlink {
namespace {

using hmi::Core;
using Clock = std::chrono::steady_clock;

hmi::Calendar system_calendar() {
  return {.now = [] { return std::chrono::system_clock::now(); },
          .local =
              [] {
                return DateTime::from(std::chrono::system_clock::now());
              }};
}

void require_open(const Core& core) {
  if (core.closed()) {
    throw core.closed_error();
  }
}

}  // namespace

detail::HmiDriver::HmiDriver(std::vector<Tag> tags, const HmiOptions& options)
    : options_{options},
      tags_{std::make_shared<const TagTable>(std::move(tags), options)},
      hmi_session_{tags_, options, std::random_device{}(), system_calendar()} {}

BasicHmi& BasicHmi::operator=(BasicHmi&& other) noexcept {
  if (this != &other) {
    const BasicHmi closing{std::move(driver_)};
    driver_ = std::move(other.driver_);
  }
  return *this;
}

BasicHmi::~BasicHmi() {
  if (driver_) {
    driver_->close();
  }
}

TagHandle BasicHmi::tag(std::string_view name) const {
  return driver_->tags().handle(driver_->tags().find(name));
}

std::vector<Tag> BasicHmi::tags() const {
  std::vector<Tag> tags;
  for (const std::size_t index : driver_->tags().listed()) {
    tags.push_back(driver_->tags()[index]);
  }
  return tags;
}

void BasicHmi::set(const TagRef& tag, const TagValue& value) {
  const std::size_t index = driver_->tags().find_writable(tag);
  hmi::Raw raw = hmi::encode(driver_->tags()[index], value, driver_->options());
  driver_->with_core([&](Core& core) {
    require_open(core);
    core.set(index, std::move(raw), Clock::now());
  });
}

void BasicHmi::set_all(const std::vector<std::pair<TagRef, TagValue>>& values) {
  std::vector<std::pair<std::size_t, hmi::Raw>> encoded;
  for (const auto& [tag, value] : values) {
    const std::size_t index = driver_->tags().find_writable(tag);
    encoded.emplace_back(index, hmi::encode(driver_->tags()[index], value, driver_->options()));
  }
  driver_->with_core([&](Core& core) {
    require_open(core);
    for (auto& [index, raw] : encoded) {
      core.set(index, std::move(raw), Clock::now());
    }
  });
}

TagValue BasicHmi::get(const TagRef& tag) const {
  const std::size_t index = driver_->tags().find(tag);
  TagValue value;
  driver_->with_core([&](Core& core) { value = core.get(index, Clock::now()); });
  return value;
}

bool BasicHmi::held(const TagRef& button) const {
  return get(driver_->tags().handle(driver_->tags().find(button, TagRole::button))).on();
}

void BasicHmi::show_screen(int screen) {
  driver_->with_core([screen](Core& core) {
    require_open(core);
    core.show_screen(screen, Clock::now());
  });
}

void BasicHmi::set_buzzer(Buzzer buzzer) {
  driver_->with_core([buzzer](Core& core) {
    require_open(core);
    core.set_buzzer(buzzer, Clock::now());
  });
}

std::optional<int> BasicHmi::screen() const {
  const std::unique_lock lock = driver_->session().lock();
  return driver_->session().core().screen();
}

bool BasicHmi::online() const {
  const std::unique_lock lock = driver_->session().lock();
  return driver_->session().core().online();
}

std::optional<Error> BasicHmi::link_error() const {
  const std::unique_lock lock = driver_->session().lock();
  return driver_->session().core().link_error();
}

Counters BasicHmi::counters() const {
  return driver_->counters();
}

HmiStats BasicHmi::stats() const {
  const Counters traffic = counters();
  const std::unique_lock lock = driver_->session().lock();
  HmiStats stats = driver_->session().core().stats();
  stats.counters = traffic;
  return stats;
}

TagHandle BasicHmi::tag(std::string_view name, std::error_code& error) const {
  return caught(error, [&] { return tag(name); });
}

void BasicHmi::set(const TagRef& tag, const TagValue& value, std::error_code& error) {
  caught(error, [&] { set(tag, value); });
}

void BasicHmi::set_all(const std::vector<std::pair<TagRef, TagValue>>& values,
                       std::error_code& error) {
  caught(error, [&] { set_all(values); });
}

TagValue BasicHmi::get(const TagRef& tag, std::error_code& error) const {
  return caught(error, [&] { return get(tag); });
}

bool BasicHmi::held(const TagRef& button, std::error_code& error) const {
  return caught(error, [&] { return held(button); });
}

void BasicHmi::show_screen(int screen, std::error_code& error) {
  caught(error, [&] { show_screen(screen); });
}

void BasicHmi::set_buzzer(Buzzer buzzer, std::error_code& error) {
  caught(error, [&] { set_buzzer(buzzer); });
}

}  // namespace ptlink
