#include "memory_link/session/open_requests.hpp"

#include <algorithm>

namespace ptlink::session {
namespace {

constexpr std::size_t max_open_requests = 8;

std::optional<int> items_after(const std::optional<wire::Read>& read, const wire::Read& part) {
  if (!read || part.area != read->area || part.first < read->first) {
    return std::nullopt;
  }
  const int left = read->first + read->count - (part.first + part.count);
  return left >= 0 ? std::optional{left} : std::nullopt;
}

}  // namespace

void OpenRequests::sent(const wire::Request& request, std::string_view frame) {
  if (requests_.size() == max_open_requests) {
    requests_.erase(requests_.begin());
    complete_ = false;
  }
  const auto* read = std::get_if<wire::Read>(&request);
  const auto* control = std::get_if<wire::Control>(&request);
  requests_.push_back(
      {.read = read != nullptr ? std::optional{*read} : std::nullopt,
       .ack = wire::ack_for(request),
       .asks_for_comment = control != nullptr && *control == wire::Control::read_comment,
       .frame = std::string{frame}});
}

bool OpenRequests::is_echo(std::string_view frame, const std::optional<wire::Message>& reading) {
  const auto request = std::ranges::find(requests_, frame, &Request::frame);
  if (request == requests_.end() || (!line_echoes_ && reading && expects(*reading))) {
    return false;
  }
  request->frame.clear();
  return true;
}

OpenRequests::Origin OpenRequests::take_reply(const wire::Message& reply) {
  if (!requests_.empty() && items_left(requests_.back(), reply) == 0) {
    line_echoes_ = requests_.back().frame.empty();
    requests_.clear();
    complete_ = true;
    return Origin::ours;
  }
  return expects(reply) ? Origin::ours : stranger();
}

bool OpenRequests::expects(const wire::Message& reply) const {
  return std::ranges::any_of(
      requests_, [&](const Request& request) { return items_left(request, reply).has_value(); });
}

std::optional<int> OpenRequests::items_left(const Request& request, const wire::Message& reply) {
  if (const auto* data = std::get_if<wire::Data>(&reply)) {
    const auto count = static_cast<int>(data->values.size());
    return items_after(request.read, {data->area, data->first, count});
  }
  if (const auto* text = std::get_if<wire::Text>(&reply)) {
    return items_after(request.read, {Area::string, text->entry, 1});
  }
  const auto* ack = std::get_if<wire::Ack>(&reply);
  const bool is_comment = std::holds_alternative<wire::Comment>(reply);
  const bool answers =
      ack != nullptr ? request.ack == *ack : is_comment && request.asks_for_comment;
  return answers ? std::optional{0} : std::nullopt;
}

}  // namespace ptlink::session
