/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "analysis/study.h"

#define MOST_NAMED 3

EntItem *
ent_item_add_copy (EntItem *group, const EntItem *item)
{
  EntItem *copy =
      ent_item_add_number (group, item->key, item->label, item->unit, item->decimals, item->number);

  copy->type = item->type;
  copy->show = item->show;
  copy->text = g_strdup (item->text);
  return copy;
}

static gboolean
is_single (const EntItem *item)
{
  return !item->children && !item->series;
}

/* Where a slider would start. No result depends on it. */
static gboolean
is_suggestion (const EntItem *item)
{
  return g_str_has_prefix (item->key, "automatic_");
}

static void
add_recording (const EntParticipant *subject, const EntMember *member, EntItem *table)
{
  const EntEdits *edits = member->result->edits;
  EntItem *row = ent_item_add_row (table);
  g_autofree char *date = g_strndup (member->start_time, strlen ("YYYY-MM-DD"));

  ent_item_add_text (row, "file", _ ("File"), member->name);
  ent_item_add_text (row, "subject", _ ("Subject"), subject->coded ? subject->name : NULL);
  ent_item_add_text (row, "date", _ ("Date"), date);
  ent_item_add_flag (row, "simulated", _ ("Simulated"), member->simulated);
  ent_item_add_number (row, "edited_events", _ ("Events edited"), NULL, 0, edits->events->len);
  ent_item_add_number (row, "excluded_spans", _ ("Spans excluded"), NULL, 0, edits->excluded->len);
  ent_item_add_number (row, "time_offsets", _ ("Time offsets"), NULL, 0, edits->offsets->len);
}

static gboolean
all_share (const GPtrArray *members, const EntItem *item)
{
  g_autofree char *text = ent_item_format (item);

  for (guint m = 0; m < members->len; m++) {
    const EntItem *other =
        ent_item_find (((EntMember *) members->pdata[m])->result->parameters, item->key);
    g_autofree char *other_text = other ? ent_item_format (other) : NULL;

    if (g_strcmp0 (text, other_text) != 0)
      return FALSE;
  }
  return TRUE;
}

/* A parameter on which all agree is the study's. The others are listed for each recording. */
static void
add_parameters (const GPtrArray *members, const EntMember *member, EntItem *own, EntResult *result)
{
  const GPtrArray *items = member->result->parameters->children;
  g_autoptr (GString) choices = g_string_new (NULL);

  for (guint i = 0; i < items->len; i++) {
    const EntItem *item = items->pdata[i];

    if (!is_single (item) || is_suggestion (item) || ent_item_find (result->parameters, item->key))
      continue;
    if (all_share (members, item)) {
      ent_item_add_copy (result->parameters, item);
    } else if (item->show != ENT_SHOW_DATA) {
      g_autofree char *text = ent_item_format (item);

      g_string_append_printf (choices, "%s%s: %s%s%s", choices->len > 0 ? "; " : "", item->label,
                              text, item->unit ? " " : "", item->unit ? item->unit : "");
    }
  }
  if (choices->len > 0) {
    EntItem *row = ent_item_add_row (own);

    ent_item_add_text (row, "file", _ ("File"), member->name);
    ent_item_add_text (row, "parameters", _ ("Parameters"), choices->str);
  }
}

static gboolean
holds (const GPtrArray *texts, const char *text)
{
  return g_ptr_array_find_with_equal_func ((GPtrArray *) texts, text, g_str_equal, NULL);
}

/* Says a warning once, however many recordings have it. */
static void
pass_on_warning (const GPtrArray *members, const char *warning, EntResult *result)
{
  g_autoptr (GString) names = g_string_new (NULL);
  guint count = 0;

  for (guint m = 0; m < members->len; m++) {
    const EntMember *member = members->pdata[m];

    if (holds (member->result->warnings, warning) && ++count <= MOST_NAMED)
      g_string_append_printf (names, "%s%s", count > 1 ? ", " : "", member->name);
  }
  if (count == members->len && count > 1)
    g_string_assign (names, _ ("Every recording"));
  else if (count > MOST_NAMED)
    g_string_append_printf (names, _ (" and %u more"), count - MOST_NAMED);
  ent_result_warn (result, "%s: %s", names->str, warning);
}

static void
pass_on_texts (const GPtrArray *members, EntResult *result)
{
  g_autoptr (GHashTable) said = g_hash_table_new (g_str_hash, g_str_equal);
  guint n_methods = 0;

  for (guint m = 0; m < members->len; m++) {
    const EntResult *own = ((EntMember *) members->pdata[m])->result;

    for (guint i = 0; i < own->warnings->len; i++)
      if (g_hash_table_add (said, own->warnings->pdata[i]))
        pass_on_warning (members, own->warnings->pdata[i], result);
    for (guint i = 0; i < own->methods->len; i++)
      if (!holds (result->methods, own->methods->pdata[i]))
        g_ptr_array_insert (result->methods, (int) n_methods++, g_strdup (own->methods->pdata[i]));
  }
}

static void
warn_of_mixture (const GPtrArray *subjects, const GPtrArray *members, EntResult *result)
{
  guint n_simulated = 0;
  guint n_uncoded = 0;

  for (guint m = 0; m < members->len; m++)
    n_simulated += ((EntMember *) members->pdata[m])->simulated;
  for (guint s = 0; s < subjects->len; s++)
    n_uncoded += !((EntParticipant *) subjects->pdata[s])->coded;

  result->simulated = n_simulated > 0;
  if (n_simulated > 0 && n_simulated < members->len)
    ent_result_warn (result, _ ("Simulated and real recordings are mixed: %u of %u are simulated."),
                     n_simulated, members->len);
  if (n_uncoded > 0)
    ent_result_warn (result,
                     g_dngettext (GETTEXT_PACKAGE,
                                  "%u recording has no subject code, so it stands alone under its "
                                  "file name. Give it a code in Review.",
                                  "%u recordings have no subject code, so each stands alone under "
                                  "its file name. Give them codes in Review.",
                                  n_uncoded),
                     n_uncoded);
}

void
ent_study_describe (const GPtrArray *subjects, EntResult *result)
{
  EntItem *table = ent_item_add_table (result->values, "recordings", _ ("Recordings"));
  EntItem *own = ent_item_add_table (result->values, "own_parameters",
                                     _ ("Parameters that differ between recordings"));
  g_autoptr (GPtrArray) members = g_ptr_array_new ();

  for (guint s = 0; s < subjects->len; s++) {
    const EntParticipant *subject = subjects->pdata[s];

    for (guint m = 0; m < subject->members->len; m++)
      add_recording (subject, subject->members->pdata[m], table);
    g_ptr_array_extend (members, subject->members, NULL, NULL);
  }
  for (guint m = 0; m < members->len; m++)
    add_parameters (members, members->pdata[m], own, result);
  warn_of_mixture (subjects, members, result);
  pass_on_texts (members, result);
}
