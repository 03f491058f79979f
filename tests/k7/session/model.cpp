#include "k7/session/model.hpp"

#include <algorithm>
#include <regex>

#include <fmt/format.h>

#include <ptlink/k7/error.hpp>

namespace ptlink::test {
namespace {

using k7::Address;
using k7::Area;
using k7::Width;

/// Where reads and writes go, by width. No two share a word.
constexpr std::array read_areas{Address{Area::m, Width::bit}, Address{Area::l, Width::byte},
                                Address{Area::d, Width::word}};
constexpr std::array write_areas{Address{Area::p, Width::bit}, Address{Area::s, Width::byte},
                                 Address{Area::d, Width::word, 1000}};

std::vector<Address> addresses_in(const k7::Read& run) {
  std::vector<Address> addresses;
  for (Address next = run.first; std::ssize(addresses) < run.count; ++next.index) {
    addresses.push_back(next);
  }
  return addresses;
}

/// Whether damage has left a printable frame that is not the one sent, and yet adds up.
bool keeps_its_sum(const sim::Passage& passage) {
  static const std::regex frame{"([\x05\x06\x15][0-9A-F]{2}[a-z][!-~]+[\x03\x04])([0-9A-F]{2})",
                                std::regex::icase};
  const std::string delivered{passage.delivered};
  std::smatch match;
  if (!std::regex_search(delivered, match, frame) || passage.sent.starts_with(match.str(1))) {
    return false;
  }
  unsigned sum = 0;
  for (const char byte : match.str(1)) {
    sum += static_cast<unsigned char>(byte);
  }
  return sum % 256 == std::stoul(match.str(2), nullptr, 16);
}

}  // namespace

k7::AnyCommand PlcModel::start(detail::Ticket ticket, int station) {
  counts_.add(Count::operations);
  if (dice_.below(3) == 0) {
    shape_ = {.writes = dice_.below(3) == 0,
              .kind = dice_.below(20),
              .area = std::min(dice_.below(6U), 2U),
              .count = dice_.below(12) == 0 ? 120 : 1 + dice_.below(2)};
  }
  Operation& operation = operations_[ticket] = {.station = station, .writes = shape_.writes};
  if (operation.writes) {
    return make_write(operation);
  }
  k7::AnyCommand command = make_read(operation);
  for (const Item& item : operation.items) {
    refresh(station, item.address);
  }
  return command;
}

k7::Read PlcModel::random_run(int station) {
  Address first = (shape_.writes ? write_areas : read_areas).at(shape_.area);
  first.index += dice_.below(3);
  return {.station = station,
          .first = first,
          .count = first.width == Width::bit ? std::min(shape_.count, 32) : shape_.count};
}

k7::AnyCommand PlcModel::make_read(Operation& operation) {
  const int kind = shape_.kind;
  if (dice_.below(20) == 0) {
    operation.beyond_range = true;
    return k7::Read{.station = operation.station, .first = {.index = 192}};
  }
  if (kind < 4) {
    operation.items.emplace_back();
    return k7::ReadStatus{.station = operation.station};
  }

  const k7::Read run = random_run(operation.station);
  k7::ReadList list{.station = operation.station, .addresses = addresses_in(run)};
  const bool as_list = run.count <= 2 && dice_.below(8) == 0;
  if (as_list) {
    list.addresses.push_back(read_areas.at(dice_.below(read_areas.size())));
  }
  for (const Address& address : list.addresses) {
    operation.items.push_back({.address = address});
  }
  if (kind < 10) {
    const int number = dice_.below(2) * dice_.below(k7::monitor_count - 1);
    operation.monitor = number;
    return as_list ? k7::Monitor{number, list} : k7::Monitor{number, run};
  }
  return as_list ? k7::AnyCommand{list} : k7::AnyCommand{run};
}

k7::AnyCommand PlcModel::make_write(Operation& operation) {
  const k7::Read run = random_run(operation.station);
  k7::Write write{.station = run.station, .first = run.first};
  k7::WriteList list{.station = run.station};
  for (const Address& address : addresses_in(run)) {
    const std::uint16_t value = random_value(address.width);
    write.values.push_back(value);
    list.items.push_back({address, value});
    operation.items.push_back({address, {value}});
  }
  return dice_.below(4) == 0 ? k7::AnyCommand{list} : k7::AnyCommand{write};
}

std::uint16_t PlcModel::random_value(Width width) {
  constexpr std::array spans{2, 256, 65536};
  return static_cast<std::uint16_t>(dice_.below(spans.at(static_cast<std::size_t>(width))));
}

void PlcModel::refresh(int station, const std::optional<Address>& address) {
  if (station == absent_station) {
    return;
  }
  const std::uint16_t value = random_value(address ? address->width : Width::word);
  if (address) {
    plc_.set(station, *address, value);
  } else {
    plc_.set_status(station,
                    {static_cast<std::uint8_t>(value / 256), static_cast<std::uint8_t>(value)});
  }
  for (auto& [ticket, operation] : operations_) {
    for (Item& item : operation.items) {
      if (operation.station == station && item.address == address) {
        item.values.push_back(value);
      }
    }
  }
}

void PlcModel::observe(const sim::Passage& passage) {
  counts_.add(Count::frames, passage.sent.empty() ? 0 : 1);
  counts_.add(Count::faults, passage.fault ? 1 : 0);
  if (passage.fault && passage.delivered != passage.sent && keeps_its_sum(passage)) {
    note_forgery(passage);
  }
}

// The frame names its station and whether it writes, which leaves few operations that it can serve.
void PlcModel::note_forgery(const sim::Passage& passage) {
  if (passage.sent.size() < 4) {
    return;
  }
  const int station = std::stoi(std::string{passage.sent.substr(1, 2)}, nullptr, 16);
  const bool writes = passage.sent[3] == 'w';
  const bool is_reply = passage.direction == sim::Direction::to_host;
  Forgery& forgery =
      forgeries_.emplace_back(Forgery{is_reply ? Count::forged_reply : Count::forged_command, {}});
  for (const auto& [ticket, operation] : operations_) {
    if (operation.station == station && operation.writes == writes) {
      forgery.suspects.push_back(ticket);
    }
  }
}

void PlcModel::finished(detail::Ticket ticket, const Outcome& outcome) {
  const Operation operation = std::move(operations_.at(ticket));
  operations_.erase(ticket);
  judged_ = ticket;

  const bool possible = operation.station != absent_station && !operation.beyond_range;
  if (outcome.code() == std::errc::operation_canceled) {
    counts_.add(Count::cancelled);
  } else if (possible) {
    counts_.add(Count::retriable);
    counts_.add(Count::retriable_succeeded, outcome.error ? 0 : 1);
  }
  counts_.add(Count::succeeded, outcome.error ? 0 : 1);

  if (outcome.error) {
    judge_error(operation, outcome.code());
  } else if (!possible) {
    wrong(Count::false_success, "an impossible command succeeded");
    return;
  }
  if (operation.writes) {
    judge_write(operation, outcome);
  } else if (!outcome.error) {
    judge_read(operation, outcome);
  }
}

void PlcModel::judge_error(const Operation& operation, std::error_code error) {
  const bool explained = error == ErrorKind::no_link || k7::nak_code(error) == bad_checksum_code ||
                         (error == k7::PlcError::out_of_range && operation.beyond_range) ||
                         (error == k7::PlcError::monitor_not_registered && operation.monitor);
  if (!explained) {
    wrong(Count::wrong_value, "an error that is not this command's: " + error.message());
  }
}

void PlcModel::judge_read(const Operation& operation, const Outcome& outcome) {
  std::vector<std::uint16_t> values;
  if (const auto* status = std::get_if<k7::Status>(&outcome.value)) {
    values.push_back(static_cast<std::uint16_t>(status->bytes[0] * 256 + status->bytes[1]));
  } else {
    values = std::get<std::vector<std::uint16_t>>(outcome.value);
  }
  const auto has_held = [](const Item& item, std::uint16_t value) {
    return std::ranges::count(item.values, value) > 0;
  };
  if (!std::equal(operation.items.begin(), operation.items.end(), values.begin(), values.end(),
                  has_held)) {
    wrong(Count::wrong_value, "a read gave what its items have not held since it started");
  }
}

// The station's next write has yet to leave, so all that is confirmed must be in memory now.
void PlcModel::judge_write(const Operation& operation, const Outcome& outcome) {
  const auto confirmed = static_cast<std::size_t>(std::get<Written>(outcome.value).confirmed);
  if (!outcome.error && confirmed != operation.items.size()) {
    wrong(Count::false_success, "a write succeeded in part");
  }
  for (std::size_t index = 0; index < confirmed; ++index) {
    const Item& item = operation.items.at(index);
    if (plc_.get(operation.station, *item.address) != item.values.front()) {
      wrong(Count::false_success, fmt::format("item {} is confirmed, but not written", index));
      return;
    }
  }
}

// Each forgery excuses one wrong result, of an operation that it may have belonged to.
void PlcModel::wrong(Count count, const std::string& detail) {
  const auto excuse = std::ranges::find_if(forgeries_, [this](const Forgery& forgery) {
    return std::ranges::count(forgery.suspects, judged_) > 0;
  });
  if (excuse == forgeries_.end()) {
    counts_.broken(count, detail);
    return;
  }
  counts_.add(excuse->kind);
  forgeries_.erase(excuse);
}

}  // namespace ptlink::test
