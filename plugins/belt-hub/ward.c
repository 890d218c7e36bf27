/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "belt-hub/ward.h"

#include <glib/gi18n-lib.h>

#include "common/belts.h"
#include "common/messages.h"

/* A pause of the hub is a gap if it lasts this long, and this many of its rounds. */
#define GAP_S 0.25
#define GAP_ROUNDS 4
#define INTERVALS_AVERAGED 8

typedef enum {
  BELT_AWAITED,
  BELT_DELIVERING,
  BELT_FAILING,
  BELT_LOST,
  BELT_UNREACHABLE,
} BeltState;

typedef struct {
  guint8 id;
  BeltState state;
  BeltFit fit;
  EntOutlet *outlet; /* NULL until its first value */
  double last_time;
  double usual_interval;
  double last_warning;
} Belt;

struct _Ward {
  EntDevice *device;
  Belt belts[HUB_MOST_BELTS];
  guint n_belts;
  gboolean lamps[HUB_N_IDS];
};

static int
find_belt (const Ward *ward, guint64 id)
{
  for (guint i = 0; i < ward->n_belts; i++)
    if (ward->belts[i].id == id)
      return (int) i;
  return -1;
}

Ward *
ward_open (EntDevice *device, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  g_autoptr (GArray) ids = ent_settings_integers (settings, "ids");

  if (ids->len == 0 || ids->len > HUB_MOST_BELTS) {
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("A hub serves 1 to %d belts, not %u. List theirs in “ids”, such as 1+2+3."),
              HUB_MOST_BELTS, ids->len);
    return NULL;
  }
  if (!ent_device_kept (device))
    ent_device_keep (device, g_new0 (Ward, 1), g_free);

  Ward *ward = ent_device_kept (device);
  ward->device = device;
  ward->n_belts = ids->len;
  for (guint i = 0; i < ids->len; i++)
    ward->belts[i] = (Belt){ .id = g_array_index (ids, int, i),
                             .fit.window = ent_settings_number (settings, "fit-window"),
                             .last_time = NAN };
  return ward;
}

const gboolean *
ward_lamps (const Ward *ward)
{
  return ward->lamps;
}

guint8
ward_stranger (const Ward *ward)
{
  guint8 id = HUB_BELT_ERROR - 1;

  while (find_belt (ward, id) >= 0)
    id--;
  return id;
}

static gboolean
is_sound (const Belt *belt)
{
  return belt->state == BELT_AWAITED || belt->state == BELT_DELIVERING;
}

/* Doubtful belts go between the sound ones. A lone sound belt starts alone. */
GByteArray *
ward_order (const Ward *ward)
{
  GByteArray *order = g_byte_array_new ();
  g_autoptr (GByteArray) doubtful = g_byte_array_new ();

  for (guint i = 0; i < ward->n_belts; i++)
    g_byte_array_append (is_sound (&ward->belts[i]) ? order : doubtful, &ward->belts[i].id, 1);
  if (order->len == 0)
    return g_byte_array_append (order, doubtful->data, doubtful->len);
  if (order->len == 1)
    return order;

  guint8 last = order->data[order->len - 1];
  g_byte_array_set_size (order, order->len - 1);
  g_byte_array_append (order, doubtful->data, doubtful->len);
  return g_byte_array_append (order, &last, 1);
}

void
ward_find_absent (const Ward *ward, const GByteArray *list, GByteArray *absent)
{
  for (guint i = 0; i < ward->n_belts; i++)
    if (list->len == 0 || !memchr (list->data, ward->belts[i].id, list->len))
      g_byte_array_append (absent, &ward->belts[i].id, 1);
}

/* NULL if there is nothing wrong with it. */
static const char *
trouble_label (const Belt *belt)
{
  switch (belt->state) {
  case BELT_FAILING:
    return _ ("Error");
  case BELT_LOST:
    return _ ("Lost");
  case BELT_UNREACHABLE:
    return _ ("Unreachable");
  default:
    return belt->fit.verdict > BELT_ON ? belt_verdict_label (belt->fit.verdict) : NULL;
  }
}

static void
show_note (const Ward *ward)
{
  g_autoptr (GString) troubles = g_string_new (NULL);
  guint n_on = 0;

  for (guint i = 0; i < ward->n_belts; i++) {
    const Belt *belt = &ward->belts[i];
    const char *trouble = trouble_label (belt);

    n_on += !trouble && belt->fit.verdict == BELT_ON;
    if (trouble)
      g_string_append_printf (troubles, " · %u: %s", belt->id, trouble);
  }

  g_autofree char *note = g_strdup_printf (_ ("%u of %u on%s"), n_on, ward->n_belts, troubles->str);
  ent_device_note (ward->device, note);
}

