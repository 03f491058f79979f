// The mirror's plans against every other way to write the same cells, all priced by the encoder.

#include <algorithm>
#include <array>
#include <limits>
#include <random>
#include <utility>

#include <gmock/gmock.h>

#include <ptlink/panel.hpp>

#include "panel/frames.hpp"

namespace ptlink::test {
namespace {

enum class State { unset, shown, changed };

struct Square {
  State state = State::unset;
  std::uint32_t value = 0;  ///< For strings: 0 is blank, and others pick a text and a length.
};

/// Cells of one area, from address 0.
struct Board {
  Area area = Area::word;
  Options options{};
  std::vector<Square> squares{};
};

std::string text_for(std::uint32_t value) {
  return value == 0 ? "  " : std::string(value % 40 + 1, 'x');
}

int bytes_of(const wire::Request& request, const Options& options) {
  const int confirmation =
      options.response == ResponseSwitch::off ? (options.checksum ? 11 : 9) + 16 : 8;
  const wire::Frame frame =
      wire::encode_request(request, {.model = options.model, .strings = options.strings},
                           {.checksum = options.checksum});
  return static_cast<int>(frame.size) + confirmation;
}

int bytes_of(const WriteBatch& batch, const Options& options) {
  int bytes = 0;
  for (const AnyWrite& write : batch.writes) {
    bytes += bytes_of(request_of(write, options.model), options);
  }
  return bytes;
}

/// Every frame that gives the cells from `first` to `last`, which are set, their values.
std::vector<wire::Request> frames_for(const Board& board, int first, int last) {
  const auto begin = board.squares.begin() + first;
  const auto end = board.squares.begin() + last + 1;
  const std::uint32_t value = begin->value;
  std::vector<wire::Request> frames;
  if (board.area == Area::string && first == last) {
    frames.emplace_back(wire::WriteText{.entry = first, .bytes = text_for(value)});
  } else if (last - first < wire::max_frame_count(board.area)) {
    wire::Write list{.area = board.area, .first = first};
    std::for_each(begin, end, [&](const Square& square) { list.values.push_back(square.value); });
    frames.emplace_back(list);
  }
  if (std::all_of(begin, end, [&](const Square& square) { return square.value == value; })) {
    if (board.area == Area::word || board.options.model == Model::ns) {
      frames.emplace_back(wire::Fill{{first, last}, static_cast<std::uint16_t>(value), board.area});
    } else if (value == 0) {
      frames.emplace_back(wire::Clear{board.area, wire::Range{first, last}});
    }
  }
  return frames;
}

/// Tries every frame at every address, changed or not, with the best of all that can follow it.
int fewest_bytes(const Board& board) {
  const std::vector<Square>& squares = board.squares;
  std::vector<int> from(squares.size() + 1, 0);
  for (std::size_t first = squares.size(); first-- > 0;) {
    const bool may_skip = squares[first].state != State::changed;
    from[first] = may_skip ? from[first + 1] : std::numeric_limits<int>::max();
    for (std::size_t last = first; last < squares.size() && squares[last].state != State::unset;
         ++last) {
      for (const wire::Request& frame :
           frames_for(board, static_cast<int>(first), static_cast<int>(last))) {
        from[first] = std::min(from[first], bytes_of(frame, board.options) + from[last + 1]);
      }
    }
  }
  return from.front();
}

void set_squares(Mirror& mirror, const Board& board, State state) {
  for (int address = 0; address < std::ssize(board.squares); ++address) {
    const Square& square = board.squares[static_cast<std::size_t>(address)];
    if (square.state != state) {
      continue;
    }
    if (board.area == Area::word) {
      mirror.set_word(address, static_cast<std::uint16_t>(square.value));
    } else if (board.area == Area::numeral) {
      mirror.set_numeral(address, Numeral{square.value});
    } else if (board.area == Area::bit) {
      mirror.set_bit(address, square.value != 0);
    } else {
      const std::string text = text_for(square.value);
      mirror.set_string(address, text, static_cast<int>(text.size()));
    }
  }
}

WriteBatch flush_all(Mirror& mirror) {
  const Mirror::Flush flush = mirror.begin_flush();
  mirror.end_flush(flush, Written{std::numeric_limits<int>::max()});
  return flush.batch();
}

wire::Range range_of(const wire::Request& request) {
  const Overloaded range{
      [](const wire::Write& write) {
        return wire::Range{write.first, write.first + static_cast<int>(write.values.size()) - 1};
      },
      [](const wire::WriteText& text) {
        return wire::Range{text.entry, text.entry};
      },
      [](const wire::Fill& fill) { return fill.range; },
      [](const wire::Clear& clear) { return clear.range.value(); },
      [](const auto& /*other*/) -> wire::Range {
        throw std::logic_error{"not a write"};
      }};
  return std::visit(range, request);
}

/// Whether the batch writes every changed cell, no cell twice, none that is not set, and only the
/// right values.
bool is_sound(const WriteBatch& batch, const Board& board) {
  std::vector<Square> left = board.squares;
  for (const AnyWrite& write : batch.writes) {
    const wire::Request request = request_of(write, board.options.model);
    const auto [first, last] = range_of(request);
    for (int address = first; address <= last; ++address) {
      if (std::exchange(left.at(static_cast<std::size_t>(address)).state, State::unset) ==
          State::unset) {
        return false;
      }
    }
    if (std::ranges::count(frames_for(board, first, last), request) == 0) {
      return false;
    }
  }
  return std::ranges::count(left, State::changed, &Square::state) == 0;
}

testing::AssertionResult is_planned_best(const Board& board) {
  Mirror mirror{SystemAreas{}, board.options};
  set_squares(mirror, board, State::shown);
  flush_all(mirror);
  set_squares(mirror, board, State::changed);
  const WriteBatch batch = flush_all(mirror);
  const int planned = bytes_of(batch, board.options);
  const int fewest = fewest_bytes(board);
  if (is_sound(batch, board) && planned == fewest) {
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure()
         << testing::PrintToString(frames_of(batch, board.options.model)) << " takes " << planned
         << " bytes, and the best takes " << fewest;
}

/// Values of every width, with some that the encoder pads specially.
std::vector<std::uint32_t> values_for(Area area) {
  if (area == Area::bit) {
    return {0, 1};
  }
  if (area == Area::numeral) {
    return {0, 0xFFFFFFFF, 0x1, 0x12, 0x1234, 0x123456, 0x7654321};
  }
  return {0, 0xFFFF, 0x1, 0x12, 0x27, 0x123};
}

class Planner : public testing::TestWithParam<Area> {};

TEST_P(Planner, IsBestOnEveryBoardOfFive) {
  const std::uint32_t other = values_for(GetParam()).at(1);
  const std::array<Square, 5> kinds{{{State::unset, 0},
                                     {State::shown, 0},
                                     {State::shown, other},
                                     {State::changed, 0},
                                     {State::changed, other}}};
  for (std::size_t number = 0; number < 3125; ++number) {
    Board board{.area = GetParam()};
    for (std::size_t digits = number; board.squares.size() < 5; digits /= kinds.size()) {
      board.squares.push_back(kinds.at(digits % kinds.size()));
    }
    ASSERT_TRUE(is_planned_best(board)) << "board " << number;
  }
}

Board random_board(Area area, std::size_t size, std::mt19937& random) {
  const auto one_in = [&](std::size_t odds) {
    return random() % odds == 0;
  };
  Board board{.area = area,
              .options = {.strings = one_in(4) ? StringCoding::hex : StringCoding::raw,
                          .response = one_in(2) ? ResponseSwitch::off : ResponseSwitch::detect,
                          .checksum = !one_in(3)}};
  const std::vector<std::uint32_t> values = values_for(area);
  const std::size_t run_length = one_in(2) ? 1 : 1 + random() % size;
  const std::size_t change_distance = 1 + random() % 10;
  std::uint32_t value = 0;
  while (board.squares.size() < size) {
    value = one_in(run_length) ? values.at(random() % values.size()) : value;
    const State state = one_in(change_distance) ? State::changed : State::shown;
    board.squares.push_back({one_in(size) ? State::unset : state, value});
  }
  return board;
}

TEST_P(Planner, IsBestOnRandomBoardsWithAnyOptions) {
  std::mt19937 random{1};
  for (int round = 0; round < 400; ++round) {
    ASSERT_TRUE(is_planned_best(random_board(GetParam(), 14, random))) << "round " << round;
  }
}

TEST_P(Planner, IsBestOnBoardsLongerThanAFrame) {
  std::mt19937 random{2};
  const auto size = static_cast<std::size_t>(wire::max_frame_count(GetParam())) + 30;
  for (int round = 0; round < 20; ++round) {
    ASSERT_TRUE(is_planned_best(random_board(GetParam(), size, random))) << "round " << round;
  }
}

INSTANTIATE_TEST_SUITE_P(Areas, Planner,
                         testing::Values(Area::word, Area::numeral, Area::string, Area::bit),
                         [](const auto& test) { return std::string{to_string(test.param)}; });

TEST(NsPlanner, IsBestWithItsOwnFillsAndBitPacking) {
  std::mt19937 random{4};
  for (int round = 0; round < 200; ++round) {
    Board board =
        random_board(round % 4 == 0 ? Area::word : Area::bit, round < 12 ? 130 : 30, random);
    board.options.model = Model::ns;
    ASSERT_TRUE(is_planned_best(board)) << "round " << round;
  }
}

TEST(Dashboard, TakesAQuarterOfRewritingAndNoMoreThanOneWritePerChange) {
  const Options options;
  std::mt19937 random{3};
  Mirror mirror{SystemAreas{}, options};
  std::vector<std::uint16_t> words(200);
  for (std::size_t address = 0; address < words.size(); ++address) {
    words[address] = static_cast<std::uint16_t>(random());
    mirror.set_word(static_cast<int>(address), words[address]);
  }
  flush_all(mirror);

  for (int tick = 0; tick < 200; ++tick) {
    WriteBatch one_each;
    std::vector<bool> changed(words.size());
    while (one_each.writes.size() < 10) {
      const std::size_t address = random() % words.size();
      const auto value = static_cast<std::uint16_t>(random());
      if (!changed[address] && value != words[address]) {
        changed[address] = true;
        words[address] = value;
        mirror.set_word(static_cast<int>(address), value);
        one_each.writes.emplace_back(WriteWords{static_cast<int>(address), {value}});
      }
    }
    WriteBatch everything;
    for (int first = 0; first < 200; first += 50) {
      everything.writes.emplace_back(
          WriteWords{first, {words.begin() + first, words.begin() + first + 50}});
    }
    const int mirrored = bytes_of(flush_all(mirror), options);
    ASSERT_LE(4 * mirrored, bytes_of(everything, options)) << "tick " << tick;
    ASSERT_LE(mirrored, bytes_of(one_each, options)) << "tick " << tick;
  }
}

}  // namespace
}  // namespace ptlink::test
