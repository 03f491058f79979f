#include <sstream>

#include <gtest/gtest.h>

#include <ptlink/protocol.hpp>

namespace {

// As a program may have had before the library offered one.
std::ostream& operator<<(std::ostream& stream, const ptlink::ScreenChanged& /*change*/) {
  return stream << "its own";
}

template <typename Stream>
Stream& operator<<(Stream& stream, const ptlink::InvalidNumber& /*invalid*/) {
  stream << ", for any stream";
  return stream;
}

TEST(Printing, GivesEachEventOneLine) {
  const std::vector<std::pair<ptlink::Event, const char*>> cases{
      {ptlink::TouchEvent{102, 0x3013, 5}, "touch: word 102 = 0x3013: bit 0 on, bit 2 off"},
      {ptlink::NumeralEvent{142, {0xFFFFFFF1}}, "numeral: entry 142 = -15 (0xFFFFFFF1)"},
      {ptlink::StringEvent{3, "Füll\n\x1B"}, R"(string: entry 3 = "Füll\x0A\x1B")"},
      {ptlink::SystemEvent{100, {21}}, "system: word 100 = 0x0015"},
      {ptlink::MemoryEvent{5, {1, 2}}, "memory: words 5-6 = 0x0001 0x0002"},
      {ptlink::EventsLost{}, "lost: notifications may be missing here"},
      {ptlink::LinkEvent{true}, "link: up"}};
  for (const auto& [event, text] : cases) {
    EXPECT_EQ(to_string(event), text);
    EXPECT_EQ((std::ostringstream{} << event).str(), text);
  }
}

TEST(Printing, IsPickedUpByGoogleTest) {
  using testing::PrintToString;
  EXPECT_EQ(PrintToString(ptlink::Numeral{0x30}), "48 (0x00000030)");
  EXPECT_EQ(PrintToString(ptlink::PanelStatus{.battery_low = true}), "not running, battery low");
  EXPECT_EQ(PrintToString(ptlink::SwitchChanged{10, 3, true}), "word 10 bit 3 on");
  EXPECT_EQ(PrintToString(ptlink::WindowChanged{ptlink::Window::local2, {16, {160, 99}}}),
            "local2 window shows screen 16 at 160,99");
  EXPECT_EQ(PrintToString(ptlink::DateTime{1998, 3, 27, 14, 53, 30}), "1998-03-27 14:53:30");
}

TEST(Printing, GivesWayToAProgramsOwnOverload) {
  std::ostringstream stream;
  stream << ptlink::ScreenChanged{3} << ptlink::InvalidNumber{};
  EXPECT_EQ(stream.str(), "its own, for any stream");
}

}  // namespace
