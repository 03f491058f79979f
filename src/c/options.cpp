#include "c/boundary.hpp"
#include "c/settings.hpp"

using namespace ptlink::c;

int ptlink_options_new(ptlink_options** options) {
  return guarded([&] {
    ptlink_options*& made = cleared(options, "options");
    made = new ptlink_options{};
  });
}

void ptlink_options_free(ptlink_options* options) {
  delete options;
}

int ptlink_options_set(ptlink_options* options, const char* name, const char* value) {
  return guarded([&] {
    set_option(required(options, "options").settings, required_text(name, "name"),
               required_text(value, "value"));
  });
}
