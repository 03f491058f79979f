#include <chrono>

#include <fmt/format.h>

#include <ptlink/protocol/error.hpp>
#include <ptlink/transfer/options.hpp>

#include "base/overloaded.hpp"
#include "transfer/codec/layout.hpp"

namespace ptlink::transfer {
namespace {

// Each leaves room for wire time and for a prompt's quiet.
constexpr std::chrono::milliseconds max_timeout = idle_limit / 2;
constexpr std::chrono::milliseconds max_gap = std::chrono::seconds{2};

void check_link(const LinkOptions& link) {
  if (link.timeout > max_timeout) {
    throw Error{Errc::invalid_argument,
                fmt::format("the timeout is at most {} ms: the terminal gives up after {} s",
                            max_timeout.count(), idle_limit.count())};
  }
  if (link.gap > max_gap) {
    throw Error{Errc::invalid_argument,
                fmt::format("the gap is at most {} ms: the terminal gives up after {} s",
                            max_gap.count(), command_limit.count())};
  }
  if (link.heartbeat.count() != 0) {
    throw Error{Errc::not_supported,
                "Online Transfer has no heartbeat: asking would take the terminal out of RUN"};
  }
}

void check_backup(const Backup& backup, Model model) {
  if (backup.model != model) {
    throw Error{Errc::not_supported, fmt::format("the backup is of an {}, and does not fit an {}",
                                                 to_string(backup.model), to_string(model))};
  }
  check(backup.items, model);
}

}  // namespace

void check(const AnyCommand& command, const Options& options) {
  check_link(options.link);
  if (options.patience.count() < 0 || options.patience > max_timeout) {
    throw Error{Errc::invalid_argument,
                fmt::format("the patience is 0 to {} ms: the terminal gives up after {} s",
                            max_timeout.count(), idle_limit.count())};
  }
  const Model model = options.model;
  const Overloaded checks{
      [model](const ReadScreen& read) { check_screen_number(read.number, model); },
      [](const ReadData& read) {
        if (read.kind == ItemKind::screen) {
          throw Error{Errc::invalid_argument, "ReadData reads no screens; use ReadScreen"};
        }
      },
      [model](const WriteItems& write) { check(write.items, model); },
      [model](const CompareItems& compare) { check(compare.items, model); },
      [model](const WriteBackup& write) { check_backup(write.backup, model); },
      [](const auto& /*has_no_limits*/) {},
  };
  std::visit(checks, command);
}

}  // namespace ptlink::transfer
