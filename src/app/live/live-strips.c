/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/live/live-strips.h"

#include <glib/gi18n-lib.h>

#include "dsp/stats.h"

/* Two finds this close together are the same step or breath. */
#define SAME_EVENT_S 0.15

struct _EntLiveStrips {
  GObject parent_instance;
  EntViewChoices *choices;
  GPtrArray *lives;
  GPtrArray *frozen; /* a copy of each of them, or NULL */
  GPtrArray *strips;
  GArray *sources; /* of guint: for each strip, its place in `lives` */
};

G_DEFINE_FINAL_TYPE (EntLiveStrips, ent_live_strips, G_TYPE_OBJECT)

static void
ent_live_strips_finalize (GObject *object)
{
  EntLiveStrips *self = ENT_LIVE_STRIPS (object);

  ent_view_choices_free (self->choices);
  g_ptr_array_unref (self->lives);
  g_clear_pointer (&self->frozen, g_ptr_array_unref);
  g_ptr_array_unref (self->strips);
  g_array_unref (self->sources);
  G_OBJECT_CLASS (ent_live_strips_parent_class)->finalize (object);
}

static void
ent_live_strips_class_init (EntLiveStripsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_live_strips_finalize;
  g_signal_new ("changed", ENT_TYPE_LIVE_STRIPS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
ent_live_strips_init (EntLiveStrips *self)
{
  self->choices = ent_view_choices_load ();
  self->lives = g_ptr_array_new ();
  self->strips = ent_strips_new ();
  self->sources = g_array_new (FALSE, FALSE, sizeof (guint));
}

EntLiveStrips *
ent_live_strips_new (void)
{
  return g_object_new (ENT_TYPE_LIVE_STRIPS, NULL);
}

EntViewChoices *
ent_live_strips_choices (EntLiveStrips *self)
{
  return self->choices;
}

const GPtrArray *
ent_live_strips_all (EntLiveStrips *self)
{
  return self->strips;
}

static EntLive *
source_in (EntLiveStrips *self, const GPtrArray *lives, guint index)
{
  return lives->pdata[g_array_index (self->sources, guint, index)];
}

static const EntChannel *
first_channel (EntLiveStrips *self, guint index)
{
  const EntStrip *strip = self->strips->pdata[index];

  return ent_stream_channel (ent_live_description (source_in (self, self->lives, index)),
                             strip->first_channel);
}

/* Choices */

static char *
strip_key (EntLiveStrips *self, guint index)
{
  const EntStrip *strip = self->strips->pdata[index];

  return g_strconcat (strip->source, "/", first_channel (self, index)->name, NULL);
}

EntStripChoice
ent_live_strips_choice (EntLiveStrips *self, guint index)
{
  g_autofree char *key = strip_key (self, index);

  return ent_view_choices_strip (self->choices, key);
}

static void
arrange (EntLiveStrips *self, guint index)
{
  EntStripChoice choice = ent_live_strips_choice (self, index);
  EntStrip *strip = self->strips->pdata[index];

  ent_strip_show_live (strip, source_in (self, self->frozen ? self->frozen : self->lives, index),
                       choice.axis);
  if (strip->fixed || !isnan (choice.min)) {
    strip->min = choice.min;
    strip->max = choice.max;
  }
  strip->fixed = !isnan (choice.min);
}

static void
arrange_all (EntLiveStrips *self)
{
  for (guint i = 0; i < self->strips->len; i++)
    arrange (self, i);
  g_signal_emit_by_name (self, "changed");
}

void
ent_live_strips_choose (EntLiveStrips *self, guint index, EntStripChoice choice)
{
  g_autofree char *key = strip_key (self, index);

  ent_view_choices_set_strip (self->choices, key, choice);
  arrange (self, index);
  g_signal_emit_by_name (self, "changed");
}

GPtrArray *
ent_live_strips_shown (EntLiveStrips *self)
{
  GPtrArray *shown = ent_strips_new ();

  for (guint i = 0; i < self->strips->len; i++)
    if (!ent_live_strips_choice (self, i).hidden)
      g_ptr_array_add (shown, ent_strip_ref (self->strips->pdata[i]));
  return shown;
}

/* Streams */

gboolean
ent_live_strips_set_streams (EntLiveStrips *self, GPtrArray *lives)
{
  gboolean same = lives->len == self->lives->len;

  for (guint i = 0; same && i < lives->len; i++)
    same = lives->pdata[i] == self->lives->pdata[i];
  if (same)
    return FALSE;

  g_clear_pointer (&self->frozen, g_ptr_array_unref);
  g_ptr_array_unref (self->lives);
  self->lives = g_ptr_array_ref (lives);
  g_ptr_array_set_size (self->strips, 0);
  g_array_set_size (self->sources, 0);
  for (guint i = 0; i < lives->len; i++) {
    ent_strips_add_live (self->strips, lives->pdata[i]);
    while (self->sources->len < self->strips->len)
      g_array_append_val (self->sources, i);
  }
  arrange_all (self);
  return TRUE;
}

static gboolean
copy_rows (const double *times, const double *rows, gsize count, gpointer copy, GError **error)
{
  guint width = ent_live_description (copy)->channels->len;
  g_autofree float *row = g_new (float, width);

  for (gsize i = 0; i < count; i++) {
    for (guint c = 0; c < width; c++)
      row[c] = (float) rows[i * width + c];
    ent_live_append (copy, row, 1, times[i], 0);
  }
  return TRUE;
}

static EntLive *
copy_live (EntLive *live)
{
  g_autoptr (EntStream) samples = ent_live_snapshot (live, ENT_SPAN_ALL, 0);
  EntLive *copy = ent_live_new (samples);

  ent_stream_visit (samples, ENT_SPAN_ALL, copy_rows, copy, NULL);
  return copy;
}

void
ent_live_strips_freeze (EntLiveStrips *self, gboolean frozen)
{
  g_clear_pointer (&self->frozen, g_ptr_array_unref);
  if (frozen) {
    self->frozen = g_ptr_array_new_with_free_func ((GDestroyNotify) ent_live_unref);
    for (guint i = 0; i < self->lives->len; i++)
      g_ptr_array_add (self->frozen, copy_live (self->lives->pdata[i]));
  }
  arrange_all (self);
}

/* Annotations */

/* The latest finds replace the earlier ones of their time; older ones stay while they can be seen.
 */
static void
merge_events (EntStrip *strip, const EntLiveEvents *events)
{
  GArray *merged = ent_numbers_new ();
  double first_new = events->times->len > 0 ? ent_numbers (events->times)[0] : INFINITY;
  double limit = fmin (events->since, first_new - SAME_EVENT_S);

  for (guint i = 0; strip->event_times && i < strip->event_times->len; i++) {
    double time = ent_numbers (strip->event_times)[i];

    if (time < limit && time > events->since - ENT_LIVE_SECONDS)
      ent_numbers_add (merged, time);
  }
  g_array_append_vals (merged, events->times->data, events->times->len);
  g_clear_pointer (&strip->event_times, g_array_unref);
  strip->event_times = merged;
  strip->event_label = events->label;
}

static const char *
judge (const EntHealth *health, guint n_channels)
{
  EntHealth sum = { 0 };

  for (guint c = 0; c < n_channels; c++) {
    sum.drop_out += health[c].drop_out;
    sum.clipped += health[c].clipped;
    sum.flat += health[c].flat;
  }
  if (sum.drop_out > 0)
    return _ ("Drop-out");
  if (sum.clipped > 0)
    return _ ("Clipping");
  return sum.flat > 0 ? _ ("Flat line") : NULL;
}

static void
annotate (EntLiveStrips *self, guint index, const EntCheckup *checkup)
{
  EntStrip *strip = self->strips->pdata[index];
  EntLive *live = source_in (self, self->lives, index);
  guint place = 0;

  if (!g_ptr_array_find (checkup->lives, live, &place))
    return;

  const EntHealth *health = checkup->health->pdata[place];

  if (health)
    strip->alert = judge (health + strip->first_channel, ent_strip_n_channels (strip));
  for (guint i = 0; i < checkup->vitals->events->len; i++) {
    const EntLiveEvents *events = &g_array_index (checkup->vitals->events, EntLiveEvents, i);

    if (events->live == live && events->channel == strip->first_channel)
      merge_events (strip, events);
  }
}

void
ent_live_strips_annotate (EntLiveStrips *self, const EntCheckup *checkup)
{
  for (guint i = 0; !self->frozen && i < self->strips->len; i++)
    annotate (self, i, checkup);
}
