#include <fstream>
#include <vector>

#include "link/io/port_list.hpp"
#include "link/io/stream_fixture.hpp"
#include "link/io/tcp_address.hpp"
#include "support/temp_directory.hpp"

namespace ptlink::test {
namespace {

using PortName = StreamFixture;

TEST_F(PortName, TcpAddressesParseAndPrint) {
  const std::vector<std::pair<std::string, io::TcpAddress>> cases{
      {"tcp://gateway:4001", {.host = "gateway", .port = 4001}},
      {"tcp://127.0.0.1:65535", {.host = "127.0.0.1", .port = 65535}},
      {"tcp://[::1]:1", {.host = "::1", .port = 1}}};
  for (const auto& [name, address] : cases) {
    EXPECT_EQ(io::parse_tcp_address(name), address) << name;
    EXPECT_EQ(io::to_url(address), name);
  }
  EXPECT_EQ(io::parse_tcp_address("TCP://gateway:4001"), cases.front().second);
}

TEST_F(PortName, LeadingZerosInAnAddressAreNotOctal) {
  EXPECT_EQ(io::parse_tcp_address("tcp://127.000.000.010:04001"),
            (io::TcpAddress{.host = "127.0.0.10", .port = 4001}));
  EXPECT_EQ(io::parse_tcp_address("tcp://007.plant:1").value().host, "007.plant");
}

TEST_F(PortName, AGatewayWithoutItsSchemeGetsAHint) {
  EXPECT_THAT([&] { make_port("127.0.0.1:4001")->open(); },
              testing::ThrowsMessage<Error>(testing::HasSubstr("write tcp://127.0.0.1:4001")));
}

TEST_F(PortName, OnlyTcpIsRemote) {
  EXPECT_TRUE(make_port("tcp://127.0.0.1:4001")->is_remote());
  EXPECT_FALSE(make_port("COM12")->is_remote());
  EXPECT_FALSE(make_port("/dev/serial/by-path/pci-0000:00:14.0-usb-0:2:1.0-port0")->is_remote());
}

TEST_F(PortName, MalformedNamesAreExplained) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "empty"},
      {std::string{"COM1\0x", 6}, "NUL"},
      {"rfc2217://gateway:4001", "only raw TCP"},
      {"tcp://", "port number is missing"},
      {"tcp://gateway", "port number is missing"},
      {"tcp://[::1]", "port number is missing"},
      {"tcp://gateway:", "1 to 65535"},
      {"tcp://gateway:0", "1 to 65535"},
      {"tcp://gateway:-1", "1 to 65535"},
      {"tcp://gateway:65536", "1 to 65535"},
      {"tcp://gateway:4001/x", "1 to 65535"},
      {"tcp://::1:4001", "brackets"},
      {"tcp://:4001", "host is missing"},
      {"tcp://[]:4001", "host is missing"},
      {"tcp://me@gateway:4001", "malformed"}};
  for (const auto& entry : cases) {
    EXPECT_THAT([&] { make_port(entry.first); }, fails_with(Errc::invalid_argument, entry.second))
        << entry.first;
  }
}

using SerialOpen = StreamFixture;

TEST_F(SerialOpen, AnUnusualBaudIsRefusedWithTheValidOnes) {
  for (const int baud : {0, 14400}) {
    EXPECT_THAT([&] { make_port("COM1", {.baud = baud}); },
                fails_with(Errc::invalid_argument, "1200, 2400, 4800"));
  }
}

TEST_F(SerialOpen, AMissingDeviceIsNamed) {
  const TempDirectory directory;
  const std::string path = (directory.path() / "absent").string();
  EXPECT_THAT([&] { open(path); },
              fails_with(std::errc::no_such_file_or_directory, path + ": no such device"));

  const Opened opened = open_in_background(*make_port(path));
  ASSERT_TRUE(opened.error);
  EXPECT_EQ(opened.error->code(), std::errc::no_such_file_or_directory);
}

TEST_F(SerialOpen, AFileIsNotASerialPort) {
  const TempDirectory directory;
  const std::filesystem::path file = directory.path() / "notes";
  std::ofstream{file} << "text";
  EXPECT_THAT([&] { open(file.string()); },
              fails_with(Errc::not_a_serial_port, "not a serial port"));
  EXPECT_EQ(std::filesystem::file_size(file), 4U);
}

TEST(PortOrder, NumbersCountByValue) {
  const auto named = [](const char* device) {
    return PortInfo{.device = device, .stable_names = {}, .description = {}};
  };
  std::vector ports{named("COM12"), named("CNCA0"), named("COM3"), named("COM10")};
  io::sort_naturally(ports);
  EXPECT_EQ(ports, (std::vector{named("CNCA0"), named("COM3"), named("COM10"), named("COM12")}));
}

}  // namespace
}  // namespace ptlink::test
