/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>
#include <math.h>

#include "common/messages.h"
#include "trigno/module.h"
#include "trigno/port.h"
#include "trigno/survey.h"

/* For the server to take up the data connections, so that both get the first frame. */
#define PAUSE_BEFORE_START_S 0.1
/* A base takes about 2 s to start. */
#define FIRST_DATA_TIMEOUT_S 8.0
/* Connecting afresh would throw away what a stalled network still holds, so be patient. */
#define SILENCE_TIMEOUT_S 30.0
#define WAKE_EVERY_S 0.25
/* For the rows that are still under way on one port when another has closed. */
#define LAST_ROWS_S 0.2
/* Limits on counting the rate, whatever the ports do. */
#define LONGEST_COUNT_S 10.0
#define MOST_HELD_BYTES (16 << 20)

typedef struct {
  EntDevice *device;
  TrignoCommands *commands;
  TrignoSurvey survey;
  TrignoFamily family;
  TrignoPort *ports[TRIGNO_N_KINDS]; /* one that is not needed may be NULL */
  double started;
  double first_data; /* or 0 */
  char *refusal;     /* of START */
  gboolean declared;
  double last_warning;
} Rig;

static void
close_ports (Rig *rig)
{
  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
    g_clear_pointer (&rig->ports[kind], trigno_port_close);
}

/* Opens a port that is not recorded too, because its rows help to count the other's rate. */
static gboolean
open_family (Rig *rig, TrignoFamily family, GError **error)
{
  rig->family = family;
  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
    gboolean needed = rig->survey.n_chosen[kind] > 0;

    rig->ports[kind] = trigno_port_open (rig->device, family, kind, needed ? error : NULL);
    if (needed && !rig->ports[kind]) {
      close_ports (rig);
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
open_ports (Rig *rig, GError **error)
{
  const char *choice = ent_settings_text (ent_device_settings (rig->device), "ports");
  TrignoFamily best = trigno_best_family (&rig->survey);
  g_autoptr (GError) cause = NULL;

  if (!g_str_equal (choice, "auto"))
    return open_family (rig, g_str_equal (choice, "legacy") ? TRIGNO_LEGACY : TRIGNO_AVANTI, error);
  if (open_family (rig, best, &cause) ||
      open_family (rig, best == TRIGNO_LEGACY ? TRIGNO_AVANTI : TRIGNO_LEGACY, NULL))
    return TRUE;
  g_propagate_error (error, g_steal_pointer (&cause));
  return FALSE;
}

static gboolean
count_rates (const Rig *rig, guint per_frame[TRIGNO_N_KINDS])
{
  TrignoCount counts[TRIGNO_N_KINDS] = { 0 };
  gboolean must_decide = ent_now () - rig->first_data > LONGEST_COUNT_S;

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
    const TrignoPort *port = rig->ports[kind];

    counts[kind].expected = trigno_expected_rows (&rig->survey, rig->family, kind);
    if (port) {
      counts[kind].reads = (const TrignoRead *) port->reads->data;
      counts[kind].n_reads = port->reads->len;
      must_decide |= port->held->len > MOST_HELD_BYTES;
    }
  }
  return trigno_count_rates (counts, rig->survey.frame, per_frame) || must_decide;
}

static gsize
inspect_ports (const Rig *rig, gboolean big_endian, guint *live)
{
  gsize n_absurd = 0;

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
    if (rig->ports[kind])
      n_absurd += trigno_port_inspect (rig->ports[kind], big_endian, live);
  return n_absurd;
}

static gboolean
is_big_endian (const Rig *rig)
{
  int choice = trigno_answer_flag (ent_settings_text (ent_device_settings (rig->device), "endian"),
                                   "big", "little");
  guint live = 0;

  if (choice != TRIGNO_UNKNOWN)
    return choice;
  if (rig->survey.big_endian != TRIGNO_UNKNOWN)
    return rig->survey.big_endian;
  return inspect_ports (rig, FALSE, &live) > 0 && inspect_ports (rig, TRUE, &live) == 0;
}

static void
place_sensors (Rig *rig, TrignoPort *port, int base)
{
  for (guint i = 0; i < rig->survey.n_chosen[port->kind]; i++) {
    guint sensor = rig->survey.chosen[port->kind][i];
    int slot = trigno_slot (&rig->survey, sensor, base);

    if (slot < 0 || slot >= TRIGNO_N_SLOTS) {
      ent_device_warn (
          rig->device,
          _ ("Sensor %u is not recorded, because the server places it outside the data. "
             "Pair it again in the Trigno Control Utility."),
          sensor + 1);
      continue;
    }
    port->sensors[port->n_sensors] = sensor + 1;
    port->slots[port->n_sensors++] = slot;
  }
}

static void
open_stream (Rig *rig, TrignoPort *port, double fastest_rate)
{
  gboolean is_emg = port->kind == TRIGNO_EMG;
  EntChannelSpec channels[3 * TRIGNO_N_SLOTS];
  char names[G_N_ELEMENTS (channels)][sizeof "acc16_x"];
  EntStreamSpec stream = {
    .name = is_emg ? "emg" : "acc",
    .channels = channels,
    .timing = ENT_TIMING_CLOCKED,
    .rate = port->rate,
    /* A frame leaves with the last row of its fastest port. */
    .hold = 1 / port->rate - 1 / fastest_rate,
  };

  for (guint i = 0; i < port->n_sensors; i++) {
    double range = trigno_sensor_range (&rig->survey.sensors[port->sensors[i] - 1], port->kind);

    for (guint axis = 0; axis < trigno_n_axes (port->kind); axis++) {
      char *name = names[stream.n_channels];

      g_snprintf (name, sizeof names[0], is_emg ? "emg%u" : "acc%u_%c", port->sensors[i],
                  "xyz"[axis]);
      channels[stream.n_channels++] = (EntChannelSpec){
        name, is_emg ? "mV" : "g", is_emg ? ENT_KIND_EMG : ENT_KIND_ACCELERATION, -range, range,
      };
    }
  }
  port->outlet = ent_device_open_stream (rig->device, &stream);
}

static void
declare_streams (Rig *rig, const guint per_frame[TRIGNO_N_KINDS])
{
  gboolean big_endian = is_big_endian (rig);
  double fastest = MAX (per_frame[TRIGNO_EMG], per_frame[TRIGNO_AUX]) / rig->survey.frame;
  guint live = 0;

  inspect_ports (rig, big_endian, &live);
  ent_device_identify (rig->device, rig->commands->link);
  ent_device_describe (rig->device, "ports", rig->family == TRIGNO_LEGACY ? "legacy" : "avanti");
  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
    TrignoPort *port = rig->ports[kind];

    if (!port)
      continue;
    port->big_endian = big_endian;
    /* Rounded, so that 27 rows in 13.5 ms are 2000 Hz exactly. */
    port->rate = round (per_frame[kind] / rig->survey.frame * 1e9) / 1e9;
    place_sensors (rig, port, trigno_index_base (&rig->survey, live));
    if (port->n_sensors > 0)
      open_stream (rig, port, round (fastest * 1e9) / 1e9);
  }
  rig->declared = TRUE;
}

