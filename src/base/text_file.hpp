#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace ptlink {

/// A text file, however an editor or a spreadsheet saved it.
struct TextFile {
  std::string text{};  ///< UTF-8, with no byte-order mark and with LF for every line end.
  bool assumed_windows_1252 = false;  ///< Nothing marked the encoding, and it was not UTF-8.
};

/// Whether the bytes start like UTF-16 or UTF-32 text.
bool is_wide_text(std::string_view bytes);

/// Cuts a comment off a line, whose encoding is not known yet.
using CommentCutter = std::function<std::string_view(std::string_view line)>;

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252. Throws
/// `Error` for what is none of them, or a mixture. What `cut_comment` removes may be in any
/// encoding.
TextFile decode_text_file(std::string_view bytes, const CommentCutter& cut_comment = {});

}  // namespace ptlink
