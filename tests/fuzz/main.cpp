#include <cstdint>
#include <fstream>
#include <iostream>
#include <iterator>
#include <span>
#include <string>

#include "fuzz/fuzz.hpp"
#include "link/sim/dice.hpp"

#ifdef PTLINK_FUZZ

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  ptlink::test::fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}

#else

int main(int argc, char** argv) {
  const auto paths = std::span{argv, static_cast<std::size_t>(argc)}.subspan(1);
  for (const char* path : paths) {
    std::ifstream file{path, std::ios::binary};
    if (!file) {
      std::cerr << "cannot read " << path << '\n';
      return 1;
    }
    ptlink::test::fuzz(std::string{std::istreambuf_iterator<char>{file}, {}});
  }
  if (paths.empty()) {
    ptlink::sim::Dice dice{1};
    for (std::size_t size = 0; size < 2000; size += 20) {
      ptlink::test::fuzz(dice.bytes(size));
    }
  }
}

#endif
