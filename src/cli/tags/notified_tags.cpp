#include "cli/tags/notified_tags.hpp"

#include "panel/layout.hpp"

namespace ptlink::cli {

std::vector<TagReading> notified_tags(const hmi::TagTable& tags, const Event& event,
                                      const HmiOptions& options) {
  const std::optional<hmi::Block> block = hmi::block_of(event);
  if (!block) {
    return {};
  }
  const auto* const touch = std::get_if<TouchEvent>(&event);
  std::vector<TagReading> readings;
  for (const std::size_t index : tags.within(block->span())) {
    const Tag& tag = tags[index];
    const bool untouched =
        touch != nullptr && tag.bit && (touch->changed & layout::mask_of(*tag.bit)) == 0;
    const std::optional<hmi::Raw> raw = hmi::extract(tag, *block, options);
    if (raw && !untouched) {
      readings.push_back({&tag, hmi::decode(tag, *raw, options.client.charset)});
    }
  }
  return readings;
}

bool below_notice_start(const Tag& tag, const HmiOptions& options) {
  const NoticeStart start = options.notice_start;
  return options.client.model == Model::ns &&
         tag.address < (tag.area == Area::bit ? start.bits : start.words);
}

}  // namespace ptlink::cli
