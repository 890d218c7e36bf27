/* SPDX-License-Identifier: GPL-3.0-or-later */

/* ZAN carts write sections of settings, with a line for each breath. They are laid out as a sheet
 * here, and read like that of any other cart. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/error.h"
#include "core/text.h"
#include "formats/book.h"
#include "formats/cart.h"
#include "formats/lines.h"

/* The columns that the ventilation is worked out from come first in `known`. */
enum {
  TIME,
  INSPIRED,
  INSPIRATION,
  EXPIRATION,
  N_NEEDED
};

/* Units once the divisor is applied. The file states none. Its FiO2 and FiCO2 are near 0, so
 * they are not the inspired gas. */
static const char *const known[][2] = {
  { "Zeit", "s" },       { "Vin", "L" },     { "tin", "s" },      { "tex", "s" },
  { "Vex", "L" },        { "VO2", "L/min" }, { "VCO2", "L/min" }, { "HR", "bpm" },
  { "Geschw.", "km/h" }, { "Steig.", "%" },  { "Last", "W" },     { "FiO2", "a.u." },
  { "FiCO2", "a.u." },   { "Rpm", "1/min" }, { "O2sat", "%" },
};
static const char *const derived[][2] = { { "VE", "L/min" }, { "VT", "L" }, { "Rf", "1/min" } };
static const char *const phases[][2] = {
  { "Rest", ENT_PHASE_REST },
  { "Warmup", ENT_PHASE_WARM_UP },
  { "Load", ENT_PHASE_EXERCISE },
  { "Recovery", ENT_PHASE_RECOVERY },
};

typedef struct {
  EntBook *book;
  GPtrArray *names;
  GArray *divisors;
  int needed[N_NEEDED];
  double starts[G_N_ELEMENTS (phases)];
  char section[16];
  EntTally broken;
} Zan;

gboolean
ent_zan_sniff (const guint8 *head, gsize size)
{
  g_autofree char *text = ent_text_head (head, size);

  return text && g_regex_match_simple ("(?:^|[\\r\\n])\\[parameter\\][^[]*[\\r\\n]P=\\d+,", text,
                                       G_REGEX_CASELESS, 0);
}

static gboolean
add_parameter (Zan *zan, const char *value, guint line, GError **error)
{
  g_auto (GStrv) fields = g_strsplit (value, ",", 3);
  double divisor = 0;

  if (g_strv_length (fields) < 3 || !ent_parse_number (fields[1], &divisor) || divisor == 0 ||
      zan->names->len == ENT_IMPORT_MAX_CHANNELS)
    return ent_fail (error, ENT_ERROR_FORMAT,
                     _ ("Line %u should read P=number,divisor,name. Export the test again."), line);
  for (int i = 0; i < N_NEEDED; i++)
    if (zan->needed[i] < 0 && g_ascii_strcasecmp (g_strstrip (fields[2]), known[i][0]) == 0)
      zan->needed[i] = zan->names->len;
  g_ptr_array_add (zan->names, g_strdup (fields[2]));
  g_array_append_val (zan->divisors, divisor);
  return TRUE;
}

static const char *
unit_of (const char *name)
{
  for (gsize i = 0; i < G_N_ELEMENTS (known); i++)
    if (g_ascii_strcasecmp (name, known[i][0]) == 0)
      return known[i][1];
  return "";
}

/* The names and the units take the two lines that end with `line`. */
static gboolean
add_header (Zan *zan, guint line, GError **error)
{
  guint count = zan->names->len;

  for (int row = 0; row < 2; row++) {
    for (guint c = 0; c < count + G_N_ELEMENTS (derived); c++) {
      const char *text = c >= count ? derived[c - count][row]
                         : row == 0 ? zan->names->pdata[c]
                                    : unit_of (zan->names->pdata[c]);

      if (!ent_book_set_cell (zan->book, c, text, error))
        return FALSE;
    }
    if (!ent_book_end_row (zan->book, line - 1 + row, error))
      return FALSE;
  }
  return TRUE;
}

static void
derive (const Zan *zan, double *values)
{
  double needed[N_NEEDED];

  for (int i = 0; i < N_NEEDED; i++)
    needed[i] = zan->needed[i] < 0 ? NAN : values[zan->needed[i]];

  double rate = 60 / (needed[INSPIRATION] + needed[EXPIRATION]);
  memcpy (values + zan->names->len, (double[]){ rate * needed[INSPIRED], needed[INSPIRED], rate },
          G_N_ELEMENTS (derived) * sizeof (double));
}

