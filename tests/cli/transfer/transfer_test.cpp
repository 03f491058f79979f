#include <gmock/gmock.h>

#include <ptlink/sim/server.hpp>
#include <ptlink/transfer/backup.hpp>
#include <ptlink/transfer/sim.hpp>

#include "cli/tool_fixture.hpp"
#include "transfer/samples.hpp"

namespace ptlink::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;
using transfer::Item;

class TransferTool : public testing::Test {
 protected:
  void serve(const sim::TransferTerminalOptions& options, const std::vector<Item>& items = {}) {
    terminal.emplace(options);
    terminal->store(items);
    server.emplace(*terminal);
  }

  [[nodiscard]] Arguments on_port(std::string_view line) const {
    return words(line) + Arguments{"--model", "nt20m", "--port", server->port(), "--patience", "0"};
  }

  // Runs a subcommand on the served terminal, with the backup file as its argument.
  [[nodiscard]] ToolResult with_file(std::string_view line) const {
    return run_ptlink(on_port(line) + Arguments{file});
  }

  void save(const std::vector<Item>& items, transfer::Model model = transfer::Model::nt20m) const {
    directory.write("press.ptb", transfer::encode_backup({.model = model, .items = items}));
  }

  std::vector<Item> held() {
    return server->act([this] { return terminal->items(); });
  }

  ScratchDirectory directory;
  std::string file = directory.path("press.ptb");
  std::optional<sim::TransferTerminal> terminal;
  std::optional<sim::Server> server;
};

TEST_F(TransferTool, BackupSavesEverythingAndSaysWhat) {
  std::vector<Item> items = sample_items(6);
  items.erase(items.begin() + 3);
  serve({}, items);
  const std::string list = "screens 1-3, 5-6, marks, system memory, memory tables (1503 bytes)";
  EXPECT_EQ(with_file("backup"), (ToolResult{.out = "Saved to " + file + ": " + list + ".\n"}));
  EXPECT_EQ(transfer::decode_backup(directory.read("press.ptb")).items, items);
  EXPECT_THAT(with_file("backup --json").out,
              EndsWith(R"("model":"nt20m","screens":[1,2,3,5,6],)"
                       R"("data":["marks","system memory","memory tables"],"bytes":1503})"
                       "\n"));
}

TEST_F(TransferTool, AFailedBackupLeavesTheOldFile) {
  serve({}, sample_items(2));
  directory.write("press.ptb", "old");
  const ToolResult result = run_ptlink(on_port("backup --timeout 200 --retries 20") +
                                       Arguments{file, "--model", "nt600m"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("and the cable\nNo backup was written."));
  EXPECT_EQ(directory.read("press.ptb"), "old");
  EXPECT_EQ(directory.names(), Arguments{"press.ptb"});
}

TEST_F(TransferTool, ABlankTerminalDoesNotReplaceABackupWithScreens) {
  serve({});
  save(sample_items(2));
  const ToolResult result = with_file("backup --timeout 200 --retries 20");
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.err, HasSubstr("the terminal has no screens"));
  EXPECT_EQ(transfer::decode_backup(directory.read("press.ptb")).items, sample_items(2));
}

TEST_F(TransferTool, NoFileIsReplacedByALesserOneUnlessForced) {
  serve({}, sample_items(2));
  const auto expect_kept = [this](const std::string& cause, const std::string& other_name) {
    const std::string before = directory.read("press.ptb");
    const ToolResult result = with_file("backup");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr(cause));
    EXPECT_EQ(directory.read("press.ptb"), before);
    EXPECT_EQ(transfer::decode_backup(directory.read(other_name)).items, sample_items(2));
  };
  save(sample_items(3));
  expect_kept("has screen 3, which the new backup lacks", "press.new.ptb");
  std::vector<transfer::Item> fuller = sample_items(2);
  fuller.back().bytes.resize(2000);
  save(fuller);
  expect_kept("has 2000 bytes of memory tables", "press.new-2.ptb");
  directory.write("press.ptb", directory.read("press.ptb").replace(60, 1, "?"));
  expect_kept("the backup is damaged", "press.new-3.ptb");
  EXPECT_EQ(with_file("backup --force").status, 0);
  EXPECT_THAT(with_file("backup --screens-only").err, HasSubstr("has marks, system memory"));
}

