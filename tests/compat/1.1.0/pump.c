// Runs a pump while the operator holds "jog", and ends at "stop" or Ctrl-C.
// Usage: pump PORT tank.csv

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include <ptlink/ptlink.h>

// A program that is killed leaves the pump's lamp on, and half a frame can halt the terminal.
static volatile sig_atomic_t interrupted = 0;

static void interrupt(int signal_number) {
  interrupted = signal_number;
}

static void check(int status) {
  if (status != PTLINK_OK) {
    fprintf(stderr, "%s\n", ptlink_last_error());
    exit(EXIT_FAILURE);
  }
}

static ptlink_hmi* open_panel(const char* port, const char* tag_file) {
  ptlink_options* options = NULL;
  check(ptlink_options_new(&options));
  check(ptlink_options_set(options, "port", port));
  check(ptlink_options_set(options, "tags", tag_file));
  check(ptlink_options_set(options, "baud", "9600"));
  ptlink_hmi* hmi = NULL;
  check(ptlink_hmi_new(options, &hmi));
  ptlink_options_free(options);
  return hmi;
}

static void report_link(const ptlink_change* change) {
  int kind = 0;
  check(ptlink_change_kind(change, &kind));
  if (kind == PTLINK_CHANGE_LINK) {
    char cause[4096];
    check(ptlink_change_cause(change, cause, sizeof cause));
    puts(cause[0] == '\0' ? "link up" : cause);
    fflush(stdout);
  }
}

int main(int argc, char** argv) {
  if (argc != 3) {
    fprintf(stderr, "usage: pump PORT tank.csv\n");
    return 2;
  }
  signal(SIGINT, interrupt);
  signal(SIGTERM, interrupt);
  ptlink_hmi* hmi = open_panel(argv[1], argv[2]);
  int stop = 0;
  while (!stop && !interrupted) {
    int jog = 0;
    check(ptlink_hmi_held(hmi, "jog", &jog));  // Lets go if the line fails.
    check(ptlink_hmi_set_number(hmi, "pump", jog));
    check(ptlink_hmi_set_text(hmi, "state", jog ? "Filling" : "Ready"));

    ptlink_change* change = NULL;
    check(ptlink_hmi_next_change(hmi, 100, &change));
    if (change != NULL) {
      report_link(change);
      check(ptlink_change_pressed(change, "stop", &stop));
      ptlink_change_free(change);
    }
  }
  check(ptlink_hmi_set_number(hmi, "pump", 0));
  check(ptlink_hmi_set_text(hmi, "state", "Stopped"));
  check(ptlink_hmi_sync(hmi, 10000));
  ptlink_hmi_free(hmi);
  return 0;
}
