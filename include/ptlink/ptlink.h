/* ptlink for C99, and for any language that can call C. Link ptlink_c.
 *
 * Results   A function that returns `int` returns PTLINK_OK, or another status and a message; see
 *           ptlink_last_error. Its outputs come last. If it fails, it sets them to 0, NULL or "",
 *           and leaves an array as it was.
 * Pointers  NULL is PTLINK_BAD_INPUT, except that a `_free` function ignores it. The library keeps
 *           none of the caller's pointers.
 * Handles   Release each one with its `_free` function, once, when no other call is using it.
 *           Handles do not depend on each other, so any order will do.
 * Text      It is UTF-8, also in paths, and ends with a NUL. Text is handed out by copying it to
 *           `buffer`, whose `size` in bytes counts the NUL. It is never cut to fit.
 * Threads   Any thread may make any call, also on a handle that others are using, except for
 *           ptlink_options_set and the `_free` functions. The library never calls back. The child
 *           of a `fork` must leave the parent's handles alone.
 *
 * Later releases may add functions, options, statuses and kinds of change. What is here stays.
 */
#ifndef PTLINK_PTLINK_H
#define PTLINK_PTLINK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Statuses. Those up to 4 are also the exit statuses of the tool. */
enum {
  PTLINK_OK = 0,
  PTLINK_REFUSED = 1,         /* The terminal said no, or holds something that is no value. */
  PTLINK_BAD_INPUT = 2,       /* An argument or option is wrong. Nothing was changed or sent. */
  PTLINK_NO_LINK = 3,         /* No port or no answer. A write may still have run. */
  PTLINK_OUTCOME_UNKNOWN = 4, /* A write may or may not have run. */
  PTLINK_NO_VALUE = 5,        /* The value is not known, or not yet. */
  PTLINK_SHORT_BUFFER = 6,    /* The text does not fit. Call again with a larger buffer. */
  PTLINK_CLOSED = 7,          /* The handle's `_close` function was called. */
  PTLINK_INTERNAL = 8         /* Memory or threads ran out, or ptlink has a bug. */
};

/* A buffer of this size holds any value. A name, unit, port or message can be longer. */
enum { PTLINK_TEXT_SIZE = 512 };

/* The release of the library, as "MAJOR.MINOR.PATCH". Do not free it. */
const char* ptlink_version(void);

/* Why this thread's latest failed call failed; "" if none has. A call that succeeds leaves it as it
 * is. Do not free it. It lasts until another call fails on this thread, or the thread ends. */
const char* ptlink_last_error(void);

/* ---- Options: all that the other handles are made from. Each takes a copy of those it needs. */

typedef struct ptlink_options ptlink_options;

int ptlink_options_new(ptlink_options** options);
void ptlink_options_free(ptlink_options* options);

/* Takes names and values as the tool does, without the dashes: "port" and "COM3", "baud" and
 * "19200", "keep-clock" and "on". "tags" reads the file at once. The error for an unknown name
 * lists the names. */
int ptlink_options_set(ptlink_options* options, const char* name, const char* value);

/* ---- Hmi: runs a whole panel from its tags, on a thread of its own. Only `_next_change`, `_sync`,
 * `_close` and `_free` wait. This is not a safety function. */

typedef struct ptlink_hmi ptlink_hmi;
typedef struct ptlink_change ptlink_change;

/* Needs the options "port", and "tags" or "tag-text". The port need not exist yet. */
int ptlink_hmi_new(const ptlink_options* options, ptlink_hmi** hmi);
/* Gives pending values up to a second, lets go of the buttons and releases the port. Threads that
 * wait on `hmi` wake up. Calling it again does nothing. */
int ptlink_hmi_close(ptlink_hmi* hmi);
/* Closes it first. */
void ptlink_hmi_free(ptlink_hmi* hmi);

/* These set a display, or preset an input. Everywhere, a bit is the number 0 or 1. */
int ptlink_hmi_set_number(ptlink_hmi* hmi, const char* tag, double number);
int ptlink_hmi_set_text(ptlink_hmi* hmi, const char* tag, const char* text);
/* The latest value, the program's or the operator's. PTLINK_NO_VALUE until it is set or read. */
int ptlink_hmi_get_number(ptlink_hmi* hmi, const char* tag, double* number);
int ptlink_hmi_get_text(ptlink_hmi* hmi, const char* tag, char* buffer, size_t size);