TEST_F(TransferTool, AnIncompleteBackupGetsAnotherNameAndSaysWhatIsMissing) {
  serve({.tables = sim::TransferTerminalOptions::Tables::changing}, sample_items(2));
  const ToolResult result = with_file("backup --json");
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.out, EndsWith(R"("missing":["memory tables"]})"
                                   "\n"));
  EXPECT_THAT(result.err, HasSubstr("Missing: memory tables (reading memory tables: 20 copies"));
  EXPECT_EQ(directory.names(), Arguments{"press.incomplete.ptb"});
  EXPECT_EQ(transfer::decode_backup(directory.read("press.incomplete.ptb")).items.size(), 4U);
  EXPECT_THAT(with_file("backup --screens-only").out, EndsWith(": screens 1-2 (125 bytes).\n"));
}

TEST_F(TransferTool, WhatRestsOnSilenceIsSaid) {
  serve({.missing = sim::TransferTerminalOptions::Missing::silence});
  EXPECT_EQ(run_ptlink(on_port("history --timeout 100 --retries 20")).err,
            "Assumed after 0.1 s of silence: the terminal has no history by time.\n"
            "The history is empty.\n");
}

TEST_F(TransferTool, CtrlCEndsWithYAndWritesNoFile) {
  serve({.missing = sim::TransferTerminalOptions::Missing::silence});
  RunningTool tool{on_port("backup --trace --timeout 30000") + Arguments{file}};
  tool.wait_for_error("> \\es002D\\r");
  tool.interrupt();
  const ToolResult result = tool.finish();
  EXPECT_EQ(result.status, 130);
  EXPECT_THAT(result.err, HasSubstr("> \\ey87\\r\nptlink: interrupted"));
  EXPECT_THAT(result.err, EndsWith("\nNo backup was written.\n"));
  EXPECT_TRUE(directory.names().empty());
}

TEST_F(TransferTool, RestoreWritesAllOrTheScreensNamed) {
  serve({});
  const std::vector<Item> items = sample_items(4);
  save(items);
  EXPECT_EQ(with_file("restore --yes --screen 2").out, "Written and read back: screen 2.\n");
  EXPECT_THAT(held(), testing::ElementsAre(items[1], testing::_, testing::_));
  const ToolResult result =
      run_ptlink(on_port("restore --yes") + Arguments{file}, "", {.terminal = true});
  EXPECT_EQ(result.out,
            "Written and read back: screens 1, 3-4, marks, system memory, memory tables.\n"
            "Already identical: screen 2.\n");
  EXPECT_THAT(result.err, HasSubstr("Writing screen 3 (2 of 6)"));
  EXPECT_EQ(held(), items);
  EXPECT_THAT(with_file("restore --yes --trace").err, testing::Not(HasSubstr("> \\ez")));
}

TEST_F(TransferTool, TheFirstCtrlCFinishesTheItemInHandAndTheSecondDoesNot) {
  const std::vector<Item> items = sample_screens(2);
  save(items);
  for (const bool twice : {false, true}) {
    // The check of the first screen takes long enough for the interrupts to fall inside it.
    serve({.answer_time = std::chrono::milliseconds{twice ? 1500 : 500}});
    RunningTool tool{on_port("restore --yes --trace --timeout 2000") + Arguments{file}};
    tool.wait_for_error("> \\er01");
    tool.interrupt();
    if (twice) {
      tool.interrupt();
    }
    const ToolResult result = tool.finish();
    EXPECT_EQ(result.status, 130);
    // The terminal's answer to the last frame may still be traced.
    EXPECT_EQ(result.err.rfind("> \\e"), result.err.rfind("> \\ey87\\r\n")) << result;
    EXPECT_THAT(result.err, testing::AnyOf(HasSubstr("> \\ey87\\r\nptlink: interrupted"),
                                           HasSubstr("< \\e}83\\r\nptlink: interrupted")));
    EXPECT_THAT(
        result.err,
        EndsWith(twice ? "Written: nothing.\nIn doubt: screen 1.\nNot written: screen 2.\n"
                       : "Written: screen 1.\nIn doubt: nothing.\nNot written: screen 2.\n"));
    server.reset();
  }
}

