// Serves a panel's tags over Modbus TCP, for a PLC or a SCADA system. See docs/bridges.md.

#define _POSIX_C_SOURCE 200809L  // NOLINT(bugprone-reserved-identifier)

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <modbus.h>

#include "modbus_map.h"

enum { max_masters = 16 };

typedef struct {
  modbus_t* modbus;
  modbus_mapping_t* mapping;  // What libmodbus builds its replies from.
  Table coils;
  Table registers;
  struct pollfd sockets[1 + max_masters];  // The listener, then the masters; -1 if free.
  uint64_t last_heard[1 + max_masters];
  uint64_t turn;
} Bridge;

static volatile sig_atomic_t stopping = 0;

static void stop(int signal_number) {
  stopping = signal_number;
}

static void usage(void) {
  fprintf(stderr,
          "usage: modbus_bridge --port PORT --tags FILE [--listen [IP:]PORT] [--NAME VALUE]...\n"
          "NAME is an option of the ptlink tool, such as baud or model.\n");
  exit(PTLINK_BAD_INPUT);
}

// `request` starts with its function code. Returns 0 or a Modbus exception.
static int read_request(Bridge* bridge, const uint8_t* request, bool bits) {
  const Table* table = bits ? &bridge->coils : &bridge->registers;
  const int first = MODBUS_GET_INT16_FROM_INT8(request, 1);
  const int count = MODBUS_GET_INT16_FROM_INT8(request, 3);
  if (count < 1 || count > (bits ? MODBUS_MAX_READ_BITS : MODBUS_MAX_READ_REGISTERS)) {
    return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
  }
  if (first + count > table->size) {
    return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
  }
  uint16_t cells[MODBUS_MAX_READ_BITS];
  read_table(table, first, count, bits ? cells : bridge->mapping->tab_registers + first);
  for (int index = 0; bits && index < count; ++index) {
    bridge->mapping->tab_bits[first + index] = (uint8_t)cells[index];
  }
  return 0;
}

// libmodbus would confirm a write before the tag has judged its value, so it is decoded here.
static int write_request(Bridge* bridge, const uint8_t* request, bool bits, bool single) {
  const Table* table = bits ? &bridge->coils : &bridge->registers;
  const int first = MODBUS_GET_INT16_FROM_INT8(request, 1);
  const int field = MODBUS_GET_INT16_FROM_INT8(request, 3);  // The value, or else the count.
  const int count = single ? 1 : field;
  const uint8_t* data = request + (single ? 3 : 6);
  const int most = bits ? MODBUS_MAX_WRITE_BITS : MODBUS_MAX_WRITE_REGISTERS;
  const int bytes = bits ? (count + 7) / 8 : 2 * count;
  const bool sound = single ? !bits || field == 0 || field == 0xFF00 : request[5] == bytes;
  if (!sound || count < 1 || count > most) {
    return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
  }
  if (first + count > table->size) {
    return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
  }
  uint16_t cells[MODBUS_MAX_WRITE_BITS];
  for (size_t index = 0; index < (size_t)count; ++index) {
    cells[index] = (uint16_t)(bits ? data[index / 8] >> index % 8 & 1
                                   : MODBUS_GET_INT16_FROM_INT8(data, 2 * index));
  }
  return write_table(table, first, count, cells);
}

static int carry_out(Bridge* bridge, const uint8_t* request) {
  switch (request[0]) {
    case MODBUS_FC_READ_COILS:
      return read_request(bridge, request, true);
    case MODBUS_FC_READ_HOLDING_REGISTERS:
      return read_request(bridge, request, false);
    case MODBUS_FC_WRITE_SINGLE_COIL:
      return write_request(bridge, request, true, true);
    case MODBUS_FC_WRITE_MULTIPLE_COILS:
      return write_request(bridge, request, true, false);
    case MODBUS_FC_WRITE_SINGLE_REGISTER:
      return write_request(bridge, request, false, true);
    case MODBUS_FC_WRITE_MULTIPLE_REGISTERS:
      return write_request(bridge, request, false, false);
    default:
      modbus_flush(bridge->modbus);  // libmodbus may not know where such a request ends.
      return MODBUS_EXCEPTION_ILLEGAL_FUNCTION;
  }
}

// Returns false if the master has gone, is too slow, or speaks something else.
static bool answer(Bridge* bridge, int master) {
  uint8_t frame[MODBUS_TCP_MAX_ADU_LENGTH];
  modbus_set_socket(bridge->modbus, master);
  const int length = modbus_receive(bridge->modbus, frame);
  if (length <= 0 || MODBUS_GET_INT16_FROM_INT8(frame, 2) != 0) {  // Modbus is protocol 0.
    return false;
  }
  take_changes(&bridge->registers);
  const int exception = carry_out(bridge, frame + modbus_get_header_length(bridge->modbus));
  return (exception != 0 ? modbus_reply_exception(bridge->modbus, frame, (unsigned)exception)
                         : modbus_reply(bridge->modbus, frame, length, bridge->mapping)) >= 0;
}

