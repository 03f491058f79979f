#include <fstream>
#include <numeric>
#include <sstream>

#include <gmock/gmock.h>

#include <ptlink/transfer/backup.hpp>

#include "support/errors.hpp"
#include "transfer/samples.hpp"

namespace ptlink::transfer {
namespace {

using testing::HasSubstr;

// Never change this file: it stands for the backups that users have.
std::string version_1_file() {
  const std::ifstream file{PTLINK_STORED_FILES "/version-1.ptb", std::ios::binary};
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

Backup version_1_contents() {
  Bytes counting(124);
  std::iota(counting.begin(), counting.end(), std::uint8_t{0});
  Bytes marks;
  for (int pair = 0; pair < 16; ++pair) {
    marks.insert(marks.end(), {0xAA, 0x55});
  }
  Bytes tables{'P', 'U', 'M', 'P', ' ', '1', ' ', ' '};
  tables.resize(34);
  return {.model = Model::nt600m,
          .items = {{.number = 1, .bytes = {1, 2, 3}},
                    {.number = 762, .bytes = counting},
                    {.number = 1000, .bytes = {0x1B, 0x0D, 0x00, 0xFF}},
                    {.kind = ItemKind::marks, .bytes = marks},
                    {.kind = ItemKind::system_memory, .bytes = {0, 1}},
                    {.kind = ItemKind::memory_tables, .bytes = tables}}};
}

std::string replaced(std::string text, std::string_view old, std::string_view with) {
  for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + with.size())) {
    text.replace(at, old.size(), with);
  }
  return text;
}

Error refusal_of(const std::string& file) {
  return test::error_from([&] { decode_backup(file); });
}

TEST(BackupFile, Version1Opens) {
  EXPECT_EQ(decode_backup(version_1_file()), version_1_contents());
}

TEST(BackupFile, Version1IsWhatIsWritten) {
  EXPECT_EQ(encode_backup(version_1_contents()), version_1_file());
}

TEST(BackupFile, EmptyAndLargestBackupsComeBack) {
  Backup backup{.model = Model::nt20m};
  EXPECT_EQ(decode_backup(encode_backup(backup)), backup);
  backup.items = test::sample_items(250);
  backup.items.front().bytes.resize(max_item_size);
  EXPECT_EQ(decode_backup(encode_backup(backup)), backup);
}

TEST(BackupFile, SurvivesWhatEditorsAndShellsDo) {
  const std::string file = version_1_file();
  std::string little_endian = "\xFF\xFE";
  std::string big_endian = "\xFE\xFF";
  for (const char letter : file) {
    little_endian += {letter, '\0'};
    big_endian += {'\0', letter};
  }
  for (const std::string& variant :
       {replaced(file, "\n", "\r\n"), replaced(file, "\n", "\r"), replaced(file, "\n", " \t\n\n"),
        replaced(file, "E", "e"), "\xEF\xBB\xBF" + file, file.substr(0, file.size() - 1),
        little_endian, big_endian}) {
    EXPECT_EQ(decode_backup(variant), version_1_contents());
  }
}

TEST(BackupFile, EveryTruncationIsNamed) {
  const std::string file = version_1_file();
  for (std::size_t size = 13; size + 1 < file.size(); ++size) {
    EXPECT_THAT(refusal_of(file.substr(0, size)).what(), HasSubstr("cut short")) << size;
  }
}

TEST(BackupFile, NoFlippedBitChangesTheContents) {
  const std::string file = version_1_file();
  const Backup contents = version_1_contents();
  for (std::size_t place = 0; place < file.size(); ++place) {
    for (int bit = 0; bit < 8; ++bit) {
      std::string damaged = file;
      damaged[place] = static_cast<char>(damaged[place] ^ (1 << bit));
      try {
        EXPECT_EQ(decode_backup(damaged), contents) << place;
      } catch (const Error& error) {
        EXPECT_EQ(error.code(), ErrorKind::bad_input);
      }
    }
  }
}

TEST(BackupFile, ErrorsNameLineAndCause) {
  const std::string file = version_1_file();
  const auto message = [&file](std::string_view old, std::string_view with) -> std::string {
    return refusal_of(replaced(file, old, with)).what();
  };
  EXPECT_EQ(message("1B0D00FF", "1B0D00FE"),
            "line 10: the backup is damaged: screen 1000 does not match its length and checksum");
  EXPECT_THAT(message("1B0D00FF", "1B0D"), HasSubstr("line 12: the backup is damaged: expected 2"));
  EXPECT_THAT(message("SCREEN 1 3 55BC801D\n010203\n", ""), HasSubstr("an item is missing"));
  EXPECT_THAT(message("SCREEN 762", "SCREEN 763"), HasSubstr("a heading has changed"));
  EXPECT_THAT(message("NT600M", "NT20M"), HasSubstr("a heading has changed"));
  EXPECT_THAT(message("NT600M", "NT31"), HasSubstr("neither NT20M nor NT600M"));
  EXPECT_THAT(message("SCREEN 1 3", "SCREEN 1 4294967299"), HasSubstr("the item's length"));
  EXPECT_THAT(message("BACKUP 1", "BACKUP 2"), HasSubstr("has version 2"));
  EXPECT_THAT(refusal_of(file + file).what(), HasSubstr("more after the END line"));
  EXPECT_THAT(refusal_of("").what(), HasSubstr("empty"));
  EXPECT_THAT(refusal_of("area,address,value\n").what(), HasSubstr("not a backup"));
  EXPECT_EQ(refusal_of(std::string(max_backup_file_size + 1, ' ')).code(), Errc::out_of_range);
}

TEST(BackupFile, AFlippedBitCostsASalvageOnlyItsOwnItem) {
  const std::string file = version_1_file();
  const Backup whole = decode_backup(file);
  int salvaged = 0;
  for (std::size_t place = file.find("SCREEN"); place < file.size(); ++place) {
    std::string changed = file;
    changed[place] = static_cast<char>(changed[place] ^ 1);
    std::vector<std::string> damage;
    try {
      const std::vector<Item> items = salvage_backup(changed, damage).items;
      // A flipped line end joins two items' words, and so costs both.
      EXPECT_GE(items.size() + (file[place] == '\n' ? 2 : 1), whole.items.size()) << place;
      EXPECT_THAT(items, testing::IsSubsetOf(whole.items)) << place;
      EXPECT_FALSE(damage.empty()) << place;
      ++salvaged;
    } catch (const Error& error) {
      EXPECT_EQ(error.code(), ErrorKind::bad_input);
    }
  }
  EXPECT_GT(salvaged, 500);

  std::vector<std::string> damage;
  EXPECT_EQ(salvage_backup(file.substr(0, file.find("MARKS") + 20), damage).items.size(), 3U);
  EXPECT_THAT(damage, testing::ElementsAre(testing::HasSubstr("cut short")));
  EXPECT_THROW(salvage_backup(replaced(file, "SCREEN 762", "SCREEN 763"), damage), Error);
}

TEST(BackupFile, NothingIsWrittenThatWouldNotOpen) {
  const auto message = [](std::vector<Item> items) -> std::string {
    return test::error_from([&] { encode_backup({.items = items}); }).what();
  };
  const Item screen{.number = 1, .bytes = {1}};
  EXPECT_EQ(message({screen, screen}), "screen 1 appears twice");
  EXPECT_EQ(message({{.number = 251, .bytes = {1}}}), "screen 251: the NT20M has screens 1 to 250");
  EXPECT_EQ(message({{.number = 2}}), "screen 2 has 0 bytes; an item has 1 to 65535");
  EXPECT_EQ(message({{.kind = ItemKind::marks, .number = 1, .bytes = {1}}}),
            "marks: only a screen has a number");
  std::vector<Item> large;
  for (int number = 1; number <= 65; ++number) {
    large.push_back({.number = number, .bytes = Bytes(max_item_size)});
  }
  EXPECT_THAT(message(large), HasSubstr("the limit is 4194304"));
}

}  // namespace
}  // namespace ptlink::transfer
