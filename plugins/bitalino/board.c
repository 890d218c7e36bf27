/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "bitalino/board.h"

#include <glib/gi18n-lib.h>

#include "bitalino/module.h"
#include "common/messages.h"

/* The board has no queue for commands. */
#define COMMAND_PAUSE_S 0.1
#define VERSION_TIMEOUT_S 5.0
#define STATE_TIMEOUT_S 0.5
#define MOST_KEPT 4096
#define EMPTY_BATTERY_V 3.4
#define FULL_BATTERY_V 4.2
#define REVOLUTION_OUTPUTS 2
#define LEGACY_OUTPUTS 4

static EntLink *
open_le (EntDevice *device, GError **error)
{
  g_autoptr (EntLink) link = ent_device_open_ble (device, error);

  if (!link)
    return NULL;
  /* The maker's client does this first. Not every board may offer it. */
  ent_ble_subscribe (link, BITALINO_COMMANDS, NULL);
  if (!ent_ble_open_pipe (link, BITALINO_COMMANDS, BITALINO_FRAMES, error))
    return NULL;
  return g_steal_pointer (&link);
}

static EntLink *
open_link (EntDevice *device, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);

  if (!ent_settings_has (settings, "path") && !ent_settings_has (settings, "address")) {
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("Set “path” to the board's serial port, or “address” to its Bluetooth address."));
    return NULL;
  }
  switch (bitalino_chosen_link (settings)) {
  case BITALINO_SERIAL:
    return ent_device_open_serial (device, BITALINO_BAUD, NULL, error);
  case BITALINO_CLASSIC:
    return ent_device_open_classic (device, BITALINO_PIN, error);
  default:
    return open_le (device, error);
  }
}

/* Adds one read to `heard`, which keeps only the latest bytes. */
static gboolean
listen_once (BitalinoBoard *board, double deadline, GByteArray *heard, GError **error)
{
  guint8 bytes[MOST_KEPT / 2];
  gssize size = ent_link_read (board->link, bytes, sizeof bytes, fmax (0, deadline - ent_now ()),
                               NULL, error);

  if (size < 0)
    return FALSE;
  g_byte_array_append (heard, bytes, size);
  if (heard->len > MOST_KEPT)
    g_byte_array_remove_range (heard, 0, heard->len - MOST_KEPT);
  return TRUE;
}

/* Whatever comes before an idle board's command is no answer to it, and is thrown away. */
static gboolean
pause_and_send (BitalinoBoard *board, guint8 command, GError **error)
{
  g_autoptr (GByteArray) heard = g_byte_array_new ();
  double deadline = ent_now () + COMMAND_PAUSE_S;

  while (ent_now () < deadline)
    if (!listen_once (board, deadline, heard, error))
      return FALSE;
  return ent_link_write (board->link, &command, 1, error);
}

static gboolean
fail_for_version (const BitalinoBoard *board, const GByteArray *heard, GError **error)
{
  g_autofree char *quoted = quote_bytes (heard->data, heard->len);

  if (heard->len == 0)
    return ent_fail (
        error, ENT_ERROR_PROTOCOL,
        _ ("%s does not answer. Check that it is a BITalino, switched on and charged."),
        ent_link_peer (board->link));
  return ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("%s answers “%s”, not with a BITalino's version. Check that it is the right "
                      "device, or switch it off and on."),
                   ent_link_peer (board->link), quoted);
}

/* The answer also marks the end of the frames that a streaming board still had to send. */
static gboolean
ask_version (BitalinoBoard *board, GError **error)
{
  g_autoptr (GByteArray) heard = g_byte_array_new ();
  double deadline = ent_now () + VERSION_TIMEOUT_S;

  if (!pause_and_send (board, BITALINO_ASK_VERSION, error))
    return FALSE;
  while (!bitalino_version_find (heard->data, heard->len, &board->version)) {
    if (ent_now () >= deadline)
      return fail_for_version (board, heard, error);
    if (!listen_once (board, deadline, heard, error))
      return FALSE;
  }
  ent_device_describe (board->device, "firmware", board->version.text);
  return TRUE;
}

static void
take_state (BitalinoBoard *board, const BitalinoState *state)
{
  double volts = state->battery * BITALINO_BATTERY_V_PER_CODE;
  double charge = (volts - EMPTY_BATTERY_V) / (FULL_BATTERY_V - EMPTY_BATTERY_V);
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  ent_device_describe (board->device, "battery_v",
                       g_ascii_formatd (text, sizeof text, "%.2f", volts));
  ent_device_battery (board->device, 100 * CLAMP (charge, 0, 1));
  board->outputs = (state->digital >> 1 & 1) | (state->digital & 1) << 1;
}

/* Recording does not need the state, so only a broken link is a failure. */
static gboolean
ask_state (BitalinoBoard *board, GError **error)
{
  g_autoptr (GByteArray) heard = g_byte_array_new ();
  gsize size = board->version.state_size;
  BitalinoState state;

  if (!pause_and_send (board, BITALINO_ASK_STATE, error))
    return FALSE;
  for (double deadline = ent_now () + STATE_TIMEOUT_S; heard->len < size && ent_now () < deadline;)
    if (!listen_once (board, deadline, heard, error))
      return FALSE;
  if (heard->len >= size && bitalino_state_read (heard->data, size, &state))
    take_state (board, &state);
  else
    ent_device_log (board->device, _ ("The board did not tell its state: its battery is unknown."));
  return TRUE;
}

gboolean
bitalino_board_open (BitalinoBoard *board, EntDevice *device, GError **error)
{
  *board = (BitalinoBoard){ device, open_link (device, error) };
  if (!board->link)
    return FALSE;
  ent_device_status (device, _ ("Waiting for the BITalino at %s to answer."),
                     ent_link_peer (board->link));
  return pause_and_send (board, BITALINO_STOP, error) && ask_version (board, error) &&
         (board->version.state_size == 0 || ask_state (board, error));
}

gboolean
bitalino_board_start (BitalinoBoard *board, guint rate, guint ports, GError **error)
{
  board->streaming = pause_and_send (board, bitalino_rate_command (rate), error) &&
                     pause_and_send (board, bitalino_start_command (ports), error);
  return board->streaming;
}

gboolean
bitalino_board_obey (BitalinoBoard *board, GError **error)
{
  guint n_outputs = board->version.legacy ? LEGACY_OUTPUTS : REVOLUTION_OUTPUTS;
  const char *argument;
  const char *command = ent_device_next_command (board->device, &argument);
  guint64 number;

  if (!command)
    return TRUE;
  if (!argument || !g_ascii_string_to_unsigned (argument + (g_ascii_toupper (*argument) == 'O'), 10,
                                                1, n_outputs, &number, NULL)) {
    ent_device_warn (board->device, _ ("There is no output “%s”. Give a number from 1 to %u."),
                     argument ? argument : "", n_outputs);
    return TRUE;
  }

  guint bit = 1U << (number - 1);
  board->outputs = g_str_equal (command, "high") ? board->outputs | bit : board->outputs & ~bit;

  guint8 byte = bitalino_outputs_command (board->outputs, board->version.legacy);
  return ent_link_write (board->link, &byte, 1, error);
}

void
bitalino_board_close (BitalinoBoard *board)
{
  if (board->streaming)
    ent_link_write (board->link, &(guint8){ BITALINO_STOP }, 1, NULL);
  g_clear_pointer (&board->link, ent_link_close);
}
