#include <cstdlib>

extern "C" int plugin_reads_back(int word);

int main() {
  return plugin_reads_back(291) == 291 ? EXIT_SUCCESS : EXIT_FAILURE;
}
