/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/range-choice.h"

#include <glib/gi18n-lib.h>

#include "app/widgets.h"
#include "core/text.h"

#define STATE "ent-range"
#define LONGEST_LABEL 18

enum {
  RANGE_WHOLE,
  RANGE_VISIBLE,
  FIRST_TRIAL,
};

typedef struct {
  EntDocument *document;
  EntTimeline *timeline;
  EntEdits *listed; /* whose trials are on offer */
  gboolean listing;
} Range;

#define TRIAL(edits, i) (&g_array_index ((edits)->trials, EntTrial, i))

static void
range_free (gpointer data)
{
  Range *range = data;

  g_object_unref (range->document);
  g_object_unref (range->timeline);
  g_clear_pointer (&range->listed, ent_edits_free);
  g_free (range);
}

static void
choose_span (GtkDropDown *choice)
{
  Range *range = g_object_get_data (G_OBJECT (choice), STATE);
  guint selected = gtk_drop_down_get_selected (choice);
  EntSpan span = ENT_SPAN_ALL;

  if (range->listing)
    return;
  if (selected == RANGE_VISIBLE)
    span = ent_timeline_span (range->timeline);
  else if (selected - FIRST_TRIAL < range->listed->trials->len)
    span = TRIAL (range->listed, selected - FIRST_TRIAL)->span;
  ent_document_set_span (range->document, span);
}

static int
likeness (const EntTrial *a, const EntTrial *b)
{
  return (a->span.start == b->span.start) + (a->span.end == b->span.end) +
         g_str_equal (a->label, b->label);
}

/* One edit changes a trial's label or one of its ends, so it is known by the other two. */
static guint
find_again (const EntTrial *trial, const EntEdits *edits)
{
  guint found = RANGE_WHOLE;
  int best = 1;

  for (guint i = 0; i < edits->trials->len; i++) {
    if (likeness (trial, TRIAL (edits, i)) > best) {
      best = likeness (trial, TRIAL (edits, i));
      found = FIRST_TRIAL + i;
    }
  }
  return found;
}

static gboolean
same_trials (const EntEdits *a, const EntEdits *b)
{
  gboolean same = a->trials->len == b->trials->len;

  for (guint i = 0; same && i < a->trials->len; i++)
    same = likeness (TRIAL (a, i), TRIAL (b, i)) == 3;
  return same;
}

static GListModel *
list_ranges (const EntEdits *edits)
{
  GtkStringList *items = gtk_string_list_new (
      (const char *[]){ _ ("Analyse everything"), _ ("Analyse what is visible"), NULL });

  for (guint i = 0; i < edits->trials->len; i++) {
    g_autofree char *label = ent_printable (TRIAL (edits, i)->label);
    glong length = g_utf8_strlen (label, -1);
    g_autofree char *start = g_utf8_substring (label, 0, MIN (length, LONGEST_LABEL));

    gtk_string_list_take (
        items, g_strdup_printf (_ ("Analyse “%s%s”"), start, length > LONGEST_LABEL ? "…" : ""));
  }
  return G_LIST_MODEL (items);
}

static void
list_trials (GtkDropDown *choice)
{
  Range *range = g_object_get_data (G_OBJECT (choice), STATE);
  const EntEdits *edits = ent_document_edits (range->document);
  guint selected = range->listed ? gtk_drop_down_get_selected (choice) : RANGE_WHOLE;

  if (range->listed && same_trials (range->listed, edits))
    return;
  if (selected >= FIRST_TRIAL)
    selected = find_again (TRIAL (range->listed, selected - FIRST_TRIAL), edits);
  g_clear_pointer (&range->listed, ent_edits_free);
  range->listed = ent_edits_copy (edits);

  g_autoptr (GListModel) items = list_ranges (edits);
  range->listing = TRUE;
  gtk_drop_down_set_model (choice, items);
  gtk_drop_down_set_selected (choice, selected);
  range->listing = FALSE;
  choose_span (choice);
}

void
ent_range_choice_attach (GtkDropDown *choice, EntDocument *document, EntTimeline *timeline)
{
  Range *range = g_new (Range, 1);

  *range = (Range){ g_object_ref (document), g_object_ref (timeline) };
  g_object_set_data_full (G_OBJECT (choice), STATE, range, range_free);
  list_trials (choice);
  g_signal_connect (choice, "notify::selected", G_CALLBACK (choose_span), NULL);
  ent_listen (timeline, "changed", G_CALLBACK (choose_span), choice);
  ent_listen (document, "edited", G_CALLBACK (list_trials), choice);
}

void
ent_range_choice_select_trial (GtkDropDown *choice, guint index)
{
  gtk_drop_down_set_selected (choice, FIRST_TRIAL + index);
}