TEST_F(TransferTool, ADamagedItemDoesNotKeepAnotherScreenFromBeingRestored) {
  serve({}, sample_screens(1));
  const std::vector<Item> items = sample_screens(3);
  save(items);
  std::string damaged = directory.read("press.ptb");
  damaged[damaged.find("SCREEN 2") - 2] ^= 1;
  directory.write("press.ptb", damaged);
  const ToolResult result = with_file("restore --yes --screen 3");
  EXPECT_EQ(result.out, "Written and read back: screen 3.\n");
  EXPECT_THAT(result.err, HasSubstr("line 3: the backup is damaged"));
  EXPECT_EQ(held().at(1), items[2]);
  EXPECT_THAT(with_file("restore --yes --screen 1").err, HasSubstr("has no sound screen 1"));
}

TEST_F(TransferTool, RestoreSendsNothingUntilAllIsInOrder) {
  serve({});
  const auto expect_refusal = [this](const std::string& options, std::string_view cause) {
    const ToolResult result = with_file("restore --trace " + options);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, testing::AllOf(HasSubstr(cause), testing::Not(HasSubstr("\\ex"))));
  };
  expect_refusal("--yes", "press.ptb");
  save(sample_items(4));
  expect_refusal("--screen 1", "overwrites screen 1; add --yes");
  expect_refusal("--yes --screen 9", "has no screen 9; it has screens 1-4");
  expect_refusal("--yes --screen 0", "has no screen 0");
  std::string damaged = directory.read("press.ptb");
  damaged[damaged.size() - 20] = '1';
  directory.write("press.ptb", damaged);
  expect_refusal("--yes", "memory tables does not match its length and checksum");
  save(sample_items(4), transfer::Model::nt600m);
  expect_refusal("--yes", "the backup is of an NT600M, and does not fit an NT20M");
}

TEST_F(TransferTool, ADryRunNeedsNoPort) {
  save(sample_screens(3, 2));
  EXPECT_EQ(run_ptlink(words("--model nt20m restore --dry-run") + Arguments{file}),
            (ToolResult{.out = file + " is sound. Would write: screens 2, 4, 6.\n"}));
}

TEST_F(TransferTool, AFailedRestoreSaysWhatWasWritten) {
  serve({.capacity = 300});
  save(sample_items(5));
  const ToolResult result = with_file("restore --yes --json");
  EXPECT_EQ(result.status, 1);
  EXPECT_EQ(result.err,
            "ptlink: writing screen 3: the terminal refused with F0 (memory full)\n"
            "Written: screens 1-2.\n"
            "In doubt: screen 3.\n"
            "Not written: screens 4-5, marks, system memory, memory tables.\n");
  EXPECT_THAT(result.out, HasSubstr(R"("screens":[1,2],"data":[],"bytes":125,)"
                                    R"("dry_run":false,"complete":false})"));
}

TEST_F(TransferTool, APortThatDoesNotOpenPutsNothingInDoubt) {
  save(sample_items(1));
  const ToolResult result = run_ptlink(words("--model nt20m restore --yes") +
                                       Arguments{file, "--port", directory.path("absent")});
  EXPECT_EQ(result.status, 3);
  EXPECT_THAT(result.err, testing::Not(HasSubstr("In doubt")));
}

