#include "base/error_text.hpp"

namespace ptlink {

std::string error_text(std::error_code code) {
  if (code.category() != std::generic_category()) {
    return code.message();
  }
  switch (static_cast<std::errc>(code.value())) {
    case std::errc::address_in_use:
      return "Address already in use";
    case std::errc::address_not_available:
      return "Cannot assign requested address";
    case std::errc::connection_aborted:
      return "Software caused connection abort";
    case std::errc::connection_refused:
      return "Connection refused";
    case std::errc::connection_reset:
      return "Connection reset by peer";
    case std::errc::host_unreachable:
      return "No route to host";
    case std::errc::network_unreachable:
      return "Network is unreachable";
    case std::errc::operation_canceled:
      return "Operation canceled";
    case std::errc::timed_out:
      return "Connection timed out";
    default:
      return code.message();
  }
}

}  // namespace ptlink
