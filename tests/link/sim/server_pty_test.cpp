#include <filesystem>
#include <fstream>

#include <gtest/gtest.h>

#include <ptlink/sim.hpp>

#include "link/sim/frames.hpp"
#include "link/sim/host.hpp"
#include "support/temp_directory.hpp"

namespace ptlink::sim::test {
namespace {

namespace fs = std::filesystem;

class ServerOnPty : public testing::Test {
 protected:
  ptlink::test::TempDirectory directory;
  std::string path = (directory.path() / "panel").string();
  Terminal terminal;
};

TEST_F(ServerOnPty, LeavesNothingBehind) {
  fs::path private_link;
  {
    const Server server{terminal};
    private_link = server.port();
    EXPECT_TRUE(fs::is_character_file(private_link));
  }
  EXPECT_FALSE(fs::exists(private_link.parent_path()));
}

TEST_F(ServerOnPty, ItsPathVanishesWithAHangUpAndAtTheEnd) {
  {
    Server server{terminal, {.path = path}};
    EXPECT_EQ(server.port(), path);
    server.hang_up();
    EXPECT_FALSE(fs::is_symlink(path));
    server.come_back();
    EXPECT_TRUE(Host{path}.is_answered());
  }
  EXPECT_FALSE(fs::is_symlink(path));
}

TEST_F(ServerOnPty, ReplacesAnOldLinkToAPty) {
  fs::path old_pty;
  {
    const Server killed{terminal};
    old_pty = fs::read_symlink(killed.port());
  }
  fs::create_symlink(old_pty, path);
  const Server server{terminal, {.path = path}};
  EXPECT_TRUE(Host{path}.is_answered());
}

TEST_F(ServerOnPty, ReplacesNothingElse) {
  std::ofstream{path} << "precious";
  const std::string link = path + "-link";
  fs::create_symlink(path, link);
  for (const std::string& taken : {path, link}) {
    EXPECT_EQ(error_from([&] { const Server server(terminal, {.path = taken}); }).code(),
              std::errc::file_exists);
    EXPECT_EQ(fs::file_size(taken), 8U);
  }
}

}  // namespace
}  // namespace ptlink::sim::test
