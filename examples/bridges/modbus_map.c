#include "modbus_map.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <modbus.h>

enum { max_addresses = 65536, max_point_size = 50 };

void check(int status) {
  if (status != PTLINK_OK) {
    fprintf(stderr, "modbus_bridge: %s\n", ptlink_last_error());
    exit(status);
  }
}

static void add_point(Table* table, Point point, Format format, int count) {
  static const char* const formats[] = {"link", "bit", "presses", "int", "uint", "float", "text"};
  Point* points = realloc(table->points, (size_t)(table->point_count + 1) * sizeof point);
  if (points == NULL || table->size + count > max_addresses) {
    fprintf(stderr, "modbus_bridge: too many tags\n");
    exit(PTLINK_BAD_INPUT);
  }
  table->points = points;
  point.format = format;
  point.first = table->size;
  point.count = count;
  table->points[table->point_count++] = point;
  table->size += count;
  printf("%-8s %7d %5d  %-7s %5.0f  %-6s  %s\n", format <= format_bit ? "coil" : "register",
         point.first, count, formats[format], point.scale, point.writable ? "rw" : "r", point.name);
}

static int number_field(ptlink_hmi* hmi, size_t index, const char* column) {
  char digits[PTLINK_TEXT_SIZE];
  check(ptlink_hmi_tag_field(hmi, index, column, digits, sizeof digits));
  return atoi(digits);
}

void map_tags(ptlink_hmi* hmi, Table* coils, Table* registers) {
  *coils = *registers = (Table){.hmi = hmi};
  puts("table    address count  format  scale  access  name");
  add_point(coils, (Point){.name = "(link up)", .scale = 1}, format_link, 1);
  size_t count = 0;
  check(ptlink_hmi_tag_count(hmi, &count));
  for (size_t index = 0; index < count; ++index) {
    char type[PTLINK_TEXT_SIZE];
    char role[PTLINK_TEXT_SIZE];
    Point point = {.scale = pow(10, number_field(hmi, index, "decimals"))};
    check(ptlink_hmi_tag_field(hmi, index, "name", point.name, sizeof point.name));
    check(ptlink_hmi_tag_field(hmi, index, "type", type, sizeof type));
    check(ptlink_hmi_tag_field(hmi, index, "role", role, sizeof role));
    point.writable = strcmp(role, "display") == 0 || strcmp(role, "input") == 0;
    if (strcmp(type, "bit") == 0) {
      add_point(coils, point, format_bit, 1);
      if (strcmp(role, "button") == 0 || strcmp(role, "stop") == 0) {
        add_point(registers, point, format_presses, 1);
      }
    } else if (strcmp(type, "text") == 0) {
      add_point(registers, point, format_text, (number_field(hmi, index, "length") + 1) / 2);
    } else if (strcmp(type, "float32") == 0) {
      add_point(registers, point, format_float, 2);
    } else {
      add_point(registers, point, strstr(type, "uint") ? format_uint : format_int,
                strstr(type, "32") ? 2 : 1);
    }
  }
}

static void take_change(Table* registers, const ptlink_change* change) {
  for (int index = 0; index < registers->point_count; ++index) {
    Point* point = &registers->points[index];
    int pressed = 0;
    if (point->format == format_presses) {
      check(ptlink_change_pressed(change, point->name, &pressed));
    }
    point->presses = (uint16_t)(point->presses + pressed);
  }
  int kind = 0;
  char cause[4096];
  check(ptlink_change_kind(change, &kind));
  ptlink_change_cause(change, cause, sizeof cause);  // One that does not fit is left out.
  if (kind == PTLINK_CHANGE_LINK) {
    double up = 0;
    check(ptlink_change_number(change, &up));
    printf("link %s%s\n", up != 0 ? "up" : "down: ", cause);
  } else if (kind == PTLINK_CHANGE_FAULT) {
    printf("fault: %s\n", cause);
  } else if (kind == PTLINK_CHANGE_LATE) {
    printf("a press was not counted: %s\n", cause);
  } else if (kind == PTLINK_CHANGE_RESTORED) {
    printf("restored: %s\n", cause);
  } else if (kind == PTLINK_CHANGE_WARNING) {
    printf("warning: %s\n", cause);
  }
}

void take_changes(Table* registers) {
  while (true) {
    ptlink_change* change = NULL;
    check(ptlink_hmi_next_change(registers->hmi, 0, &change));
    if (change == NULL) {
      return;
    }
    take_change(registers, change);
    ptlink_change_free(change);
  }
}