TEST_F(TransferTool, HistoryPrintsBothOrdersAsText) {
  serve({});
  server->act([this] {
    terminal->show(3, "F\xFCllen");
    terminal->show(12, "\x1B[2J");
    terminal->show(12, "\x1B[2J");
  });
  EXPECT_EQ(run_ptlink(on_port("history")).out,
            "screen  count  message\n"
            "     3      1  Füllen\n"
            "    12      1  \\x1B[2J\n"
            "    12      2  \\x1B[2J\n");
  EXPECT_EQ(run_ptlink(on_port("history --by frequency --json")).out,
            "{\"screen\":12,\"count\":2,\"message\":\"\\u001b[2J\"}\n"
            "{\"screen\":3,\"count\":1,\"message\":\"Füllen\"}\n");
}

TEST_F(TransferTool, SimServesTheseModels) {
  save(sample_items(2, 500), transfer::Model::nt600m);
  RunningTool simulator{words("sim --model nt600m --ack packet --load") + Arguments{file}};
  const Arguments link{"--model", "nt600m", "--port", simulator.next_line()};
  EXPECT_EQ(run_ptlink(link + Arguments{"backup", directory.path("copy.ptb"), "--ack", "packet",
                                        "--patience", "0"})
                .status,
            0);
  EXPECT_EQ(directory.read("copy.ptb"), directory.read("press.ptb"));
  simulator.type("screen 500 LOW OIL\nstatus\n");
  simulator.wait_for_error("5 items, 0 timeouts");
  EXPECT_THAT(run_ptlink(link + words("history")).out, HasSubstr("500      1  LOW OIL"));
}

TEST_F(TransferTool, SimRefusesTheOtherProtocolsOptions) {
  EXPECT_EQ(run_ptlink(words("sim --model nt20m --response off")).status, 2);
  EXPECT_EQ(run_ptlink(words("sim --model nt31 --screens 3")).status, 2);
}

TEST_F(TransferTool, DecodeKnowsTheFrames) {
  const std::string capture = "\x1Bx" + framed("s02FAA4") + negated("r02FA0003") +
                              negated("z0401020300") + framed("}84") + framed("~p92") +
                              framed("y87");
  for (const char* line : {"decode", "decode --model nt600m"}) {
    EXPECT_EQ(run_ptlink(words(line), capture).out,
              R"(offset  from     checksum  frame                     meaning
     0  host     none      \ex                       enter transfer mode
     2  host     good      \es02FAA4\r               request screen 762 (NT600M)
    11  unknown  good      \er02FA0003E2\r           screen 762 follows: 3 bytes (NT600M)
    24  unknown  good      \ez04010203009C\r         packet of 4 bytes
    39  unknown  bad       \e}84\r                   bad checksum
    44  device   good      \e~p92\r                  the terminal refused with F0 (memory full)
    50  unknown  good      \ey87\r                   end: back to RUN, or nothing more to send
6 frames sound, 1 damaged, 0 bytes outside frames
)");
  }
  EXPECT_THAT(run_ptlink(words("decode --model nt20m"), framed("H01")).out, HasSubstr("RUN mode"));
}

TEST_F(TransferTool, EachProtocolIsRefusedOnTheOthersModels) {
  const ToolResult ping = run_ptlink(words("--port sim --model nt600m ping"));
  EXPECT_EQ(ping.status, 2);
  EXPECT_THAT(ping.err, HasSubstr("'ping' needs memory link, which the NT600M does not speak"));
  for (const Arguments& command : {Arguments{"backup", file}, {"restore", file}, {"history"}}) {
    const ToolResult result = run_ptlink(words("--port sim") + command);
    EXPECT_EQ(result.status, 2);
    EXPECT_THAT(result.err, HasSubstr("needs Online Transfer, which the NT31 does not speak"));
  }
  EXPECT_EQ(run_ptlink(words("sim --screens 3")).status, 2);
}

}  // namespace
}  // namespace ptlink::test
