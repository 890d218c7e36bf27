/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/choices.h"

#include <glib/gi18n-lib.h>

#include "core/error.h"
#include "core/text.h"
#include "core/times.h"

const EntSettingSpec ent_cli_span_options[] = {
  { "from", ENT_SETTING_NUMBER, N_ ("Start here, on the recording's own clock"), .unit = "s" },
  { "to", ENT_SETTING_NUMBER, N_ ("End here"), .unit = "s" },
  { NULL },
};

const EntSettingSpec ent_cli_edit_options[] = {
  { "trial", ENT_SETTING_TEXT, N_ ("Take the span of the trial with this label or number") },
  { "exclude", ENT_SETTING_TEXT_LIST, N_ ("Leave out a span, as FROM-TO; repeatable"),
    .unit = "s" },
  { "offset", ENT_SETTING_TEXT_LIST,
    N_ ("Add seconds to a device's times, as DEVICE=S; repeatable") },
  { NULL },
};

/* Reads a number that `ending` follows. Returns what comes after both, or NULL. */
static const char *
read_seconds (const char *text, char ending, double *seconds)
{
  char *end = NULL;

  *seconds = g_ascii_strtod (text, &end);
  return end != text && *end == ending && isfinite (*seconds) ? end + (ending != 0) : NULL;
}

static gboolean
parse_span (const char *text, EntSpan *span, GError **error)
{
  const char *rest = read_seconds (text, '-', &span->start);

  return (rest && read_seconds (rest, 0, &span->end) && span->start < span->end) ||
         ent_fail (
             error, ENT_ERROR_USAGE,
             _ ("--exclude takes a start and a later end in seconds, such as 12-15.5, not “%s”"),
             text);
}

/* Returns the device's name. */
static char *
parse_offset (const char *text, double *seconds, GError **error)
{
  const char *equals = strrchr (text, '=');

  if (equals && equals > text && read_seconds (equals + 1, 0, seconds) && ent_is_time (*seconds))
    return g_strndup (text, equals - text);
  ent_fail (error, ENT_ERROR_USAGE,
            _ ("--offset takes a device and seconds, such as flow=-0.04, not “%s”"), text);
  return NULL;
}

static const char *const *
listed (const EntSettings *options, const char *key)
{
  static const char *const none[] = { NULL };
  const char *const *texts =
      ent_settings_find_spec (options, key) ? ent_settings_assigned (options, key) : NULL;

  return texts ? texts : none;
}

EntSpan
ent_cli_span (const EntSettings *options)
{
  /* fmax and fmin pass over the NaN of an option that is not set. */
  return (EntSpan){ fmax (ent_settings_number (options, "from"), -INFINITY),
                    fmin (ent_settings_number (options, "to"), INFINITY) };
}

gboolean
ent_cli_check_choices (const EntSettings *options, GError **error)
{
  EntSpan span = ent_cli_span (options);

  if (span.start >= span.end)
    return ent_fail (error, ENT_ERROR_USAGE, _ ("--from must come before --to."));
  if (*listed (options, "trial") && (isfinite (span.start) || isfinite (span.end)))
    return ent_fail (error, ENT_ERROR_USAGE, _ ("Give either --trial, or --from and --to."));
  for (const char *const *text = listed (options, "exclude"); *text; text++)
    if (!parse_span (*text, &span, error))
      return FALSE;
  for (const char *const *text = listed (options, "offset"); *text; text++) {
    g_autofree char *device = parse_offset (*text, &(double){ 0 }, error);

    if (!device)
      return FALSE;
  }
  return TRUE;
}

static gboolean
check_device (const EntRecording *recording, const char *device, GError **error)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (guint i = 0; i < recording->streams->len; i++) {
    g_autofree char *name = ent_stream_device (ent_recording_stream (recording, i));

    if (g_str_equal (name, device))
      return TRUE;
    if (!g_ptr_array_find_with_equal_func (names, name, g_str_equal, NULL))
      g_ptr_array_add (names, g_steal_pointer (&name));
  }

  g_autofree char *list = g_strjoinv (", ", (GStrv) names->pdata);

  return ent_fail (error, ENT_ERROR_INPUT, _ ("There is no device “%s”. The devices are: %s"),
                   device, list);
}

/* A label comes before a number, and must be that of only one trial. */
static gboolean
find_trial (const GArray *trials, const char *wanted, EntSpan *span, GError **error)
{
  g_autoptr (GString) list = g_string_new (NULL);
  guint64 number = 0;
  guint matches = 0;

  if (trials->len == 0)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("There are no trials. Mark them in the window, or use --from and --to."));
  for (guint i = 0; i < trials->len; i++) {
    const EntTrial *trial = &g_array_index (trials, EntTrial, i);
    g_autofree char *label = ent_printable (trial->label);

    g_string_append_printf (list, "%s%u “%s”", i > 0 ? ", " : "", i + 1, label);
    if (g_str_equal (trial->label, wanted)) {
      number = i + 1;
      matches++;
    }
  }
  if (matches > 1)
    return ent_fail (error, ENT_ERROR_INPUT,
                     _ ("Several trials are labelled “%s”. Give a number: %s"), wanted, list->str);
  if (matches == 0 && !g_ascii_string_to_unsigned (wanted, 10, 1, trials->len, &number, NULL))
    return ent_fail (error, ENT_ERROR_INPUT, _ ("There is no trial “%s”. The trials are: %s"),
                     wanted, list->str);
  *span = g_array_index (trials, EntTrial, number - 1).span;
  return TRUE;
}

gboolean
ent_cli_apply_choices (const EntSettings *options, const EntRecording *recording, EntEdits *edits,
                       EntSpan *span, GError **error)
{
  const char *trial = *listed (options, "trial");

  for (const char *const *text = listed (options, "exclude"); *text; text++) {
    EntSpan excluded = { 0 };

    if (!parse_span (*text, &excluded, error))
      return FALSE;
    ent_edits_exclude (edits, excluded);
  }
  for (const char *const *text = listed (options, "offset"); *text; text++) {
    double seconds = 0;
    g_autofree char *device = parse_offset (*text, &seconds, error);

    if (!device || !check_device (recording, device, error))
      return FALSE;
    ent_edits_set_offset (edits, device, seconds);
  }
  *span = ent_cli_span (options);
  return !trial || find_trial (edits->trials, trial, span, error);
}
