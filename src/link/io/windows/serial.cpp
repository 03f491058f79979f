#include "link/io/serial.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include <asio/serial_port.hpp>

#include "base/ascii.hpp"
#include "link/io/asio_stream.hpp"
#include "link/io/windows/unicode.hpp"

namespace ptlink::io {
inline namespace asio_copy {
namespace {

/// What each of the driver's queues is asked to hold.
constexpr DWORD driver_queue_size = 4096;

std::error_code last_error() {
  return from_system(static_cast<int>(GetLastError()));
}

/// Writes by one overlapped operation at a time. It is polled, not completed through Asio, so
/// output can be drained while the executor stands still.
class SerialStream final : public AsioStream<asio::serial_port> {
 public:
  explicit SerialStream(asio::serial_port port)
      : AsioStream{std::move(port), std::errc::io_error},
        written_{CreateEventW(nullptr, TRUE, FALSE, nullptr)} {
    if (written_ == nullptr) {
      throw std::system_error{last_error(), "CreateEvent"};
    }
  }

  ~SerialStream() override {
    if (queued_output() > 0) {
      PurgeComm(device().native_handle(), PURGE_TXABORT | PURGE_TXCLEAR);
    }
    if (is_writing()) {  // The driver must let go of the members first.
      CancelIoEx(device().native_handle(), &write_);
      WaitForSingleObject(written_, INFINITE);
    }
    CloseHandle(written_);
  }

  std::size_t write_some(std::string_view bytes, std::error_code& error) override {
    error.clear();
    if (is_writing()) {
      return 0;
    }
    error = take_write_outcome();
    if (error) {
      return 0;
    }
    output_ = bytes.substr(0, driver_queue_size);
    write_ = {};
    // An event with its low bit set keeps the completion away from Asio's completion port.
    write_.hEvent = reinterpret_cast<HANDLE>(reinterpret_cast<ULONG_PTR>(written_) | 1U);
    if (WriteFile(device().native_handle(), output_.data(), static_cast<DWORD>(output_.size()),
                  nullptr, &write_) == 0 &&
        GetLastError() != ERROR_IO_PENDING) {
      error = last_error();
      output_.clear();
    }
    return output_.size();
  }

  std::size_t queued_output() override {
    return std::max<std::size_t>(queues().cbOutQue, is_writing() ? output_.size() : 0);
  }

 private:
  bool has_input() override { return !is_writing() && queues().cbInQue > 0; }

  // Windows cancels all of a handle's operations together, and a write must not be cut short.
  void cancel_read() override {
    if (!is_writing()) {
      AsioStream::cancel_read();
    }
  }

  COMSTAT queues() {
    COMSTAT status{};
    DWORD line_errors = 0;
    ClearCommError(device().native_handle(), &line_errors, &status);
    return status;
  }

  [[nodiscard]] bool is_writing() const {
    return !output_.empty() && WaitForSingleObject(written_, 0) == WAIT_TIMEOUT;
  }

  std::error_code take_write_outcome() {
    const std::size_t wanted = std::exchange(output_, {}).size();
    DWORD size = 0;
    if (wanted > 0 && GetOverlappedResult(device().native_handle(), &write_, &size, FALSE) == 0) {
      return last_error();
    }
    return size == wanted ? std::error_code{} : std::make_error_code(std::errc::io_error);
  }

  HANDLE written_;
  OVERLAPPED write_{};
  std::string output_;
};

Error explain_last_error(std::string_view name) {
  const DWORD value = GetLastError();
  if (value == ERROR_ACCESS_DENIED || value == ERROR_SHARING_VIOLATION) {
    return port_in_use(name);
  }
  const std::error_code code = from_system(static_cast<int>(value));
  return code == std::errc::no_such_file_or_directory ? no_such_device(name, code)
                                                      : open_error(name, code, code.message());
}

/// Only COM1 to COM9 can be opened without the prefix of the device namespace.
std::wstring device_path(const std::string& name) {
  const bool is_bare = name.find_first_of(R"(\/)") == std::string::npos;
  return to_utf16(is_bare ? R"(\\.\)" + name : name);
}

asio::serial_port open_exclusively(const asio::any_io_executor& executor, const std::string& name) {
  asio::serial_port port{executor};
  HANDLE handle = CreateFileW(device_path(name).c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr,
                              OPEN_EXISTING, FILE_FLAG_OVERLAPPED, nullptr);
  if (handle == INVALID_HANDLE_VALUE) {
    throw explain_last_error(name);
  }
  DCB line{};
  line.DCBlength = sizeof line;
  std::error_code error;
  if (GetCommState(handle, &line) != 0) {
    port.assign(handle, error);
  }
  if (!port.is_open()) {
    CloseHandle(handle);
    throw error ? open_error(name, from_asio(error), error.message()) : not_a_serial_port(name);
  }
  return port;
}

BYTE parity_code(Parity parity) {
  if (parity == Parity::none) {
    return NOPARITY;
  }
  return parity == Parity::even ? EVENPARITY : ODDPARITY;
}

DCB make_dcb(const SerialSettings& settings) {
  constexpr WORD flow_margin = driver_queue_size / 8;
  const bool rts_cts = settings.flow == FlowControl::rts_cts;
  const bool xon_xoff = settings.flow == FlowControl::xon_xoff;
  DCB line{};
  line.DCBlength = sizeof line;
  line.BaudRate = static_cast<DWORD>(settings.baud);
  line.ByteSize = static_cast<BYTE>(settings.data_bits);
  line.Parity = parity_code(settings.parity);
  line.StopBits = settings.stop_bits == 2 ? TWOSTOPBITS : ONESTOPBIT;
  line.fBinary = TRUE;
  line.fParity = settings.parity != Parity::none;
  line.fErrorChar = line.fParity;  // A byte with bad parity arrives as NUL, as on POSIX.
  line.fDtrControl = DTR_CONTROL_ENABLE;
  line.fRtsControl = rts_cts ? RTS_CONTROL_HANDSHAKE : RTS_CONTROL_ENABLE;
  line.fOutxCtsFlow = rts_cts;
  line.fOutX = xon_xoff;
  line.fInX = xon_xoff;
  line.fTXContinueOnXoff = TRUE;
  line.XonChar = ascii::xon;
  line.XoffChar = ascii::xoff;
  line.XonLim = flow_margin;
  line.XoffLim = flow_margin;
  return line;
}

/// Empty if the driver took everything.
std::string_view first_refused(const DCB& wanted, const DCB& actual) {
  if (actual.BaudRate != wanted.BaudRate) {
    return "the baud rate";
  }
  if (actual.ByteSize != wanted.ByteSize) {
    return "the number of data bits";
  }
  if (actual.Parity != wanted.Parity) {
    return "the parity";
  }
  if (actual.StopBits != wanted.StopBits) {
    return "the number of stop bits";
  }
  const bool same_flow = actual.fOutxCtsFlow == wanted.fOutxCtsFlow && actual.fOutX == wanted.fOutX;
  return same_flow ? "" : "the flow control";
}

void apply_line_settings(HANDLE handle, std::string_view name, const SerialSettings& settings) {
  SetupComm(handle, driver_queue_size, driver_queue_size);
  DCB wanted = make_dcb(settings);
  DCB actual = wanted;
  // A read ends 1 ms after its last byte; nothing else times out.
  COMMTIMEOUTS timeouts{};
  timeouts.ReadIntervalTimeout = 1;
  if (SetCommState(handle, &wanted) == 0 || GetCommState(handle, &actual) == 0 ||
      SetCommTimeouts(handle, &timeouts) == 0) {
    throw setting_refused(name, "the line settings", settings);
  }
  if (const std::string_view refused = first_refused(wanted, actual); !refused.empty()) {
    throw setting_refused(name, refused, settings);
  }
}

}  // namespace

std::unique_ptr<Stream> open_serial(const asio::any_io_executor& executor, const std::string& name,
                                    const SerialSettings& settings) {
  asio::serial_port port = open_exclusively(executor, name);
  apply_line_settings(port.native_handle(), name, settings);
  PurgeComm(port.native_handle(), PURGE_RXCLEAR);
  return std::make_unique<SerialStream>(std::move(port));
}

}  // namespace asio_copy
}  // namespace ptlink::io