// ptlink's text is UTF-8. A register holds two characters of Latin-1, the earlier in its high byte.
static void pack_text(const unsigned char* text, uint16_t* cells) {
  for (int place = 0; *text != 0; ++place) {
    int code = *text++;
    if (code >= 0x80) {
      code = code <= 0xC3 ? (code & 0x03) << 6 | (*text & 0x3F) : '?';
    }
    while ((*text & 0xC0) == 0x80) {
      ++text;
    }
    cells[place / 2] |= (uint16_t)(place % 2 == 0 ? code << 8 : code);
  }
}

static void unpack_text(const uint16_t* cells, int count, unsigned char* text) {
  for (int place = 0; place < 2 * count; ++place) {
    const int code = place % 2 == 0 ? cells[place / 2] >> 8 : cells[place / 2] & 0xFF;
    if (code >= 0x80) {
      *text++ = (unsigned char)(0xC0 | code >> 6);
    }
    *text++ = (unsigned char)(code >= 0x80 ? code & 0xBF : code);
  }
  *text = 0;
}

typedef union {
  uint32_t bits;
  float real;
} Number;

// `cells` start as zeros, and stay so for a value that is not known: a failed call gives 0 or "".
static void read_point(ptlink_hmi* hmi, const Point* point, uint16_t* cells) {
  if (point->format == format_link) {
    int online = 0;
    check(ptlink_hmi_online(hmi, &online));
    cells[0] = (uint16_t)online;
  } else if (point->format == format_presses) {
    cells[0] = point->presses;
  } else if (point->format == format_text) {
    char text[PTLINK_TEXT_SIZE];
    ptlink_hmi_get_text(hmi, point->name, text, sizeof text);
    pack_text((const unsigned char*)text, cells);
  } else {
    double value = 0;
    ptlink_hmi_get_number(hmi, point->name, &value);  // For a button: whether it is held.
    Number number = {.real = (float)value};
    if (point->format != format_float) {
      number.bits = (uint32_t)llround(value * point->scale);
    }
    cells[0] = (uint16_t)(number.bits >> 16);
    cells[point->count - 1] = (uint16_t)number.bits;
  }
}

static int write_point(ptlink_hmi* hmi, const Point* point, const uint16_t* cells) {
  if (point->format == format_text) {
    char text[PTLINK_TEXT_SIZE];
    unpack_text(cells, point->count, (unsigned char*)text);
    return ptlink_hmi_set_text(hmi, point->name, text);
  }
  const Number number = {point->count == 1 ? cells[0] : (uint32_t)cells[0] << 16 | cells[1]};
  double value = number.bits;
  if (point->format == format_float) {
    value = number.real;
  } else if (point->format == format_int) {
    value = point->count == 1 ? (int16_t)number.bits : (int32_t)number.bits;
  }
  return ptlink_hmi_set_number(hmi, point->name, value / point->scale);
}

static const Point* point_at(const Table* table, int address) {
  const Point* point = table->points;
  while (point->first + point->count <= address) {
    ++point;
  }
  return point;
}

void read_table(const Table* table, int first, int count, uint16_t* cells) {
  const Point* last = point_at(table, first + count - 1);
  int address = first;
  for (const Point* point = point_at(table, first); point <= last; ++point) {
    uint16_t whole[max_point_size] = {0};
    read_point(table->hmi, point, whole);
    for (; address < point->first + point->count && address < first + count; ++address) {
      cells[address - first] = whole[address - point->first];
    }
  }
}

int write_table(const Table* table, int first, int count, const uint16_t* cells) {
  const Point* start = point_at(table, first);
  const Point* last = point_at(table, first + count - 1);
  // Half of a new number beside half of the old one must never reach the panel.
  bool allowed = start->first == first && last->first + last->count == first + count;
  for (const Point* point = start; point <= last; ++point) {
    allowed = allowed && point->writable;
  }
  if (!allowed) {
    return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;
  }
  // A PLC writes the same block in every cycle, and one bad value must not freeze the others.
  int exception = 0;
  for (const Point* point = start; point <= last; ++point) {
    if (write_point(table->hmi, point, cells + (point->first - first)) != PTLINK_OK) {
      printf("refused: %s\n", ptlink_last_error());
      exception = MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
    }
  }
  return exception;
}