static void drop(Bridge* bridge, int slot) {
  if (bridge->sockets[slot].fd >= 0) {
    close(bridge->sockets[slot].fd);
  }
  bridge->sockets[slot].fd = -1;
  bridge->last_heard[slot] = 0;
}

// A PLC that lost power never hangs up, so a newcomer may take the place of the longest silent.
static void admit(Bridge* bridge) {
  const int master = accept(bridge->sockets[0].fd, NULL, NULL);
  if (master < 0) {
    return;
  }
  fcntl(master, F_SETFL, O_NONBLOCK);  // One that takes no replies must not hold up the others.
  int slot = 1;
  for (int other = 2; other <= max_masters; ++other) {
    slot = bridge->last_heard[other] < bridge->last_heard[slot] ? other : slot;
  }
  drop(bridge, slot);
  bridge->sockets[slot].fd = master;
  bridge->last_heard[slot] = ++bridge->turn;
}

static void serve(Bridge* bridge) {
  while (!stopping) {
    take_changes(&bridge->registers);
    if (poll(bridge->sockets, 1 + max_masters, 100) <= 0) {
      continue;
    }
    for (int slot = 1; slot <= max_masters; ++slot) {
      if (bridge->sockets[slot].revents != 0) {
        bridge->last_heard[slot] = ++bridge->turn;
        if (!answer(bridge, bridge->sockets[slot].fd)) {
          drop(bridge, slot);
        }
      }
    }
    if (bridge->sockets[0].revents != 0) {
      admit(bridge);
    }
  }
}

// `where` is "1502" or "0.0.0.0:502". Modbus has no authentication, so the default is loopback.
static void start_listening(Bridge* bridge, const char* where) {
  const char* colon = strrchr(where, ':');
  const char* digits = colon != NULL ? colon + 1 : where;
  char* ip = colon != NULL ? strndup(where, (size_t)(colon - where)) : strdup("127.0.0.1");
  char* end = NULL;
  const long port = strtol(digits, &end, 10);
  if (ip == NULL || *ip == '\0' || end == digits || *end != '\0' || port < 0 || port > UINT16_MAX) {
    usage();
  }
  bridge->modbus = modbus_new_tcp_pi(ip, digits);
  const int listener = modbus_tcp_pi_listen(bridge->modbus, max_masters);
  // One deadline for a whole request, since the other masters wait meanwhile.
  modbus_set_indication_timeout(bridge->modbus, 0, 500000);
  modbus_set_byte_timeout(bridge->modbus, 0, 0);
  struct sockaddr_in bound;  // With IPv6 too, the port is at this place.
  socklen_t size = sizeof bound;
  if (listener < 0 || getsockname(listener, (struct sockaddr*)&bound, &size) != 0) {
    fprintf(stderr, "modbus_bridge: cannot listen on %s: %s\n", where, modbus_strerror(errno));
    exit(PTLINK_NO_LINK);
  }
  fcntl(listener, F_SETFL, O_NONBLOCK);
  for (int slot = 0; slot <= max_masters; ++slot) {
    bridge->sockets[slot] = (struct pollfd){.fd = slot == 0 ? listener : -1, .events = POLLIN};
  }
  printf("listening on %s:%d\n", ip, ntohs(bound.sin_port));
  free(ip);
}

int main(int argc, char** argv) {
  const char* where = "1502";
  ptlink_options* options = NULL;
  check(ptlink_options_new(&options));
  for (int index = 1; index < argc; index += 2) {
    if (strncmp(argv[index], "--", 2) != 0 || index + 1 == argc) {
      usage();
    }
    if (strcmp(argv[index], "--listen") == 0) {
      where = argv[index + 1];
    } else {
      check(ptlink_options_set(options, argv[index] + 2, argv[index + 1]));
    }
  }
  if (argc == 1) {
    usage();
  }

  // A program that is killed in the middle of a frame can halt the terminal.
  const struct sigaction orderly_end = {.sa_handler = stop};
  sigaction(SIGINT, &orderly_end, NULL);
  sigaction(SIGTERM, &orderly_end, NULL);
  signal(SIGPIPE, SIG_IGN);
  setvbuf(stdout, NULL, _IOLBF, 0);

  static Bridge bridge;
  start_listening(&bridge, where);
  ptlink_hmi* hmi = NULL;
  check(ptlink_hmi_new(options, &hmi));
  ptlink_options_free(options);
  map_tags(hmi, &bridge.coils, &bridge.registers);
  bridge.mapping = modbus_mapping_new(bridge.coils.size, 0, bridge.registers.size, 0);
  if (bridge.mapping != NULL) {
    serve(&bridge);
  }
  ptlink_hmi_free(hmi);
  return stopping ? EXIT_SUCCESS : PTLINK_INTERNAL;
}
