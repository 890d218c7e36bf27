/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "belt-hub/module.h"
#include "belt-hub/protocol.h"
#include "common/belts.h"

#define USUAL_REST 222
#define TIGHT_REST 235
#define LOOSE_REST 200
#define TIGHT_DEPTH 0.6
#define GOLDEN_SECTION 0.6180339887

/* What lasts when the cable is pulled. */
typedef struct {
  double start; /* of the first registration; 0 before it */
  gboolean lamps[HUB_N_IDS];
} Memory;

typedef struct {
  EntSimulator *simulator;
  const EntSettings *settings;
  EntLink *link;
  Memory *memory;
  GByteArray *list;
} Hub;

static gboolean
is_listed (const Hub *hub, const char *key, guint8 id)
{
  g_autoptr (GArray) ids = ent_settings_integers (hub->settings, key);

  for (guint i = 0; i < ids->len; i++)
    if (g_array_index (ids, int, i) == id)
      return TRUE;
  return FALSE;
}

/* 0 to 1 while the trouble lasts. */
static double
trouble_progress (const Hub *hub)
{
  return (ent_now () - hub->memory->start - ent_settings_number (hub->settings, "trouble-at")) /
         ent_settings_number (hub->settings, "trouble-for");
}

static gboolean
suffers (const Hub *hub, const char *key, guint8 id)
{
  double progress = trouble_progress (hub);

  return progress >= 0 && progress < 1 && is_listed (hub, key, id);
}

/* Belt 1 is on the virtual subject. The others are on people at rest, each with a pace of their
 * own. */
static guint8
read_belt (const Hub *hub, guint8 id)
{
  double pace = id == 1 ? 1 : 0.3 + 0.25 * fmod (id * GOLDEN_SECTION, 1);
  double litres = ent_simulator_sample (hub->simulator, ENT_SIGNAL_VOLUME, 0, pace * ent_now ());

  if (suffers (hub, "lost", id))
    return HUB_BELT_LOST;
  if (suffers (hub, "failing", id))
    return HUB_BELT_ERROR;
  if (suffers (hub, "paused", id))
    litres = 0;
  if (suffers (hub, "tight", id))
    return belt_reading_for (TIGHT_REST, TIGHT_DEPTH * litres);
  return belt_reading_for (suffers (hub, "loose", id) ? LOOSE_REST : USUAL_REST, litres);
}

static gboolean
answer (Hub *hub, guint8 byte, GError **error)
{
  return ent_simulator_send (hub->simulator, hub->link, &byte, 1, error);
}

static gboolean
forget_belt (Hub *hub, guint8 id)
{
  for (guint i = 0; i < hub->list->len; i++)
    if (hub->list->data[i] == id)
      return g_byte_array_remove_index (hub->list, i) != NULL;
  return FALSE;
}

static gboolean
register_belt (Hub *hub, guint8 id, GError **error)
{
  if (hub->memory->start == 0) {
    hub->memory->start = ent_now ();
    ent_simulator_start_clock (hub->simulator);
  }
  forget_belt (hub, id);
  if (hub->list->len == HUB_MOST_BELTS || suffers (hub, "lost", id) ||
      (is_listed (hub, "unreachable", id) && trouble_progress (hub) < 1))
    return answer (hub, HUB_UNREACHABLE, error);
  g_byte_array_append (hub->list, &id, 1);
  return answer (hub, HUB_CONNECTED, error);
}

static gboolean
obey (Hub *hub, guint8 command, GError **error)
{
  guint8 id;

  if (command == HUB_CLEAR)
    g_byte_array_set_size (hub->list, 0);
  if (command != HUB_REGISTER && command != HUB_REMOVE)
    return TRUE;
  if (ent_link_read (hub->link, &id, 1, INFINITY, NULL, error) < 0)
    return FALSE;
  if (command == HUB_REGISTER)
    return register_belt (hub, id, error);
  return forget_belt (hub, id) || answer (hub, HUB_UNKNOWN, error);
}

static gboolean
obey_until (Hub *hub, double time, GError **error)
{
  guint8 command;
  gssize size;

  while ((size = ent_link_read (hub->link, &command, 1,
                                hub->list->len > 0 ? time - ent_now () : INFINITY, NULL, error)) >
         0)
    if (!obey (hub, command, error))
      return FALSE;
  return size == 0;
}

static gboolean
await_acknowledgement (Hub *hub, guint8 id, GError **error)
{
  guint8 byte;

  if (ent_link_read (hub->link, &byte, 1, INFINITY, NULL, error) < 0)
    return FALSE;

  gboolean lit = byte == HUB_ALERT;
  if (lit != hub->memory->lamps[id])
    g_message (lit ? _ ("The lamp of simulated belt %u is on.")
                   : _ ("The lamp of simulated belt %u is off."),
               id);
  hub->memory->lamps[id] = lit;
  return TRUE;
}

/* A lost packet is one that the hub misses on the air, and reports as the belt's error. */
static gboolean
play_round (Hub *hub, GError **error)
{
  for (guint i = 0; i < hub->list->len; i++) {
    guint8 id = hub->list->data[i];
    guint8 byte = read_belt (hub, id);
    double due;
    EntFate fate = ent_simulator_schedule (hub->simulator, ent_now (), &due);

    if (fate == ENT_FATE_LOST)
      byte = HUB_BELT_ERROR;
    if (fate == ENT_FATE_DISCONNECTED ||
        !ent_sleep_until (due, ent_simulator_cancellable (hub->simulator)) ||
        !answer (hub, byte, error) ||
        (hub_is_value (byte) && !await_acknowledgement (hub, id, error)))
      return FALSE;
  }
  return TRUE;
}

gboolean
hub_simulate (EntSimulator *simulator, GError **error)
{
  g_autoptr (EntLink) link = ent_simulator_open_serial (simulator, BELT_BAUD, error);
  g_autoptr (GByteArray) list = g_byte_array_new ();
  double next_round = 0;

  if (!link)
    return FALSE;
  if (!ent_simulator_kept (simulator))
    ent_simulator_keep (simulator, g_new0 (Memory, 1), g_free);

  Hub hub = { simulator, ent_simulator_settings (simulator), link, ent_simulator_kept (simulator),
              list };
  while (obey_until (&hub, next_round, error)) {
    next_round = ent_now () + 1 / BELT_USUAL_RATE_HZ;
    if (!play_round (&hub, error))
      break;
  }
  return !*error;
}
