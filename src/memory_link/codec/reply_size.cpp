#include "memory_link/codec/reply_size.hpp"

#include <ptlink/protocol/frame.hpp>

#include "memory_link/codec/grammar.hpp"

namespace ptlink::wire {
namespace {

constexpr std::size_t delimiters = 2;
constexpr std::size_t envelope = delimiters + grammar::code_size + grammar::checksum_digits;

std::size_t groups_of(std::size_t items, std::size_t group_size) {
  return (items + group_size - 1) / group_size;
}

std::size_t max_data_size(const Read& read, StringCoding strings) {
  const auto count = static_cast<std::size_t>(read.count);
  if (read.area == Area::string) {
    const std::size_t per_byte = strings == StringCoding::hex ? grammar::byte_digits : 1;
    return count * (envelope + grammar::address_digits + per_byte * max_string_length);
  }
  const std::size_t frames = groups_of(count, static_cast<std::size_t>(max_frame_count(read.area)));
  const std::size_t values =
      read.area == Area::bit ? groups_of(count, grammar::bits_per_group) : count;
  const std::size_t commas = values - frames;
  return frames * (envelope + grammar::address_digits + grammar::count_digits) +
         values * grammar::value_digits(read.area) + commas;
}

}  // namespace

std::size_t max_reply_size(const Request& request, StringCoding strings) {
  if (const auto* read = std::get_if<Read>(&request)) {
    return max_data_size(*read, strings);
  }
  if (ack_for(request)) {
    return envelope + grammar::zero_field.size();
  }
  return request == Request{Control::read_comment} ? envelope + grammar::comment_size
                                                   : max_frame_size;
}

}  // namespace ptlink::wire