static void
show_state (const Ward *ward, const Belt *belt)
{
  if (belt->outlet && is_sound (belt))
    belt_show_verdict (belt->outlet, belt->fit.verdict);
  else if (belt->outlet)
    ent_outlet_set_state (belt->outlet, ENT_SENSOR_ABSENT, trouble_label (belt));
  show_note (ward);
}

static void
tell_state (const Ward *ward, Belt *belt)
{
  if (belt->state == BELT_DELIVERING)
    ent_device_log (ward->device, _ ("Belt %u is back."), belt->id);
  else if (belt->state == BELT_UNREACHABLE)
    ent_device_warn (ward->device,
                     _ ("Belt %u is unreachable, and will be tried again. Switch it on, or bring "
                        "it closer to the hub."),
                     belt->id);
  else if (belt->state == BELT_LOST)
    ent_device_warn (ward->device,
                     _ ("Belt %u is lost. Check its battery, and bring it closer to the hub."),
                     belt->id);
  else
    ent_device_warn (ward->device, _ ("Belt %u reports an error. If this goes on, restart it."),
                     belt->id);
}

/* A belt that flickers is told of now and then. Its gaps have the rest. */
static void
set_state (Ward *ward, Belt *belt, BeltState state)
{
  gboolean is_news = state != BELT_DELIVERING || belt->state != BELT_AWAITED;
  gboolean is_worse = state > belt->state && !is_sound (belt);

  if (state == belt->state)
    return;
  belt->state = state;
  if (is_news && (is_worse || is_time_to_warn (&belt->last_warning)))
    tell_state (ward, belt);
  show_state (ward, belt);
}

static void
skip (Belt *belt)
{
  if (belt->outlet)
    ent_outlet_skip (belt->outlet, 1);
  belt->last_time = NAN;
}

static void
open_stream (Ward *ward, Belt *belt, EntLink *link)
{
  g_autofree char *name = g_strdup_printf ("belt%u", belt->id);
  EntChannelSpec channel = belt_channel (name);
  g_autofree char *id = g_strdup_printf ("%u", belt->id);
  EntLampSpec lamp = { "lamp-on", "lamp-off", id };
  EntStreamSpec stream = { name, &channel, 1, ENT_TIMING_STAMPED, .lamp = &lamp };

  ent_device_identify (ward->device, link);
  belt->outlet = ent_device_open_stream (ward->device, &stream);
}

static void
push (Belt *belt, const HubReading *reading)
{
  double interval = reading->time - belt->last_time;

  if (belt->usual_interval > 0 && interval > fmax (GAP_S, GAP_ROUNDS * belt->usual_interval))
    skip (belt);
  if (!isnan (interval))
    belt->usual_interval += (interval - belt->usual_interval) / INTERVALS_AVERAGED;
  belt->last_time = reading->time;
  ent_outlet_push_at (belt->outlet, &(float){ (float) belt_to_mm (reading->byte) }, reading->time);
}

void
ward_take_reading (Ward *ward, EntLink *link, const HubReading *reading)
{
  Belt *belt = &ward->belts[find_belt (ward, reading->id)];

  if (!hub_is_value (reading->byte)) {
    skip (belt);
    set_state (ward, belt, reading->byte == HUB_BELT_LOST ? BELT_LOST : BELT_FAILING);
    return;
  }
  if (!belt->outlet)
    open_stream (ward, belt, link);
  push (belt, reading);
  set_state (ward, belt, BELT_DELIVERING);
  if (belt_fit_add (&belt->fit, reading->byte, reading->time)) {
    g_autofree char *name = g_strdup_printf (_ ("Belt %u"), belt->id);

    belt_tell_verdict (ward->device, name, belt->fit.verdict);
    show_state (ward, belt);
  }
}

void
ward_take_refusal (Ward *ward, guint8 id)
{
  Belt *belt = &ward->belts[find_belt (ward, id)];

  skip (belt);
  set_state (ward, belt, BELT_UNREACHABLE);
}

void
ward_skip (Ward *ward)
{
  for (guint i = 0; i < ward->n_belts; i++)
    skip (&ward->belts[i]);
}

static void
set_lamp (Ward *ward, const char *argument, gboolean lit)
{
  guint64 id;

  if (!g_ascii_string_to_unsigned (argument, 10, 0, HUB_N_IDS - 1, &id, NULL) ||
      find_belt (ward, id) < 0) {
    ent_device_warn (ward->device, _ ("There is no belt “%s”. The ids are %s."), argument,
                     ent_settings_text (ent_device_settings (ward->device), "ids"));
    return;
  }
  if (ward->lamps[id] != lit)
    ent_device_log (ward->device,
                    lit ? _ ("The lamp of belt %u is on.") : _ ("The lamp of belt %u is off."),
                    (guint) id);
  ward->lamps[id] = lit;
}

void
ward_obey_commands (Ward *ward)
{
  const char *argument;

  for (const char *id; (id = ent_device_next_command (ward->device, &argument));)
    set_lamp (ward, argument, g_str_equal (id, "lamp-on"));
}
