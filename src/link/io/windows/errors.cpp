#include "link/io/errors.hpp"

#include <winsock2.h>

namespace ptlink::io {

// The standard libraries differ in which Windows codes they equate with `std::errc`, so those that
// a caller might test for are translated here.
std::error_code from_system(int value) {
  switch (value) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
      return std::make_error_code(std::errc::no_such_file_or_directory);
    case ERROR_OPERATION_ABORTED:
      return std::make_error_code(std::errc::operation_canceled);
    case ERROR_CONNECTION_REFUSED:
    case WSAECONNREFUSED:
      return std::make_error_code(std::errc::connection_refused);
    case ERROR_NETNAME_DELETED:
    case WSAECONNRESET:
      return std::make_error_code(std::errc::connection_reset);
    case WSAECONNABORTED:
      return std::make_error_code(std::errc::connection_aborted);
    case WSAESHUTDOWN:
      return std::make_error_code(std::errc::broken_pipe);
    case WSAEADDRINUSE:
      return std::make_error_code(std::errc::address_in_use);
    case WSAEADDRNOTAVAIL:
      return std::make_error_code(std::errc::address_not_available);
    case WSAETIMEDOUT:
      return std::make_error_code(std::errc::timed_out);
    case WSAEHOSTUNREACH:
      return std::make_error_code(std::errc::host_unreachable);
    case WSAENETUNREACH:
      return std::make_error_code(std::errc::network_unreachable);
    default:
      return {value, std::system_category()};
  }
}

}  // namespace ptlink::io
