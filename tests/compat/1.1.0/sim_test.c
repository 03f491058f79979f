// Tests code that talks to a terminal, with the simulator in the terminal's place.

#include <stdio.h>
#include <stdlib.h>

#include <ptlink/ptlink.h>

static void check(int status) {
  if (status != PTLINK_OK) {
    printf("failed: %s\n", ptlink_last_error());
    exit(EXIT_FAILURE);
  }
}

// The code under test.
static void fill_to_target(ptlink_client* client) {
  int64_t target = 0;
  check(ptlink_client_read_numerals(client, 10, &target, 1));
  check(ptlink_client_write_numerals(client, 0, &target, 1));
}

int main(void) {
  ptlink_options* options = NULL;
  check(ptlink_options_new(&options));
  check(ptlink_options_set(options, "tag-text",
                           "name,area,address\n"
                           "level,numeral,0\n"
                           "target,numeral,10\n"));
  ptlink_sim* sim = NULL;
  check(ptlink_sim_new(options, &sim));
  char port[PTLINK_TEXT_SIZE];
  check(ptlink_sim_port(sim, port, sizeof port));
  check(ptlink_options_set(options, "port", port));
  ptlink_client* client = NULL;
  check(ptlink_client_new(options, &client));

  check(ptlink_sim_enter_number(sim, "target", 800));
  fill_to_target(client);
  double level = 0;
  check(ptlink_sim_get_number(sim, "level", &level));
  printf("ptlink %s: the level is %g\n", ptlink_version(), level);

  ptlink_client_free(client);
  ptlink_sim_free(sim);
  ptlink_options_free(options);
  return level == 800 ? EXIT_SUCCESS : EXIT_FAILURE;
}
