#pragma once

#include <string>
#include <vector>

#include "cli/core/command.hpp"

namespace ptlink::cli {

/// What may stand in place of an unfinished word.
struct Completions {
  struct Word {
    std::string word;
    std::string help{};
  };

  bool files = false;  ///< It is a path, which the shell completes better by itself.
  std::vector<Word> words{};
};

/// Completes the last of `words`, which are a command line without the program's name. There must
/// be one, but it may be empty. The placeholder tells what a value is: "a|b" is a choice, and FILE,
/// PATH and DIR are paths. A choice too long for that starts its help: "a, b or c. More".
Completions complete_line(const Command& root, std::vector<std::string> words);

}  // namespace ptlink::cli
