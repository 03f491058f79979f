// The parts of the simulator's page that need no browser. The rest is in tests/web.

#include <set>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "cli/terminal_fixture.hpp"
#include "cli/web/frame_log.hpp"
#include "cli/web/holds.hpp"

namespace ptlink::test {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class HeldButtons : public testing::Test {
 protected:
  static constexpr cli::Holds::Time start{};

  bool running = true;
  std::set<std::string> down;
  cli::Holds holds{[this](const std::string& button, bool pressed) {
    if (!running) {
      throw std::runtime_error{"outside RUN"};
    }
    if (pressed) {
      down.insert(button);
    } else {
      down.erase(button);
    }
  }};
};

TEST_F(HeldButtons, APageThatFallsSilentLetsGoAndMustPressAgain) {
  holds.hold("a", "jog", start);
  holds.keep("a", start + 1s);
  holds.keep("b", start + 2s);
  holds.expire(start + 2999ms);
  EXPECT_THAT(down, ElementsAre("jog"));
  holds.expire(start + 3s);
  EXPECT_THAT(down, IsEmpty());
  holds.keep("a", start + 3s);
  EXPECT_THAT(down, IsEmpty());
}

TEST_F(HeldButtons, AButtonRisesWithItsLastPage) {
  holds.hold("a", "jog", start);
  holds.hold("a", "drain", start);
  holds.hold("b", "jog", start);
  holds.let_go_all("a");
  EXPECT_THAT(down, ElementsAre("jog"));
  holds.let_go("b", "jog");
  EXPECT_THAT(down, IsEmpty());
}

TEST_F(HeldButtons, AReleaseOutsideRunIsMadeUpFor) {
  holds.hold("a", "jog", start);
  running = false;
  holds.let_go("a", "jog");
  EXPECT_THROW(holds.hold("a", "drain", start), std::runtime_error);
  running = true;
  holds.expire(start);
  EXPECT_THAT(down, IsEmpty());
}

class LoggedFrames : public testing::Test {
 protected:
  void from_host(std::string_view sent) { log.add({.sent = sent, .delivered = sent}); }

  [[nodiscard]] std::string rows_after(std::uint64_t seen) const {
    return cli::Json{log.after(seen)}.text();
  }

  cli::FrameLog log{[](std::string_view bytes, cli::Sender /*sender*/) {
                      return cli::Explanation{.meaning = std::to_string(bytes.size()) + " bytes"};
                    },
                    sim::Time{}};
};

TEST_F(LoggedFrames, AFrameInPiecesIsOneRow) {
  from_host("\x1BPT");
  EXPECT_EQ(rows_after(0), "[]");
  from_host("1\r");
  EXPECT_EQ(rows_after(0), R"([{"ms":0,"from":"host","bytes":"\\ePT1\\r","meaning":"5 bytes",)"
                           R"("sound":true,"trouble":""}])");
}

TEST_F(LoggedFrames, TheLineIsBlamedForWhatItDid) {
  constexpr sim::Direction to_host = sim::Direction::to_host;
  log.add({to_host, {}, "\x1BPT\r", "\x1BPU\r", sim::Fault::corrupt_byte});
  EXPECT_THAT(rows_after(0),
              HasSubstr(R"(PU\\r","meaning":"4 bytes","sound":true,"trouble":"dam)"));
  log.add({to_host, {}, "\x1BPT\r", "", sim::Fault::drop_frame});
  EXPECT_THAT(rows_after(1), HasSubstr(R"("trouble":"lost")"));
  log.add({.direction = to_host, .delivered = "x"});
  EXPECT_THAT(rows_after(2), HasSubstr(R"("bytes":"x","meaning":"noise","sound":false)"));
}

TEST_F(LoggedFrames, OnlyTheLatestAreKept) {
  for (int frame = 0; frame < 60; ++frame) {
    from_host("\x1BPT\r");
  }
  EXPECT_EQ(log.after(0).size(), 50U);
  EXPECT_EQ(log.after(58).size(), 2U);
}

#if PTLINK_HAS_WEB

TEST(WebOption, PrintsTheAddressAndKeepsThePortToItself) {
  RunningTool first{words("sim --web 0")};
  first.next_line();
  const std::string url = first.next_line();
  ASSERT_THAT(url, testing::MatchesRegex("http://127.0.0.1:[0-9]+/"));
  const std::string port = std::to_string(std::stoi(url.substr(url.rfind(':') + 1)));
  EXPECT_THAT(run_ptlink(words("sim --web " + port), "quit\n"), fails(3, "in use"));
}

TEST(WebOption, RefusesWhatItCannotServe) {
  EXPECT_THAT(run_ptlink(words("sim --web :0"), "quit\n"), fails(2, "not an IP address"));
  EXPECT_THAT(run_ptlink(words("sim --web 0 --model nt20m"), "quit\n"), fails(2, "memory link"));
  const ScratchDirectory scratch;
  const std::string tags = scratch.write("tags.csv", "name,area,address\nfar,numeral,600\n");
  EXPECT_THAT(
      run_ptlink(words("sim --web 0 --numeral-count 512 --tags") + Arguments{tags}, "quit\n"),
      fails(2, "600"));
}

#else

TEST(WebOption, NamesTheMissingLibrary) {
  EXPECT_THAT(run_ptlink(words("sim --web 0"), "quit\n"), fails(2, "without cpp-httplib"));
}

#endif

}  // namespace
}  // namespace ptlink::test
