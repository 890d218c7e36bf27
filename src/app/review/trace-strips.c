/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/trace-strips.h"

/* Traces take palette colours that stand apart from their events' colour. */
#define STEP_COLOR 0
#define OTHER_COLOR 2

/* Each kind of event comes from the first analysis that finds it: later ones only repeat it. */
static GPtrArray *
collect_traces (EntDocument *document)
{
  GPtrArray *traces = g_ptr_array_new ();
  g_autoptr (GHashTable) finders = g_hash_table_new (g_str_hash, g_str_equal);

  for (const EntAnalysis *const *analysis = ent_analyses (); *analysis; analysis++) {
    EntRun *run = ent_document_follows (document, *analysis)
                      ? ent_document_latest (document, *analysis)
                      : NULL;

    for (guint i = 0; run && run->result && i < run->result->traces->len; i++) {
      EntTrace *trace = run->result->traces->pdata[i];
      const char *kind = trace->event_key ? trace->event_key : "";

      if (!g_hash_table_contains (finders, kind))
        g_hash_table_insert (finders, (gpointer) kind, run);
      if (g_hash_table_lookup (finders, kind) == run)
        g_ptr_array_add (traces, trace);
    }
  }
  return traces;
}

static gboolean
is_step (const char *event_key)
{
  return g_strcmp0 (event_key, "step") == 0;
}

void
ent_trace_strips_update (GPtrArray *strips, EntDocument *document)
{
  g_autoptr (GPtrArray) traces = collect_traces (document);

  while (strips->len < traces->len)
    g_ptr_array_add (strips, ent_strip_new ());
  g_ptr_array_set_size (strips, (int) traces->len);

  for (guint i = 0; i < traces->len; i++) {
    const EntTrace *trace = traces->pdata[i];

    ent_strip_show_trace (strips->pdata[i], trace,
                          is_step (trace->event_key) ? STEP_COLOR : OTHER_COLOR);
    ent_strip_show_corrections (strips->pdata[i], ent_document_edits (document));
  }
}

void
ent_trace_strips_offer_threshold (GPtrArray *strips, double proposed, gboolean tunable)
{
  for (guint i = 0; i < strips->len; i++) {
    EntStrip *strip = strips->pdata[i];

    strip->tunable = tunable && is_step (strip->event_key);
    if (is_step (strip->event_key) && isnan (strip->threshold)) {
      strip->threshold = proposed;
      strip->proposed = TRUE;
    }
  }
}
