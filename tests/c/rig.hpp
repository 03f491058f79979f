#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ptlink/ptlink.h>

#include "support/eventually.hpp"

namespace ptlink::test {

using NamedOptions = std::map<std::string, std::string>;
template <typename Handle>
using Owned = std::unique_ptr<Handle, void (*)(Handle*)>;

inline constexpr int patience_ms = 60'000;

inline void ok(int status) {
  EXPECT_EQ(status, PTLINK_OK) << ptlink_last_error();
}

/// Expects the call that gave `status` to have failed so.
inline void fails(int status, int expected, const std::string& message) {
  EXPECT_EQ(status, expected) << message;
  EXPECT_THAT(ptlink_last_error(), testing::HasSubstr(message));
}

/// The output of a call that succeeds.
template <typename Output, typename Function, typename... Arguments>
Output output_of(Function function, Arguments... arguments) {
  Output output{};
  ok(function(arguments..., &output));
  return output;
}

template <typename Function, typename... Arguments>
std::string text_from(Function function, Arguments... arguments) {
  std::array<char, PTLINK_TEXT_SIZE> buffer{};
  ok(function(arguments..., buffer.data(), buffer.size()));
  return buffer.data();
}

/// A simulator, and the options that reach it.
class CRig {
 public:
  explicit CRig(const NamedOptions& named = {}) {
    set("tag-text",
        "name,area,address,bit,decimals,role,min,max,length,unit\n"
        "level,word,1,,1,display,,,,°C\n"
        "target,word,2,,,input,0,1000,,\n"
        "pump,word,20,3,,display,,,,\n"
        "jog,word,10,2,,button,,,,\n"
        "total,numeral,1,,,display,,,,\n"
        "batch,string,0,,,input,,,10,\n");
    for (const auto& [name, value] : named) {
      set(name, value);
    }
    sim_.reset(output_of<ptlink_sim*>(ptlink_sim_new, options()));
    set("port", text_from(ptlink_sim_port, sim()));
  }

  [[nodiscard]] ptlink_options* options() const { return options_.get(); }
  [[nodiscard]] ptlink_sim* sim() const { return sim_.get(); }

  void set(const std::string& name, const std::string& value) const {
    ok(ptlink_options_set(options(), name.c_str(), value.c_str()));
  }

  /// It is in step with the simulator.
  [[nodiscard]] Owned<ptlink_hmi> hmi() const {
    Owned<ptlink_hmi> made{output_of<ptlink_hmi*>(ptlink_hmi_new, options()), ptlink_hmi_free};
    ok(ptlink_hmi_sync(made.get(), patience_ms));
    return made;
  }

  [[nodiscard]] Owned<ptlink_client> client() const {
    return {output_of<ptlink_client*>(ptlink_client_new, options()), ptlink_client_free};
  }

  [[nodiscard]] double shown(const char* tag) const {
    return output_of<double>(ptlink_sim_get_number, sim(), tag);
  }

 private:
  Owned<ptlink_options> options_{output_of<ptlink_options*>(ptlink_options_new),
                                 ptlink_options_free};
  Owned<ptlink_sim> sim_{nullptr, ptlink_sim_free};
};

/// Skips to the next change of this kind.
inline Owned<ptlink_change> next_of_kind(ptlink_hmi* hmi, int kind) {
  while (true) {
    Owned<ptlink_change> change{output_of<ptlink_change*>(ptlink_hmi_next_change, hmi, patience_ms),
                                ptlink_change_free};
    if (!change || output_of<int>(ptlink_change_kind, change.get()) == kind) {
      return change;
    }
  }
}

}  // namespace ptlink::test
