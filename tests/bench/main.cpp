#include <iostream>

#include <sys/resource.h>

#include "table.hpp"

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
    return 2;
  }

  // 256 terminals need more descriptors than the usual soft limit allows.
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);

  // Progress goes to standard error, so that standard output is the table alone.
  benchmark::ConsoleReporter progress;
  progress.SetOutputStream(&std::cerr);
  benchmark::RunSpecifiedBenchmarks(&progress);
  ptlink::bench::print_table();
}