/* 1 if the button was pressed, and the terminal has kept proving since that it is down. Everywhere,
 * a tag with the role "stop" is a button. */
int ptlink_hmi_held(ptlink_hmi* hmi, const char* button, int* held);
/* 1 if the terminal answers in RUN mode. At start it is 0 until the tags are in step. */
int ptlink_hmi_online(ptlink_hmi* hmi, int* online);

/* The health of the link. The texts are "link", which is "starting", "up", "down" or "closed", and
 * "link_error". The numbers are "answer_time_ms", "hold_time_ms" and counters such as "timeouts";
 * the error for an unknown name lists them. PTLINK_NO_VALUE before the first error or answer. */
int ptlink_hmi_stat_number(ptlink_hmi* hmi, const char* name, double* number);
int ptlink_hmi_stat_text(ptlink_hmi* hmi, const char* name, char* buffer, size_t size);

/* These need the option "control-area", or on an NS "system-words" and "system-bits". `sound` is
 * "off", "continuous", "short" or "long". */
int ptlink_hmi_set_screen(ptlink_hmi* hmi, int screen);
int ptlink_hmi_get_screen(ptlink_hmi* hmi, int* screen);
int ptlink_hmi_set_buzzer(ptlink_hmi* hmi, const char* sound);

/* Waits until the link is up, the inputs are read and the terminal has confirmed all that was set.
 * After `timeout_ms`, which is 0 or more, it fails with PTLINK_NO_LINK and says why. */
int ptlink_hmi_sync(ptlink_hmi* hmi, int timeout_ms);

/* Takes the oldest change, which the caller frees. If none comes within `timeout_ms`, which is 0 or
 * more, it gives NULL and PTLINK_OK. After `_close` come the last changes, then PTLINK_CLOSED. */
int ptlink_hmi_next_change(ptlink_hmi* hmi, int timeout_ms, ptlink_change** change);

/* The tags, numbered from 0 in the order of their file. `column` is a column of a tag file, such as
 * "name", "type" or "role". Defaults are filled in, and a field that has none is "". */
int ptlink_hmi_tag_count(ptlink_hmi* hmi, size_t* count);
int ptlink_hmi_tag_field(ptlink_hmi* hmi, size_t index, const char* column, char* buffer,
                         size_t size);

/* ---- Change: what an Hmi reports unasked. Skip a kind that you do not know. */

enum {
  PTLINK_CHANGE_TAG = 1,       /* The named button was pressed or released, or the input entered. */
  PTLINK_CHANGE_REJECTED = 2,  /* An entry did not fit the named input, and was put back. */
  PTLINK_CHANGE_SCREEN = 3,    /* The operator went to the screen whose number is the value. */
  PTLINK_CHANGE_LINK = 4,      /* The link is up if the value is 1. Otherwise there is a cause. */
  PTLINK_CHANGE_FAULT = 5,     /* The terminal refuses or alters the named tag, for a cause. */
  PTLINK_CHANGE_LOST = 6,      /* Changes were not taken in time. The latest of each tag follows. */
  PTLINK_CHANGE_LATE = 7,      /* A press of the named button does not count, for a cause. */
  PTLINK_CHANGE_RESTORED = 8,  /* The terminal lost its memory, and the inputs were put back. */
  PTLINK_CHANGE_RECOVERED = 9, /* The fault of the named tag is over. */
  PTLINK_CHANGE_WARNING = 10   /* It works, but badly. The cause says what to change. */
};

void ptlink_change_free(ptlink_change* change);

int ptlink_change_kind(const ptlink_change* change, int* kind);
/* When it happened, in milliseconds since 1970 UTC. */
int ptlink_change_time(const ptlink_change* change, int64_t* time_ms);
/* These give "" if the change has none. The origin, "notified" or "read", is how the Hmi learned of
 * it. A release has a reason if the Hmi let go, and the operator may not have. */
