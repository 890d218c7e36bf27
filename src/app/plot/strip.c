/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/strip.h"

#include "core/kinds.h"
#include "core/text.h"

static void
curve_clear (gpointer data)
{
  EntCurve *curve = data;

  g_clear_pointer (&curve->stream, ent_stream_unref);
  g_clear_pointer (&curve->live, ent_live_unref);
  g_free (curve->low);
  g_free (curve->high);
}

EntStrip *
ent_strip_new (void)
{
  EntStrip *strip = g_rc_box_new0 (EntStrip);

  strip->curves = g_array_new (FALSE, FALSE, sizeof (EntCurve));
  g_array_set_clear_func (strip->curves, curve_clear);
  strip->threshold = strip->min = strip->max = strip->first_seen = NAN;
  return strip;
}

EntStrip *
ent_strip_ref (EntStrip *strip)
{
  return g_rc_box_acquire (strip);
}

static void
clear_description (EntStrip *strip)
{
  g_clear_pointer (&strip->title, g_free);
  g_clear_pointer (&strip->unit, g_free);
  g_clear_pointer (&strip->key, g_free);
  g_clear_pointer (&strip->corrections, g_array_unref);
  g_clear_pointer (&strip->event_times, g_array_unref);
  g_clear_pointer (&strip->event_values, g_array_unref);
}

static void
strip_clear (gpointer data)
{
  EntStrip *strip = data;

  clear_description (strip);
  g_free (strip->sensor);
  g_free (strip->source);
  g_free (strip->problem);
  g_free (strip->note);
  g_array_unref (strip->curves);
}

void
ent_strip_unref (EntStrip *strip)
{
  g_rc_box_release_full (strip, strip_clear);
}

GPtrArray *
ent_strips_new (void)
{
  return g_ptr_array_new_with_free_func ((GDestroyNotify) ent_strip_unref);
}

static gboolean
continues (const EntStrip *strip, const char *sensor, const char *unit, char axis)
{
  char last_axis = ent_strip_curve (strip, strip->curves->len - 1)->axis;

  return last_axis && axis > last_axis && g_strcmp0 (strip->sensor, sensor) == 0 &&
         g_str_equal (strip->unit, unit);
}

static void
add_curve (GPtrArray *strips, const EntStream *description, EntCurve curve)
{
  const EntChannel *channel = ent_stream_channel (description, curve.channel);
  g_autofree char *sensor = ent_channel_sensor (channel, &curve.axis);
  g_autofree char *title = ent_channel_title (channel);
  g_autofree char *unit = ent_printable (channel->unit);
  EntStrip *strip = strips->len ? strips->pdata[strips->len - 1] : NULL;

  if (strip && continues (strip, sensor, unit, curve.axis)) {
    g_free (strip->title);
    strip->title = ent_printable (*channel->label ? channel->label : sensor);
    ent_strip_curve (strip, 0)->color = ent_strip_curve (strip, 0)->axis - 'x';
    curve.color = curve.axis - 'x';
  } else {
    strip = ent_strip_new ();
    strip->title = ent_printable (title);
    strip->unit = g_steal_pointer (&unit);
    strip->sensor = g_steal_pointer (&sensor);
    strip->source = ent_printable (description->name);
    strip->first_channel = curve.channel;
    strip->digital = g_str_equal (channel->kind, ENT_KIND_DIGITAL);
    curve.color = strips->len;
    g_ptr_array_add (strips, strip);
  }
  strip->axes[strip->curves->len] = curve.axis;
  g_array_append_val (strip->curves, curve);
}

void
ent_strips_add_stream (GPtrArray *strips, EntStream *stream)
{
  for (guint i = 0; i < stream->channels->len; i++)
    add_curve (strips, stream, (EntCurve){ .stream = ent_stream_ref (stream), .channel = i });
}

void
ent_strips_add_live (GPtrArray *strips, EntLive *live)
{
  const EntStream *description = ent_live_description (live);

  for (guint i = 0; i < description->channels->len; i++)
    add_curve (strips, description, (EntCurve){ .live = ent_live_ref (live), .channel = i });
}

void
ent_strip_show_live (EntStrip *strip, EntLive *live, char axis)
{
  guint count = ent_strip_n_channels (strip);
  guint plain_color = ent_strip_curve (strip, 0)->color;

  if (count == 1 || (axis != ENT_MAGNITUDE && !strchr (strip->axes, axis)))
    axis = 0;
  g_array_set_size (strip->curves, 0);
  for (guint i = 0; i < (axis == ENT_MAGNITUDE ? 1 : count); i++) {
    EntCurve curve = { .channel = strip->first_channel + i, .axis = axis ? axis : strip->axes[i] };

    if (axis && axis != ENT_MAGNITUDE && axis != strip->axes[i])
      continue;
    curve.live = ent_live_ref (live);
    curve.color = count > 1 ? (guint) (strip->axes[i] - 'x') : plain_color;
    g_array_append_val (strip->curves, curve);
  }
  strip->n_columns = 0;
}

void
ent_strip_show_trace (EntStrip *strip, const EntTrace *trace, guint color)
{
  clear_description (strip);
  strip->title = ent_printable (trace->title);
  strip->unit = ent_printable (ent_stream_channel (trace->stream, 0)->unit);
  strip->key = g_strdup (trace->key);
  strip->event_key = trace->event_key;
  strip->event_label = trace->event_label;
  strip->event_times = g_array_ref (trace->times);
  strip->event_values = g_array_ref (trace->values);
  strip->threshold = trace->threshold;
  strip->proposed = FALSE;

  if (strip->curves->len != 1 || ent_strip_curve (strip, 0)->stream != trace->stream) {
    EntCurve curve = { .stream = ent_stream_ref (trace->stream) };

    g_array_set_size (strip->curves, 0);
    g_array_append_val (strip->curves, curve);
    strip->n_columns = 0;
  }
  ent_strip_curve (strip, 0)->color = color;
}

void
ent_strip_show_corrections (EntStrip *strip, const EntEdits *edits)
{
  g_clear_pointer (&strip->corrections, g_array_unref);
  strip->corrections = g_array_new (FALSE, FALSE, sizeof (EntCorrection));
  for (guint i = 0; i < edits->events->len; i++) {
    const EntEventEdit *edit = &g_array_index (edits->events, EntEventEdit, i);
    EntCorrection correction = { edit->time, edit->added };

    if (g_strcmp0 (edit->trace, strip->key) == 0)
      g_array_append_val (strip->corrections, correction);
  }
}

double
ent_curve_value_at (const EntCurve *curve, double time)
{
  const EntStream *stream = curve->stream;
  double around[2] = { -INFINITY, INFINITY };
  double value = NAN;
  gsize next = 0;
  gsize count = 0;

  if (!(time >= stream->span.start && time <= stream->span.end))
    return NAN;
  for (guint i = 0; i < stream->gaps->len; i++)
    if (time >= g_array_index (stream->gaps, EntSpan, i).start &&
        time < g_array_index (stream->gaps, EntSpan, i).end)
      return NAN;
  if (!ent_stream_locate (stream, (EntSpan){ time, INFINITY }, &next, &count, NULL) ||
      (next > 0 && !ent_stream_read_times (stream, next - 1, 2, around, NULL)))
    return NAN;
  next -= time - around[0] < around[1] - time;
  return ent_stream_read_channel (stream, curve->channel, next, 1, &value, NULL) ? value : NAN;
}