/* Nothing is declared until the rates are counted, or the connection is `ending`. */
static gboolean
deliver (Rig *rig, gboolean ending, GError **error)
{
  gboolean sound = TRUE;

  if (!rig->declared) {
    guint per_frame[TRIGNO_N_KINDS];

    if (rig->first_data == 0 || (!count_rates (rig, per_frame) && !ending))
      return TRUE;
    declare_streams (rig, per_frame);
  }
  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
    if (rig->ports[kind] && !trigno_port_deliver (rig->ports[kind], sound ? error : NULL))
      sound = FALSE;
  return sound;
}

static gssize
read_port (Rig *rig, TrignoKind kind, double timeout, GError **error)
{
  gssize size = rig->ports[kind] ? trigno_port_read (rig->ports[kind], timeout, error) : 0;

  if (size > 0 && rig->first_data == 0)
    rig->first_data = rig->ports[kind]->last_arrival;
  return size;
}

static gboolean
read_ports (Rig *rig, GError **error)
{
  EntLink *links[1 + TRIGNO_N_KINDS] = { rig->commands->link };
  gsize n_links = 1;

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
    if (rig->ports[kind])
      links[n_links++] = rig->ports[kind]->link;
  if (!ent_link_wait (links, n_links, WAKE_EVERY_S, error))
    return FALSE;

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
    gboolean needed = rig->survey.n_chosen[kind] > 0;

    if (read_port (rig, kind, 0, needed ? error : NULL) >= 0)
      continue;
    if (needed)
      return FALSE;
    if (!g_cancellable_is_cancelled (ent_device_cancellable (rig->device)))
      g_clear_pointer (&rig->ports[kind], trigno_port_close);
  }
  return TRUE;
}