int ptlink_change_name(const ptlink_change* change, char* buffer, size_t size);
int ptlink_change_cause(const ptlink_change* change, char* buffer, size_t size);
int ptlink_change_origin(const ptlink_change* change, char* buffer, size_t size);
int ptlink_change_reason(const ptlink_change* change, char* buffer, size_t size);
/* The names of the inputs that were put back, numbered from 0. */
int ptlink_change_input_count(const ptlink_change* change, size_t* count);
int ptlink_change_input(const ptlink_change* change, size_t index, char* buffer, size_t size);
/* Its value. PTLINK_NO_VALUE if it has none. */
int ptlink_change_number(const ptlink_change* change, double* number);
int ptlink_change_text(const ptlink_change* change, char* buffer, size_t size);
/* 1 if it is a press of `button`. A name that is no button's fails, whatever the change. */
int ptlink_change_pressed(const ptlink_change* change, const char* button, int* pressed);

/* ---- Client: reads and writes plain addresses. Each call waits for the terminal. A long one is
 * split, so a write that fails may have run in part. */

typedef struct ptlink_client ptlink_client;

/* Opens the option "port", which must exist. It sends nothing. */
int ptlink_client_new(const ptlink_options* options, ptlink_client** client);
/* Ends the calls of other threads, and releases the port. Calling it again does nothing. */
int ptlink_client_close(ptlink_client* client);
/* Closes it first. */
void ptlink_client_free(ptlink_client* client);

/* Succeeds if the terminal answers in RUN mode. */
int ptlink_client_ping(ptlink_client* client);

/* Each array has `count` items, at least 1, for the addresses from `first` up. Numerals are coded
 * as the option "numerals" says. A bit is 0 or 1. */
int ptlink_client_read_words(ptlink_client* client, int first, uint16_t* words, size_t count);
int ptlink_client_write_words(ptlink_client* client, int first, const uint16_t* words,
                              size_t count);
int ptlink_client_read_numerals(ptlink_client* client, int first, int64_t* numerals, size_t count);
int ptlink_client_write_numerals(ptlink_client* client, int first, const int64_t* numerals,
                                 size_t count);
int ptlink_client_read_bits(ptlink_client* client, int first, uint8_t* bits, size_t count);
int ptlink_client_write_bits(ptlink_client* client, int first, const uint8_t* bits, size_t count);

/* A string is read without its padding, and written with padding up to the option "length". */
int ptlink_client_read_string(ptlink_client* client, int entry, char* buffer, size_t size);
int ptlink_client_write_string(ptlink_client* client, int entry, const char* text);

/* ---- Sim: a simulated terminal for your tests, on a thread of its own. */

typedef struct ptlink_sim ptlink_sim;

/* Takes the model, the system areas and any tags from the options. It serves on a private
 * pseudo-terminal, or on Windows on a free TCP port of 127.0.0.1. */
int ptlink_sim_new(const ptlink_options* options, ptlink_sim** sim);
void ptlink_sim_free(ptlink_sim* sim);

/* What to set the option "port" to, to reach it. */
int ptlink_sim_port(ptlink_sim* sim, char* buffer, size_t size);

/* The operator. An entry may lie outside the tag's limits. PTLINK_REFUSED if the terminal takes no
 * such input now. */
int ptlink_sim_press(ptlink_sim* sim, const char* button);
int ptlink_sim_release(ptlink_sim* sim, const char* button);
int ptlink_sim_enter_number(ptlink_sim* sim, const char* tag, double number);
int ptlink_sim_enter_text(ptlink_sim* sim, const char* tag, const char* text);
int ptlink_sim_enter_screen(ptlink_sim* sim, int screen);

/* What the operator sees and hears. The buzzer's sounds are those of ptlink_hmi_set_buzzer. */
int ptlink_sim_get_number(ptlink_sim* sim, const char* tag, double* number);
int ptlink_sim_get_text(ptlink_sim* sim, const char* tag, char* buffer, size_t size);
int ptlink_sim_get_screen(ptlink_sim* sim, int* screen);
int ptlink_sim_get_buzzer(ptlink_sim* sim, char* buffer, size_t size);

/* Makes trouble, or ends it. `action` is "menu" or "run", "hang-up" or "come-back", "battery low"
 * or "battery ok", or "power-cycle", which wipes the memory while the battery is low. */
int ptlink_sim_act(ptlink_sim* sim, const char* action);

#ifdef __cplusplus
}
#endif

#endif
