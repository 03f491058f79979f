#include "cli/platform/platform.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
  using namespace ptlink::cli;
  Interrupt& interrupt = catch_interrupts();
  return static_cast<int>(run_tool(utf8_arguments(argc, argv), this_process(), interrupt));
}
