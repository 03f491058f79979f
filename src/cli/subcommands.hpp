#pragma once

// Each family of subcommands declares itself through one of these.

#include "cli/core/command.hpp"

namespace ptlink::cli {

/// These work on tags.
void add_get_command(Command& root);
void add_set_command(Command& root);
void add_serve_command(Command& root);

void add_read_command(Command& root);

/// write, fill and clear.
void add_table_commands(Command& root);

/// ping, comment and transmit-mode.
void add_control_commands(Command& root);

void add_watch_command(Command& root);

/// screen, buzzer, window, clock and status.
void add_panel_commands(Command& root);

/// dump and load.
void add_dump_commands(Command& root);

void add_ports_command(Command& root);

void add_doctor_command(Command& root);

void add_decode_command(Command& root);

void add_sim_command(Command& root);

/// k7, and all below it.
void add_k7_commands(Command& root);

/// backup, restore and history.
void add_backup_command(Command& root);
void add_restore_command(Command& root);
void add_history_command(Command& root);

}  // namespace ptlink::cli
