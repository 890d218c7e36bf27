/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/watch.h"

#include <glib/gi18n-lib.h>

#include "acquire/entrain-plugin.h"
#include "core/text.h"

/* How long after Record a device may take to send its first sample. */
#define GRACE_S 1.0
#define GOOD_NEWS_LASTS_S 10.0
/* A loss this long between two looks was an outage. Shorter ones are single packets. */
#define OUTAGE_S 0.5
#define LEAST_LOSS_S 0.05
/* Time to finish a run, or to make room. The estimate wavers, so the warning ends a little later.
 */
#define LOW_DISK_S 300.0
#define ENOUGH_DISK_S 360.0

typedef struct {
  double since;       /* when the trouble was first seen; NaN if there is none to tell of */
  double back_at;     /* NaN while it lasts */
  gboolean late;      /* it had never delivered */
  double lost_before; /* the device's lost time before the trouble */
  double lost;        /* and at the last look */
} History;

struct _EntWatch {
  GHashTable *histories; /* by device name */
  gboolean disk_low;
};

EntWatch *
ent_watch_new (void)
{
  return g_new0 (EntWatch, 1);
}

void
ent_watch_free (EntWatch *watch)
{
  g_clear_pointer (&watch->histories, g_hash_table_unref);
  g_free (watch);
}

static void
alert_clear (gpointer data)
{
  EntAlert *alert = data;

  g_free (alert->title);
  g_free (alert->detail);
}

static void
add_alert (GArray *alerts, EntAlert alert)
{
  guint place = alerts->len;

  while (!alert.over && place > 0 && g_array_index (alerts, EntAlert, place - 1).over)
    place--;
  g_array_insert_val (alerts, place, alert);
}

static char *
describe_trouble (const char *name, EntDeviceState state)
{
  if (state == ENT_DEVICE_WAITING)
    return g_strdup_printf (_ ("“%s” has sent nothing"), name);
  if (state == ENT_DEVICE_STALLED)
    return g_strdup_printf (_ ("“%s” has stalled"), name);
  return g_strdup_printf (_ ("“%s” is lost"), name);
}

static char *
describe_return (const char *name, const History *history)
{
  double lost = history->lost - history->lost_before;
  g_autofree char *seconds = ent_format_fixed (lost, 1);

  if (history->late)
    return g_strdup_printf (_ ("“%s” has started to send"), name);
  if (lost < LEAST_LOSS_S)
    return g_strdup_printf (_ ("“%s” is back, with no loss found"), name);
  return g_strdup_printf (_ ("“%s” is back, %s s lost"), name, seconds);
}

static gboolean
is_well (const EntDeviceStatus *status)
{
  return status->state == ENT_DEVICE_LIVE || status->state == ENT_DEVICE_DOWNLOADING ||
         status->state == ENT_DEVICE_DONE;
}

/* Returns whether a trouble began. Before a recording, waiting for a device is no trouble. */
static gboolean
follow (History *history, const EntDeviceStatus *status, double origin)
{
  double now = ent_now ();
  gboolean live = is_well (status);
  gboolean troubled = !live && (status->has_delivered || now - origin > GRACE_S);
  gboolean was_troubled = !isnan (history->since) && isnan (history->back_at);
  /* The gaps in a download happened earlier, and are not the operator's to mend. */
  gboolean outage =
      status->state == ENT_DEVICE_LIVE && status->lost_time - history->lost > OUTAGE_S;
  gboolean began = !was_troubled && (troubled || outage);

  if (began)
    *history = (History){ now, NAN, !status->has_delivered, history->lost };
  if (live && isnan (history->back_at))
    history->back_at = now;
  if (!troubled && (!live || now - history->back_at > GOOD_NEWS_LASTS_S))
    history->since = NAN;
  history->lost = status->lost_time;
  return began;
}

static gboolean
watch_device (History *history, EntStation *station, guint index, GArray *alerts)
{
  EntRecorder *recorder = ent_station_recorder (station);
  g_autoptr (EntDeviceStatus) status = ent_recorder_status (recorder, index);
  const char *name = ent_recorder_config (recorder, index)->name;
  gboolean began = follow (history, status, ent_station_origin (station));

  if (isnan (history->since))
    return FALSE;
  if (is_well (status))
    add_alert (alerts, (EntAlert){ describe_return (name, history), .over = TRUE });
  else
    add_alert (alerts,
               (EntAlert){ describe_trouble (name, status->has_delivered ? status->state
                                                                         : ENT_DEVICE_WAITING),
                           g_strdup (status->message) });
  return began;
}

static gboolean
watch_disk (EntWatch *watch, EntStation *station, GArray *alerts)
{
  double left = ent_station_time_left (station);
  gboolean was_low = watch->disk_low;

  watch->disk_low = left < (was_low ? ENOUGH_DISK_S : LOW_DISK_S);
  if (watch->disk_low) {
    g_autofree char *time = ent_format_duration (left);

    add_alert (
        alerts,
        (EntAlert){ g_strdup (_ ("The disk is nearly full")),
                    g_strdup_printf (
                        _ ("In about %s the recording will stop and be saved. Make room to go on."),
                        time) });
  }
  return watch->disk_low && !was_low;
}

static void
name_belt (GArray *alerts, guint first, const char *trouble, const char *belt)
{
  g_autofree char *start = g_strconcat (trouble, ": ", NULL);

  for (guint i = first; i < alerts->len; i++) {
    EntAlert *alert = &g_array_index (alerts, EntAlert, i);

    if (g_str_has_prefix (alert->title, start)) {
      g_autofree char *earlier = alert->title;

      alert->title = g_strconcat (earlier, ", ", belt, NULL);
      return;
    }
  }
  add_alert (alerts, (EntAlert){ g_strconcat (start, belt, NULL), .of_belts = TRUE });
}

/* One alert for each kind of trouble, naming its belts. */
static gboolean
watch_belts (EntBelts *belts, GArray *alerts)
{
  guint first = alerts->len;

  for (EntBeltAlert a = 0; a < ENT_BELT_N_ALERTS; a++) {
    for (guint i = 0; i < ent_belts_count (belts); i++) {
      const EntBelt *belt = ent_belts_get (belts, i);

      if (belt->alerts.raised[a] && !belt->acknowledged[a])
        name_belt (alerts, first, ent_belt_alert_label (belt, a), belt->title);
    }
  }
  return ent_belts_take_news (belts);
}

GArray *
ent_watch_update (EntWatch *watch, EntStation *station, gboolean *fresh)
{
  EntRecorder *recorder = ent_station_recorder (station);
  g_autoptr (GHashTable) earlier = watch->histories;
  GArray *alerts = g_array_new (FALSE, FALSE, sizeof (EntAlert));

  g_array_set_clear_func (alerts, alert_clear);
  watch->histories = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  *fresh = watch_disk (watch, station, alerts);
  *fresh |= watch_belts (ent_station_belts (station), alerts);
  for (guint i = 0; i < ent_recorder_n_devices (recorder); i++) {
    const char *name = ent_recorder_config (recorder, i)->name;
    const History *known = earlier ? g_hash_table_lookup (earlier, name) : NULL;
    History *history = g_memdup2 (known ? known : &(History){ NAN, NAN }, sizeof (History));

    g_hash_table_insert (watch->histories, g_strdup (name), history);
    *fresh |= watch_device (history, station, i, alerts);
  }
  return alerts;
}
