#include "link/io/posix/line_settings.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <utility>

#include "base/ascii.hpp"
#include "link/io/errors.hpp"

namespace ptlink::io {
namespace {

speed_t speed_of(int baud) {
  using Rate = std::pair<int, speed_t>;
  constexpr std::array rates{Rate{1200, B1200},   Rate{2400, B2400},    Rate{4800, B4800},
                             Rate{9600, B9600},   Rate{19200, B19200},  Rate{38400, B38400},
                             Rate{57600, B57600}, Rate{115200, B115200}};
  return std::ranges::find(rates, baud, &Rate::first)->second;
}

tcflag_t flags_if(bool condition, tcflag_t flags) {
  return condition ? flags : 0;
}

/// Empty if the driver took everything.
std::string_view first_refused(const termios& wanted, const termios& actual) {
  if (cfgetospeed(&actual) != cfgetospeed(&wanted)) {
    return "the baud rate";
  }
  using Field = std::pair<tcflag_t, std::string_view>;
  constexpr std::array fields{
      Field{CSIZE, "the number of data bits"}, Field{PARENB | PARODD, "the parity"},
      Field{CSTOPB, "the number of stop bits"}, Field{CRTSCTS, "the flow control"}};
  for (const auto& [mask, name] : fields) {
    if ((actual.c_cflag & mask) != (wanted.c_cflag & mask)) {
      return name;
    }
  }
  return {};
}

}  // namespace

termios make_termios(const SerialSettings& settings) {
  const bool seven_bits = settings.data_bits < SerialSettings::default_data_bits;
  termios line{};
  // With INPCK a byte with a parity or framing error arrives as NUL, which spoils its frame. Some
  // drivers leave the parity bit on top of a 7-bit character, hence ISTRIP.
  line.c_iflag = INPCK | flags_if(seven_bits, ISTRIP) |
                 flags_if(settings.flow == FlowControl::xon_xoff, IXON | IXOFF);
  line.c_cflag = CREAD | CLOCAL | HUPCL | flags_if(seven_bits, CS7) | flags_if(!seven_bits, CS8) |
                 flags_if(settings.parity != Parity::none, PARENB) |
                 flags_if(settings.parity == Parity::odd, PARODD) |
                 flags_if(settings.stop_bits == 2, CSTOPB) |
                 flags_if(settings.flow == FlowControl::rts_cts, CRTSCTS);
  line.c_cc[VMIN] = 1;  // With 0, an idle line reads as end of file.
  line.c_cc[VSTART] = ascii::xon;
  line.c_cc[VSTOP] = ascii::xoff;
  cfsetispeed(&line, speed_of(settings.baud));
  cfsetospeed(&line, speed_of(settings.baud));
  return line;
}

void apply_line_settings(int descriptor, std::string_view port, const SerialSettings& settings) {
  const termios wanted = make_termios(settings);
  // The result says little: it is success if any one change took, and EINVAL names nothing.
  const int set_error = tcsetattr(descriptor, TCSANOW, &wanted) == 0 ? 0 : errno;
  termios actual{};
  if (tcgetattr(descriptor, &actual) != 0) {
    const std::error_code error = from_system(errno);
    throw open_error(port, error, error.message());
  }
  const std::string_view refused = first_refused(wanted, actual);
  if (!refused.empty() || set_error != 0) {
    throw setting_refused(port, refused.empty() ? "the line settings" : refused, settings);
  }
}

}  // namespace ptlink::io
