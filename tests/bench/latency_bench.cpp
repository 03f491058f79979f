// What one exchange, and one notification, cost the host on an unpaced pty.

#include <atomic>
#include <memory>
#include <stdexcept>

#include <asio/io_context.hpp>
#include <modbus.h>

#include <ptlink/ptlink.hpp>

#include "responder.hpp"
#include "support/frames.hpp"
#include "table.hpp"
#include "workload.hpp"

namespace ptlink::bench {
namespace {

using namespace std::chrono_literals;

constexpr int read_count = 50;
constexpr int exchanges_per_turn = 500;

void require(bool condition, const char* what) {
  if (!condition) {
    throw std::runtime_error{what};
  }
}

Responder::Answer memory_link_answer() {
  const wire::Data data{.values = as_values(random_words(read_count))};
  return [reply = std::string{wire::encode_message(data).bytes()}](std::string_view request) {
    const bool fence = request[3] == '9';
    return fence ? test::summed(fmt::format("RM{}010", request.substr(4, 4))) : reply;
  };
}

Responder::Answer modbus_answer() {
  std::string reply{1, MODBUS_FC_READ_HOLDING_REGISTERS, 2 * read_count};
  for (const std::uint16_t word : random_words(read_count)) {
    reply += {static_cast<char>(word >> 8U), static_cast<char>(word)};
  }
  unsigned crc = 0xFFFF;
  for (const char byte : reply) {
    crc ^= static_cast<unsigned char>(byte);
    for (int bit = 0; bit < 8; ++bit) {
      crc = (crc & 1U) != 0 ? (crc >> 1U) ^ 0xA001U : crc >> 1U;
    }
  }
  reply += {static_cast<char>(crc), static_cast<char>(crc >> 8U)};
  return [reply](std::string_view /*request*/) {
    return reply;
  };
}

void read_frame(int descriptor) {
  std::array<char, 512> buffer{};
  ssize_t size = 0;
  do {
    size = ::read(descriptor, buffer.data(), buffer.size());
    require(size > 0, "read failed");
  } while (buffer.at(static_cast<std::size_t>(size - 1)) != '\r');
}

// One contender, with its own responder and its samples in microseconds.
struct Contender {
  explicit Contender(Responder::Answer answer) : responder{std::move(answer)} {}

  // `turn` makes `exchanges_per_turn` exchanges, and calls `lap` after each.
  template <typename Turn>
  void measure(Turn turn) {
    const auto cpu_before = responder.others_cpu_time();
    last_lap = Clock::now();
    turn();
    cpu.push_back(in_microseconds(responder.others_cpu_time() - cpu_before) / exchanges_per_turn);
  }

  template <typename Exchange>
  void measure_each(Exchange exchange) {
    measure([&] {
      for (int index = 0; index < exchanges_per_turn; ++index) {
        exchange();
        lap();
      }
    });
  }

  void lap() {
    const Clock::time_point now = Clock::now();
    times.push_back(in_microseconds(now - std::exchange(last_lap, now)));
  }

  Responder responder;
  Clock::time_point last_lap;
  std::vector<double> times;
  std::vector<double> cpu;
};

struct ReadChain {
  void start() {
    client.async_exec(ReadWords{.count = read_count}, [this](std::error_code error, const Words&) {
      require(!error, "a read failed");
      contender.lap();
      if (--left > 0) {
        start();
      } else {
        context.stop();
      }
    });
  }

  asio::io_context& context;
  Client& client;
  Contender& contender;
  int left = exchanges_per_turn;
};

void round_trip(benchmark::State& state) {
  Contender bare{memory_link_answer()};
  make_blocking(bare.responder.pty().slave());
  const wire::Frame request = wire::encode_request(wire::Read{.count = read_count});

  Contender modbus{modbus_answer()};
  const std::unique_ptr<modbus_t, decltype(&modbus_free)> link{
      modbus_new_rtu(modbus.responder.pty().path().c_str(), 115200, 'N', 8, 1), modbus_free};
  require(modbus_set_slave(link.get(), 1) == 0 && modbus_connect(link.get()) == 0, "no libmodbus");
  Words registers(read_count);

  Contender blocking{memory_link_answer()};
  BlockingClient blocking_client{blocking.responder.pty().path()};

  Contender async{memory_link_answer()};
  asio::io_context context{1};
  Client client{context.get_executor(), async.responder.pty().path()};

  while (state.KeepRunning()) {
    bare.measure_each([&, descriptor = bare.responder.pty().slave()] {
      require(::write(descriptor, request.buffer.data(), request.size) > 0, "write failed");
      read_frame(descriptor);
    });
    modbus.measure_each([&] {
      require(modbus_read_registers(link.get(), 0, read_count, registers.data()) == read_count,
              "libmodbus failed");
    });
    blocking.measure_each([&] { blocking_client.exec(ReadWords{.count = read_count}); });
    async.measure([&] {
      ReadChain chain{context, client, async};
      chain.start();
      context.restart();
      context.run();
    });
  }
  modbus_close(link.get());

  for (const auto& [name, ours] : {std::pair{"Client", &async}, {"BlockingClient", &blocking}}) {
    const std::string measure = fmt::format("50-word round trip, `{}`", name);
    add_row({measure, "µs", median(ours->times), "libmodbus", median(modbus.times), at_most(1)});
    add_row({measure, "µs", median(ours->times), "bare write and read", median(bare.times)});
    add_row(
        {measure + ", CPU", "µs", median(ours->cpu), "libmodbus", median(modbus.cpu), at_most(1)});
  }
}
BENCHMARK(round_trip)->Iterations(100)->Repetitions(5);

// Sends notifications to a receiver that is asleep, and times each from the write to `receive`'s
// return. `receive` gives the time at which it had the whole notification.
template <typename Receive>
void time_notifications(const test::Pty& pty, std::vector<double>& samples, Receive receive) {
  constexpr int per_turn = 100;
  const std::string frame = test::summed("ST010230130001");
  std::atomic<Clock::time_point> sent;
  std::atomic<int> received{0};
  const std::jthread terminal{[&] {
    for (int index = 0; index < per_turn; ++index) {
      do {
        std::this_thread::sleep_for(200us);
      } while (received < index);
      sent = Clock::now();
      require(::write(pty.master(), frame.data(), frame.size()) > 0, "write failed");
    }
  }};
  for (; received < per_turn; ++received) {
    const Clock::time_point arrived = receive();
    samples.push_back(in_microseconds(arrived - sent.load()));
  }
}

void notification(benchmark::State& state) {
  const test::Pty bare_pty;
  make_blocking(bare_pty.slave());
  const test::Pty pty;
  asio::io_context context{1};
  Client client{context.get_executor(), pty.path()};

  std::vector<double> bare;
  std::vector<double> ours;
  while (state.KeepRunning()) {
    time_notifications(bare_pty, bare, [&] {
      read_frame(bare_pty.slave());
      return Clock::now();
    });
    time_notifications(pty, ours, [&] {
      std::optional<Clock::time_point> handled;
      client.async_receive([&](std::error_code, const Event&) { handled = Clock::now(); });
      while (!handled) {
        context.run_one();
      }
      return *handled;
    });
  }
  add_row(
      {"Notification to its handler", "µs", median(ours), "bare read", median(bare), at_most(1.5)});
}
BENCHMARK(notification)->Iterations(50);

}  // namespace
}  // namespace ptlink::bench
