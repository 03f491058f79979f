#include "link/io/port_list.hpp"

#include <array>
#include <memory>
#include <type_traits>

#include <windows.h>

#include "link/io/windows/unicode.hpp"

namespace ptlink::io {

// Each driver registers a value such as `\Device\VCP0` = `COM3` while its device is present.
std::vector<PortInfo> find_ports() {
  HKEY key = nullptr;
  if (RegOpenKeyExW(HKEY_LOCAL_MACHINE, LR"(HARDWARE\DEVICEMAP\SERIALCOMM)", 0, KEY_QUERY_VALUE,
                    &key) != ERROR_SUCCESS) {
    return {};
  }
  const std::unique_ptr<std::remove_pointer_t<HKEY>, decltype(&RegCloseKey)> closer{key,
                                                                                    RegCloseKey};
  std::vector<PortInfo> ports;
  for (DWORD index = 0;; ++index) {
    std::array<wchar_t, MAX_PATH> driver{};
    std::array<wchar_t, MAX_PATH> device{};
    DWORD driver_length = driver.size();
    DWORD device_bytes = sizeof device - sizeof(wchar_t);  // The value need not end in a NUL.
    DWORD type = 0;
    const LSTATUS status = RegEnumValueW(key, index, driver.data(), &driver_length, nullptr, &type,
                                         reinterpret_cast<BYTE*>(device.data()), &device_bytes);
    if (status == ERROR_SUCCESS && type == REG_SZ) {
      ports.push_back({.device = to_utf8(device.data()),
                       .stable_names = {},
                       .description = to_utf8(driver.data())});
    } else if (status != ERROR_SUCCESS && status != ERROR_MORE_DATA) {
      return ports;
    }
  }
}

}  // namespace ptlink::io
