/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "chest-simulator/drives.h"
#include "chest-simulator/module.h"

#define BITS_PER_BYTE 10.0
#define DONE "OK"

/* Positions are in increments. */
typedef struct {
  gboolean answers;
  gboolean enabled;
  gboolean limited;
  int lowest;
  int highest;
  int loaded;
  ChestProfile profile;

  /* The latest move. */
  int from;
  int to;
  double start;
} Drive;

typedef struct {
  EntSimulator *simulator;
  Drives line;
  double byte_time;
  Drive *drives; /* they keep their state when the cable is pulled */
} Bench;

static int
position_at (const Bench *bench, const Drive *drive, double time)
{
  double scale = bench->line.mm_per_increment;
  double way = (double) drive->to - drive->from;

  if (way == 0)
    return drive->from;

  double travel = chest_profile_travel (&drive->profile, fabs (way) * scale, time - drive->start);
  return drive->from + (int) round (copysign (travel / scale, way));
}

static void
halt (const Bench *bench, Drive *drive, double time)
{
  drive->from = drive->to = position_at (bench, drive, time);
  drive->start = time;
}

static const char *
set_value (Drive *drive, const char *verb, int value)
{
  gboolean is_speed = g_str_equal (verb, "SP");

  if (is_speed || g_str_equal (verb, "AC") || g_str_equal (verb, "DEC")) {
    if (value < 1)
      return "Invalid parameter";
    *(is_speed ? &drive->profile.speed : &drive->profile.acceleration) = value;
  } else if (g_str_equal (verb, "LA")) {
    drive->loaded = value;
  } else if (g_str_equal (verb, "LL")) {
    *(value < 0 ? &drive->lowest : &drive->highest) = value;
  } else if (g_str_equal (verb, "APL")) {
    drive->limited = value != 0;
  } else if (g_str_equal (verb, "ANSW")) {
    drive->answers = value == 2;
  } else {
    return "Unknown command";
  }
  return DONE;
}

static const char *
act (const Bench *bench, Drive *drive, const char *verb, double time)
{
  if (g_str_equal (verb, "EN")) {
    drive->enabled = TRUE;
  } else if (g_str_equal (verb, "DI")) {
    drive->enabled = FALSE;
    halt (bench, drive, time);
  } else if (!g_str_equal (verb, "M")) {
    return "Unknown command";
  } else if (drive->enabled && drive->profile.speed > 0 && drive->profile.acceleration > 0) {
    halt (bench, drive, time);
    drive->to =
        drive->limited ? CLAMP (drive->loaded, drive->lowest, drive->highest) : drive->loaded;
  } else {
    return "Command not available";
  }
  return DONE;
}

/* Returns the answer, or NULL if there is none. */
static char *
obey (const Bench *bench, const char *text, double time)
{
  DriveOrder order;
  gboolean understood = drive_order_decode (text, &order);

  for (guint i = 0; i < CHEST_N_PANELS && understood; i++) {
    Drive *drive = &bench->drives[i];

    if (bench->line.nodes[i] != order.node)
      continue;
    if (g_str_equal (order.verb, "POS"))
      return g_strdup_printf ("%d\r\n", position_at (bench, drive, time));

    const char *answer = order.has_value ? set_value (drive, order.verb, order.value)
                                         : act (bench, drive, order.verb, time);
    return drive->answers ? g_strconcat (answer, "\r\n", NULL) : NULL;
  }
  return NULL;
}

/* A pseudo-terminal is instant, so the time on the wire is added both ways. */
static gboolean
serve (const Bench *bench, const DriveLine *line, double arrival, GError **error)
{
  double heard = arrival + (double) (line->length + 1) * bench->byte_time;
  g_autofree char *answer = obey (bench, line->text, heard);
  gsize size = answer ? strlen (answer) : 0;
  double due;
  EntFate fate =
      ent_simulator_schedule (bench->simulator, heard + (double) size * bench->byte_time, &due);

  return fate != ENT_FATE_DISCONNECTED &&
         ent_sleep_until (due, ent_simulator_cancellable (bench->simulator)) &&
         (fate == ENT_FATE_LOST ||
          ent_simulator_send (bench->simulator, bench->line.link, answer, size, error));
}

gboolean
chest_simulate (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  int baud = ent_settings_integer (settings, "baud");
  Bench bench = { simulator, .byte_time = BITS_PER_BYTE / baud };
  g_autoptr (EntLink) link = drives_configure (&bench.line, settings, error)
                                 ? ent_simulator_open_serial (simulator, baud, error)
                                 : NULL;
  DriveLine line = { 0 };
  double arrival;
  guint8 byte;

  if (!link)
    return FALSE;
  if (!ent_simulator_kept (simulator))
    ent_simulator_keep (simulator, g_new0 (Drive, CHEST_N_PANELS), g_free);
  bench.drives = ent_simulator_kept (simulator);
  bench.line.link = link;

  ent_simulator_start_clock (simulator);
  while (ent_link_read (link, &byte, 1, INFINITY, &arrival, error) > 0)
    if (drive_line_add (&line, byte, '\r') && !serve (&bench, &line, arrival, error))
      break;
  return !*error;
}
