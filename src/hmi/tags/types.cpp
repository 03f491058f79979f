#include "hmi/tags/types.hpp"

#include <array>
#include <limits>

#include <ptlink/protocol/error.hpp>

namespace ptlink {
namespace {

using hmi::TypeTraits;

template <typename Integer>
constexpr TypeTraits binary_type(TagType type, std::string_view name) {
  return {.type = type,
          .name = name,
          .coding = TypeTraits::Coding::binary,
          .words = sizeof(Integer) > sizeof(std::uint16_t) ? 2 : 1,
          .least = std::numeric_limits<Integer>::min(),
          .most = std::numeric_limits<Integer>::max()};
}

// In the order of `TagType`.
constexpr std::array<TypeTraits, 11> type_table{{
    {TagType::bit, "bit", TypeTraits::Coding::bit},
    binary_type<std::int16_t>(TagType::int16, "int16"),
    binary_type<std::uint16_t>(TagType::uint16, "uint16"),
    binary_type<std::int32_t>(TagType::int32, "int32"),
    binary_type<std::uint32_t>(TagType::uint32, "uint32"),
    {TagType::bcd16, "bcd16", TypeTraits::Coding::bcd, 1, -999, 9999},
    {TagType::bcd32, "bcd32", TypeTraits::Coding::bcd, 2, -9'999'999, 99'999'999},
    {TagType::float32, "float32", TypeTraits::Coding::real, 2},
    {TagType::text, "text", TypeTraits::Coding::text},
    {TagType::sbcd16, "sbcd16", TypeTraits::Coding::sign_bit_bcd, 1, -7999, 7999},
    {TagType::sbcd32, "sbcd32", TypeTraits::Coding::sign_bit_bcd, 2, -79'999'999, 79'999'999},
}};

const TypeTraits* find_type(TagType type) noexcept {
  const auto index = static_cast<std::size_t>(type);
  return index < type_table.size() ? &type_table[index] : nullptr;
}

}  // namespace

const TypeTraits& hmi::traits_of(TagType type) {
  const TypeTraits* const traits = find_type(type);
  if (traits == nullptr) {
    throw Error{Errc::invalid_argument, "no such type"};
  }
  return *traits;
}

std::string_view to_string(TagType type) noexcept {
  const TypeTraits* const traits = find_type(type);
  return traits != nullptr ? traits->name : "unknown type";
}

std::string_view to_string(TagRole role) noexcept {
  switch (role) {
    case TagRole::display:
      return "display";
    case TagRole::input:
      return "input";
    case TagRole::button:
      return "button";
    case TagRole::stop:
      return "stop";
    case TagRole::marker:
      return "marker";
    case TagRole::heartbeat:
      return "heartbeat";
  }
  return "unknown role";
}

}  // namespace ptlink