/* Some servers refuse START, or never answer it, and stream all the same. */
static gboolean
read_news (Rig *rig, GError **error)
{
  const char *peer = ent_link_peer (rig->commands->link);
  double give_up = ent_now () + WAKE_EVERY_S;

  while (ent_now () < give_up) {
    g_autofree char *line = trigno_next_line (rig->commands, 0);
    TrignoLine meaning;

    if (!line)
      break;
    meaning = trigno_classify (line);
    if (meaning == TRIGNO_LINE_STOPPED)
      return ent_fail (error, ENT_ERROR_FAILED,
                       _ ("The stop trigger has stopped the Trigno at %s. To record through it, "
                          "switch that trigger off in the Trigno Control Utility."),
                       peer);
    if (meaning == TRIGNO_LINE_REFUSAL && !rig->refusal)
      rig->refusal = quote_bytes (line, strlen (line));
    if (meaning == TRIGNO_LINE_GARBAGE && is_time_to_warn (&rig->last_warning))
      ent_device_warn (rig->device, _ ("%s sent garbage on the command port. It was ignored."),
                       peer);
  }
  return trigno_commands_check (rig->commands, error);
}

static gboolean
check_silence (const Rig *rig, GError **error)
{
  if (rig->first_data == 0 && rig->survey.awaits_trigger)
    return TRUE;
  if (rig->first_data == 0 && rig->refusal && ent_now () - rig->started > FIRST_DATA_TIMEOUT_S / 2)
    return ent_fail (error, ENT_ERROR_FAILED,
                     _ ("The Trigno at %s refused to start (“%s”). Close any other program that is "
                        "connected to it."),
                     ent_link_peer (rig->commands->link), rig->refusal);

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
    const TrignoPort *port = rig->ports[kind];
    double timeout = rig->first_data == 0 ? FIRST_DATA_TIMEOUT_S : SILENCE_TIMEOUT_S;

    if (rig->survey.n_chosen[kind] > 0 &&
        ent_now () - fmax (port->last_arrival, fmax (rig->started, rig->first_data)) > timeout)
      return ent_fail (error, ENT_ERROR_FAILED,
                       _ ("%s has sent no samples for %.0f s. Check the base station, or try the "
                          "other “ports”."),
                       ent_link_peer (port->link), timeout);
  }
  return TRUE;
}

/* Keeps what had arrived, however the connection ends. Garbage among it is the truer cause. */
static void
finish (Rig *rig, GError **cause)
{
  double deadline = ent_now () + LAST_ROWS_S;
  g_autoptr (GError) garbage = NULL;
  gboolean more = TRUE;

  while (more) {
    double left = deadline - ent_now ();

    more = FALSE;
    for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
      more |= read_port (rig, kind, 0, NULL) > 0;
    for (TrignoKind kind = 0; !more && kind < TRIGNO_N_KINDS && left > 0; kind++)
      more |= read_port (rig, kind, left / 10, NULL) > 0;
    more &= left > -LAST_ROWS_S;
  }
  if (deliver (rig, TRUE, &garbage))
    return;
  if (g_error_matches (*cause, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    ent_device_warn (rig->device, "%s", garbage->message);
  } else {
    g_clear_error (cause);
    *cause = g_steal_pointer (&garbage);
  }
}

static void
record (Rig *rig, GError **error)
{
  GError *cause = NULL;

  ent_sleep_until (ent_now () + PAUSE_BEFORE_START_S, ent_device_cancellable (rig->device));
  trigno_send (rig->commands, "START");
  rig->started = ent_now ();
  ent_device_status (rig->device,
                     rig->survey.awaits_trigger
                         ? _ ("The Trigno at %s waits for its start trigger.")
                         : _ ("Waiting for samples from the Trigno at %s."),
                     ent_link_peer (rig->commands->link));

  while (read_ports (rig, &cause) && deliver (rig, FALSE, &cause) && read_news (rig, &cause))
    if (!check_silence (rig, &cause))
      break;
  finish (rig, &cause);
  g_propagate_error (error, cause);
}

gboolean
trigno_run (EntDevice *device, GError **error)
{
  Rig rig = { device, trigno_commands_open (device, error) };

  if (!rig.commands)
    return FALSE;
  if (trigno_survey (&rig.survey, device, rig.commands, error) && open_ports (&rig, error))
    record (&rig, error);
  trigno_commands_close (rig.commands);
  close_ports (&rig);
  g_free (rig.refusal);
  return FALSE;
}
