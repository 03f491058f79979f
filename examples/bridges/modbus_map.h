// A panel's tags as Modbus coils and holding registers. It knows nothing of the network.

#ifndef MODBUS_MAP_H
#define MODBUS_MAP_H

#include <stdbool.h>

#include <ptlink/ptlink.h>

typedef enum {
  format_link,
  format_bit,
  format_presses,
  format_int,
  format_uint,
  format_float,
  format_text
} Format;

// What stands at some adjacent addresses.
typedef struct {
  char name[PTLINK_TEXT_SIZE];
  Format format;
  bool writable;
  int first;
  int count;
  double scale;  // 10 for a number with one decimal.
  uint16_t presses;
} Point;

typedef struct {
  ptlink_hmi* hmi;
  Point* points;
  int point_count;
  int size;  // Its addresses run from 0 without a gap.
} Table;

// Lays the tags out in the order of their file, and prints the map. Exits if that fails.
void map_tags(ptlink_hmi* hmi, Table* coils, Table* registers);

// Counts the presses that are waiting, and prints what became of the link and the terminal.
void take_changes(Table* registers);

// The addresses lie within the table, and a coil is 0 or 1. A write returns 0 or a Modbus
// exception.
void read_table(const Table* table, int first, int count, uint16_t* cells);
int write_table(const Table* table, int first, int count, const uint16_t* cells);

// Exits with ptlink's message unless `status` is PTLINK_OK.
void check(int status);

#endif
