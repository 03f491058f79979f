#include <algorithm>
#include <initializer_list>
#include <utility>

#include <ptlink/sim/line.hpp>

#include "link/sim/byte_queue.hpp"
#include "link/sim/fault_injector.hpp"

namespace ptlink::sim {
namespace {

// No protocol here has a longer frame; a host that never ends one must not fill the memory.
constexpr std::size_t max_host_frame = 1024;
constexpr int max_noise_bursts_per_second = 100;

std::optional<Time> first_of(std::initializer_list<std::optional<Time>> times) {
  std::optional<Time> first;
  for (const std::optional<Time>& time : times) {
    if (time && (!first || *time < *first)) {
      first = time;
    }
  }
  return first;
}

bool is_due(const std::optional<Time>& time, Time now) {
  return time && *time <= now;
}

}  // namespace

class Line::Impl {
 public:
  Impl(Device& device, LineOptions options)
      : device_{device},
        to_device_{options.serial, options.paced},
        to_host_{options.serial, options.paced},
        injector_{options.faults, options.serial.data_bits},
        observer_{std::move(options.observer)} {}

  std::size_t write(std::string_view bytes, Time now) {
    if (!connected_) {
      return bytes.size();
    }
    bytes = bytes.substr(0, capacity - std::min(capacity, to_device_.size()));
    for (std::string_view rest = bytes; !rest.empty();) {
      send_to_device(take_frame(rest), now);
    }
    return bytes.size();
  }

  std::string read(Time now) {
    // Only here, so that the host sees even a hang-up that is over before it next looks.
    if (is_due(back_at_, now)) {
      come_back(now);
    }
    run(now);
    make_noise(now);
    return std::exchange(arrived_, {});
  }

  [[nodiscard]] std::optional<Time> deadline() const {
    if (!arrived_.empty()) {
      return now_;
    }
    const std::optional<Time> noise =
        faults().noise > 0 ? std::optional{std::max(noise_at_, now_)} : std::nullopt;
    return first_of(
        {to_device_.next_time(), to_host_.next_time(), device_.deadline(), back_at_, noise});
  }

  [[nodiscard]] std::size_t unsent() const { return to_device_.size(); }
  [[nodiscard]] bool connected() const { return connected_; }
  FaultInjector& injector() { return injector_; }

  void power_cycle(Time now) {
    run(now);
    switch_off(now, now);
  }

  void discard_unsent(Time now) {
    run(now);
    to_device_.cut(now);
    host_frame_.clear();
  }

  void hang_up(Time now) {
    run(now);
    disconnect(now, std::nullopt);
  }

  void come_back(Time now) {
    run(now);
    connected_ = true;
    back_at_.reset();
  }

 private:
  [[nodiscard]] const Faults& faults() const { return injector_.faults(); }

  /// Takes bytes from the front of `rest`, up to the end of a frame if there is one.
  std::string_view take_frame(std::string_view& rest) {
    std::size_t size = 0;
    while (size < rest.size()) {
      host_frame_ += rest[size++];
      if (device_.ends_frame(host_frame_) || host_frame_.size() == max_host_frame) {
        host_frame_.clear();
        break;
      }
    }
    const std::string_view frame = rest.substr(0, size);
    rest.remove_prefix(size);
    return frame;
  }

  void send_to_device(std::string_view frame, Time now) {
    if (faults().echo && has_room_to_host()) {
      to_host_.carry(frame, now);
    }
    const std::optional<Fault> fault = injector_.choose({.direction = Direction::to_device});
    if (fault == Fault::notify_before_reply || fault == Fault::stray_error) {
      to_device_.mark(*fault, now);
    }
    transmit(Direction::to_device, frame, fault, now);
    if (fault == Fault::truncate || fault == Fault::power_cycle || fault == Fault::hang_up) {
      to_device_.mark(*fault, now);
    }
  }

  void send_to_host(Time now) {
    const std::vector<Output> outputs = device_.take_output();
    if (!connected_ || now < off_until_) {
      return;
    }
    const auto continues = [&outputs](std::size_t index) {
      return index < outputs.size() && outputs[index].kind == Output::Kind::continuation;
    };
    for (std::size_t index = 0; index < outputs.size(); ++index) {
      const Target target{.direction = Direction::to_host,
                          .starts_reply = outputs[index].kind == Output::Kind::reply,
                          .continues_reply = continues(index),
                          .is_continued = continues(index + 1)};
      const std::optional<Fault> fault =
          has_room_to_host() ? injector_.choose(target) : Fault::drop_frame;
      if (fault == Fault::notify_inside_reply) {
        interject_notification(now);
      }
      transmit(Direction::to_host, outputs[index].bytes, fault, now);
    }
  }

  void interject_notification(Time now) {
    device_.notify();
    for (const Output& output : device_.take_output()) {
      transmit(Direction::to_host, output.bytes, std::nullopt, now);
    }
  }

  [[nodiscard]] bool has_room_to_host() const { return to_host_.size() < Device::max_output; }

