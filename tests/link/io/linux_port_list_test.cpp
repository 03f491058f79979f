#include <fstream>

#include <gmock/gmock.h>

#include "link/io/port_list.hpp"
#include "support/temp_directory.hpp"

namespace ptlink::test {
namespace {

/// A tree with the shape of /sys and /dev.
class PortList : public testing::Test {
 protected:
  [[nodiscard]] std::string at(const std::string& path) const { return root_.path() / path; }

  void add_file(const std::string& path, const std::string& line = "") {
    std::filesystem::create_directories((root_.path() / path).parent_path());
    std::ofstream{at(path)} << line << '\n';
  }

  void add_link(const std::string& path, const std::string& target) {
    std::filesystem::create_directories((root_.path() / path).parent_path());
    std::filesystem::create_symlink(at(target), at(path));
  }

  void add_tty(const std::string& name, const std::string& device, const std::string& driver) {
    add_file("dev/" + name);
    add_file("sys/drivers/" + driver + "/uevent");
    add_link("sys/devices/" + device + "/driver", "sys/drivers/" + driver);
    add_link("sys/class/tty/" + name + "/device", "sys/devices/" + device);
  }

  [[nodiscard]] std::vector<PortInfo> found() const { return io::find_sysfs_ports(root_.path()); }

  [[nodiscard]] PortInfo plain_port(const std::string& name, const std::string& description) const {
    return {.device = at("dev/" + name), .stable_names = {}, .description = description};
  }

 private:
  TempDirectory root_;
};

TEST_F(PortList, IsEmptyWithoutSysfs) {
  EXPECT_THAT(found(), testing::IsEmpty());
}

TEST_F(PortList, AUsbAdapterHasItsProductAndStableNames) {
  add_tty("ttyUSB0", "usb1/1-2/1-2:1.0/ttyUSB0", "ftdi_sio");
  add_file("sys/devices/usb1/1-2/manufacturer", "FTDI");
  add_file("sys/devices/usb1/1-2/product", "FT232R USB UART");
  add_link("dev/serial/by-path/pci-0-usb-2", "dev/ttyUSB0");
  add_link("dev/serial/by-id/usb-FTDI_A1", "dev/ttyUSB0");
  add_link("dev/serial/by-id/usb-unplugged", "dev/ttyUSB7");
  const PortInfo expected{
      .device = at("dev/ttyUSB0"),
      .stable_names = {at("dev/serial/by-id/usb-FTDI_A1"), at("dev/serial/by-path/pci-0-usb-2")},
      .description = "FTDI FT232R USB UART"};
  EXPECT_THAT(found(), testing::ElementsAre(expected));
}

TEST_F(PortList, AnAdapterIsNeverNamedAfterItsHub) {
  add_file("sys/devices/usb1/product", "xHCI Host Controller");
  add_tty("ttyACM0", "usb1/1-3/1-3:1.0", "cdc_acm");
  add_file("sys/devices/usb1/1-3/product", "Gadget");
  add_tty("ttyACM1", "usb1/1-4/1-4:1.0", "cdc_nameless");
  add_file("sys/devices/usb1/1-4/idVendor", "1234");
  EXPECT_THAT(found(), testing::ElementsAre(plain_port("ttyACM0", "Gadget"),
                                            plain_port("ttyACM1", "cdc_nameless")));
}

TEST_F(PortList, AUartIsNamedAfterItsOwnDriverAndNotTheGenericOne) {
  add_tty("ttyAMA0", "soc/uart/uart:0/uart:0.0", "port");
  add_file("sys/drivers/uart-pl011/uevent");
  add_link("sys/devices/soc/uart/driver", "sys/drivers/uart-pl011");
  EXPECT_THAT(found(), testing::ElementsAre(plain_port("ttyAMA0", "uart-pl011")));
}

TEST_F(PortList, LeavesOutPhantomsConsolesAndDevicesWithoutANode) {
  add_tty("ttyS0", "pnp0/00:01", "serial");
  add_file("sys/class/tty/ttyS0/type", "4");
  add_tty("ttyS1", "platform/serial8250", "serial8250");
  add_file("sys/class/tty/ttyS1/type", "0");
  add_file("sys/class/tty/tty1/dev", "4:1");
  add_file("dev/tty1");
  add_tty("ttyUSB0", "usb1/1-2/1-2:1.0/ttyUSB0", "ftdi_sio");
  std::filesystem::remove(at("dev/ttyUSB0"));
  EXPECT_THAT(found(), testing::ElementsAre(plain_port("ttyS0", "serial")));
}

}  // namespace
}  // namespace ptlink::test
