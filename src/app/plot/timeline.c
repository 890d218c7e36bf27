/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/timeline.h"

/* A few samples of sound: closer than this there is nothing more to see. */
#define SHORTEST_S 0.002
#define SURROUNDINGS_S 6.0
#define REVEAL_MARGIN 0.15

struct _EntTimeline {
  GObject parent_instance;
  EntSpan bounds;
  EntSpan span;
};

G_DEFINE_FINAL_TYPE (EntTimeline, ent_timeline, G_TYPE_OBJECT)

static guint changed_signal;

static void
ent_timeline_class_init (EntTimelineClass *klass)
{
  changed_signal = g_signal_new ("changed", ENT_TYPE_TIMELINE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
ent_timeline_init (EntTimeline *self)
{
  self->bounds = self->span = (EntSpan){ 0, 1 };
}

EntTimeline *
ent_timeline_new (void)
{
  return g_object_new (ENT_TYPE_TIMELINE, NULL);
}

static void
show (EntTimeline *self, double start, double length)
{
  EntSpan span = self->bounds;

  if (length < span.end - span.start) {
    span.start = CLAMP (start, span.start, span.end - length);
    span.end = span.start + length;
  }
  if (span.start == self->span.start && span.end == self->span.end)
    return;
  self->span = span;
  g_signal_emit (self, changed_signal, 0);
}

void
ent_timeline_reset (EntTimeline *self, EntSpan bounds)
{
  if (!isfinite (bounds.end - bounds.start))
    bounds = (EntSpan){ 0, 1 };
  else if (!(bounds.end > bounds.start))
    bounds = (EntSpan){ bounds.start - 0.5, bounds.start + 0.5 };
  self->bounds = bounds;
  ent_timeline_fit (self);
}

void
ent_timeline_set_bounds (EntTimeline *self, EntSpan bounds)
{
  EntSpan shown = self->span;
  gboolean all = shown.start == self->bounds.start && shown.end == self->bounds.end;

  ent_timeline_reset (self, bounds);
  if (!all)
    ent_timeline_show (self, shown);
}

void
ent_timeline_show (EntTimeline *self, EntSpan span)
{
  span = (EntSpan){ fmax (span.start, self->bounds.start), span.end };
  show (self, span.start, fmax (span.end - span.start, SHORTEST_S));
}

void
ent_timeline_reveal (EntTimeline *self, EntSpan span)
{
  double length = fmax ((span.end - span.start) * (1 + 2 * REVEAL_MARGIN),
                        fmin (ent_timeline_length (self), SURROUNDINGS_S));

  show (self, (span.start + span.end - length) / 2, length);
}

EntSpan
ent_timeline_bounds (EntTimeline *self)
{
  return self->bounds;
}

EntSpan
ent_timeline_span (EntTimeline *self)
{
  return self->span;
}

double
ent_timeline_length (EntTimeline *self)
{
  return self->span.end - self->span.start;
}

void
ent_timeline_zoom (EntTimeline *self, double factor, double anchor)
{
  double before = ent_timeline_length (self);
  double after = fmax (before / factor, SHORTEST_S);

  show (self, self->span.start + anchor * (before - after), after);
}

void
ent_timeline_fit (EntTimeline *self)
{
  show (self, 0, INFINITY);
}

void
ent_timeline_move_to (EntTimeline *self, double start)
{
  show (self, start, ent_timeline_length (self));
}

void
ent_timeline_pan (EntTimeline *self, double share)
{
  ent_timeline_move_to (self, self->span.start + share * ent_timeline_length (self));
}