  void transmit(Direction direction, std::string_view frame, std::optional<Fault> fault, Time now) {
    if (frame.empty()) {
      return;
    }
    const std::string delivered = fault ? injector_.garble(frame, *fault) : std::string{frame};
    observe({direction, now, frame, delivered, fault});

    ByteQueue& queue = direction == Direction::to_device ? to_device_ : to_host_;
    std::string_view rest = delivered;
    if (fault == Fault::delay_byte) {
      const std::size_t place = injector_.place_inside(rest.size());
      queue.carry(rest.substr(0, place), now);
      rest.remove_prefix(place);
    }
    if (fault == Fault::delay_byte || fault == Fault::delay_frame) {
      queue.pause(faults().delay, now);
    } else if (fault == Fault::late_reply) {
      queue.pause(faults().lateness, now);
    }
    queue.carry(rest, now);
  }

  void observe(const Passage& passage) const {
    if (observer_) {
      observer_(passage);
    }
  }

  /// Lets everything that is due happen at its own time, however late the caller looks.
  void run(Time now) {
    send_to_host(now);
    while (true) {
      const std::optional<Time> next = first_of({to_device_.next_time(), device_.deadline()});
      if (!is_due(next, now)) {
        break;
      }
      now_ = std::max(now_, *next);
      device_.advance(now_);
      if (is_due(to_device_.next_time(), now_)) {
        deliver(to_device_.take_next());
      }
      send_to_host(now_);
    }
    now_ = std::max(now_, now);
    device_.advance(now_);
    send_to_host(now_);
    while (is_due(to_host_.next_time(), now_)) {
      arrived_ += to_host_.take_next().bytes;
    }
  }

  void deliver(const ByteQueue::Arrival& arrival) {
    if (now_ < deaf_until_) {
      return;
    }
    if (!arrival.fault) {
      device_.receive(arrival.bytes, now_);
    } else if (arrival.fault == Fault::notify_before_reply) {
      device_.notify();
    } else if (arrival.fault == Fault::stray_error) {
      device_.line_error();
    } else if (arrival.fault == Fault::truncate) {
      deaf_until_ = device_.deadline().value_or(now_);
    } else if (arrival.fault == Fault::power_cycle) {
      switch_off(now_, now_ + faults().outage);
    } else if (arrival.fault == Fault::hang_up) {
      disconnect(now_, now_ + faults().outage);
    }
  }

  void switch_off(Time now, Time until) {
    to_host_.cut(now);
    device_.take_output();
    device_.power_cycle(now);
    off_until_ = until;
    deaf_until_ = until;
  }

  void disconnect(Time now, std::optional<Time> until) {
    to_device_.cut(now);
    to_host_.cut(now);
    host_frame_.clear();
    connected_ = false;
    back_at_ = until;
  }

  void make_noise(Time now) {
    const int rate = faults().noise;
    if (rate == 0 || now < noise_at_) {
      return;
    }
    const int burst = 1 + (rate - 1) / max_noise_bursts_per_second;
    noise_at_ = now + std::chrono::nanoseconds{std::chrono::seconds{burst}} / rate;
    if (connected_ && to_host_.size() == 0) {
      const std::string bytes = injector_.noise(static_cast<std::size_t>(burst));
      observe({.direction = Direction::to_host, .time = now, .delivered = bytes});
      to_host_.carry(bytes, now);
    }
  }

  Device& device_;
  ByteQueue to_device_;
  ByteQueue to_host_;
  FaultInjector injector_;
  std::function<void(const Passage&)> observer_;
  std::string host_frame_;  // What the host has sent since its last whole frame.
  std::string arrived_;     // What has reached the host and is not yet read.
  bool connected_ = true;
  std::optional<Time> back_at_;
  Time now_{};
  Time noise_at_{};
  Time off_until_{};
  Time deaf_until_{};
};

Line::Line(Device& device, LineOptions options)
    : impl_{std::make_unique<Impl>(device, std::move(options))} {}

Line::~Line() = default;

std::size_t Line::write(std::string_view bytes, Time now) {
  return impl_->write(bytes, now);
}

std::string Line::read(Time now) {
  return impl_->read(now);
}

std::optional<Time> Line::deadline() const {
  return impl_->deadline();
}

std::size_t Line::unsent() const {
  return impl_->unsent();
}

void Line::discard_unsent(Time now) {
  impl_->discard_unsent(now);
}

void Line::inject(Fault fault, Direction direction, int skip) {
  impl_->injector().inject(fault, direction, skip);
}

void Line::set_faults(const Faults& faults) {
  impl_->injector().set_faults(faults);
}

void Line::power_cycle(Time now) {
  impl_->power_cycle(now);
}

void Line::hang_up(Time now) {
  impl_->hang_up(now);
}

void Line::come_back(Time now) {
  impl_->come_back(now);
}

bool Line::connected() const {
  return impl_->connected();
}

}  // namespace ptlink::sim