/* "B12=1,2451,0,…": a flag, then a whole number for each parameter. */
static gboolean
add_breath (Zan *zan, const char *key, const char *value, guint line, GError **error)
{
  g_auto (GStrv) fields = g_strsplit (value, ",", -1);
  guint count = zan->names->len;
  g_autofree double *values = g_new0 (double, count + G_N_ELEMENTS (derived));

  if (g_strv_length (fields) <= count) {
    ent_tally_add (&zan->broken, line, key);
    return TRUE;
  }
  for (guint c = 0; c < count; c++)
    values[c] = ent_parse_number (fields[c + 1], &values[c])
                    ? values[c] / g_array_index (zan->divisors, double, c)
                    : NAN;
  derive (zan, values);
  for (guint c = 0; c < count + G_N_ELEMENTS (derived); c++) {
    g_autofree char *text = isfinite (values[c]) ? ent_format_exact (values[c]) : g_strdup ("-");

    if (!ent_book_set_cell (zan->book, c, text, error))
      return FALSE;
  }
  return ent_book_end_row (zan->book, line, error);
}

static gboolean
in_section (const Zan *zan, const char *section)
{
  return g_ascii_strcasecmp (zan->section, section) == 0;
}

static gboolean
read_line (Zan *zan, char *text, guint line, GError **error)
{
  char *value = strchr (text, '=');

  if (*text == '[') {
    g_strlcpy (zan->section, text, sizeof zan->section);
    return !in_section (zan, "[Data]") || add_header (zan, line, error);
  }
  if (!value)
    return TRUE;
  *value++ = '\0';
  if (in_section (zan, "[person]"))
    return ent_book_set_cell (zan->book, 0, text, error) &&
           ent_book_set_cell (zan->book, 1, value, error) &&
           ent_book_end_row (zan->book, line, error);
  if (in_section (zan, "[parameter]") && g_str_equal (text, "P"))
    return add_parameter (zan, value, line, error);
  if (in_section (zan, "[Data]") && text[0] == 'B' && g_ascii_isdigit (text[1]))
    return add_breath (zan, text, value, line, error);
  for (gsize i = 0; in_section (zan, "[Start]") && i < G_N_ELEMENTS (phases); i++)
    if (g_ascii_strcasecmp (text, phases[i][0]) == 0 && !ent_parse_number (value, &zan->starts[i]))
      zan->starts[i] = NAN;
  return TRUE;
}

static gboolean
read_lines (Zan *zan, const EntImport *import, GError **error)
{
  g_autoptr (EntLines) lines = ent_lines_open (import, error);
  EntLine line;

  while (lines && ent_lines_next (lines, &line, error)) {
    if (!line.text)
      return TRUE;
    if (!read_line (zan, g_strstrip (line.text), line.number, error))
      return FALSE;
  }
  return FALSE;
}

/* A phase that was never reached starts at 0. */
static void
add_phases (const Zan *zan, EntRecording *recording)
{
  double latest = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (phases); i++) {
    if (zan->starts[i] >= latest && (zan->starts[i] > 0 || i == 0)) {
      latest = zan->starts[i];
      ent_cart_start_phase (recording, latest, phases[i][1]);
    }
  }
}

EntRecording *
ent_zan_import (const EntImport *import, GError **error)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (EntBook) book = ent_book_new ();
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) divisors = g_array_new (FALSE, FALSE, sizeof (double));
  Zan zan = { book, names, divisors, { -1, -1, -1, -1 }, { NAN, NAN, NAN, NAN } };
  gboolean read = ent_book_add_sheet (book, "ZAN", error) && read_lines (&zan, import, error);

  g_free (zan.broken.text);
  if (zan.broken.count > 0)
    ent_recording_warn (recording,
                        g_dngettext (GETTEXT_PACKAGE,
                                     "%u breath is cut off and was left out: line %u.",
                                     "%u breaths are cut off and were left out, first on line %u.",
                                     zan.broken.count),
                        zan.broken.count, zan.broken.line);
  if (!read || !ent_book_import (book, import, recording, error))
    return NULL;
  add_phases (&zan, recording);
  return g_steal_pointer (&recording);
}
