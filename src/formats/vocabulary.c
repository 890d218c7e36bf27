/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/vocabulary.h"

#include <math.h>
#include <string.h>

#include "core/units.h"

/* The patterns are matched against words in lower case with single spaces between them. */
#define WORD(words) "\\b(" words ")\\b"

/* The first match wins, so what merely looks like a kind comes before it. */
static const struct {
  const char *pattern;
  const char *kind;
} kinds[] = {
  { "^(hr|heart ?rate|herzfrequenz)( bpm| 1 min)?$", ENT_KIND_HEART_RATE },
  { "^(fe ?)?o 2( percent| pct)?$", ENT_KIND_O2 },
  { "^(fe ?)?co 2( percent| pct)?$", ENT_KIND_CO2 },
  { WORD ("gyr\\w*|angular|magnet\\w*|grf|force|mass|weight|accuracy|rate|freq\\w*|bpm|events?|"
          "triggers?|markers?|flags?|quality|status|angle|temp|temperature|ecg|ekg|blood|"
          "v ?(c?o 2|c?o|e)|(pe?t|p) ?c?o 2|minute ventilation|tidal|vt\\w*"),
    ENT_KIND_OTHER },
  { WORD ("s?emg|electromyogra\\w+"), ENT_KIND_EMG },
  { WORD ("mmg|mechanomyogra\\w+|audio ?log"), ENT_KIND_SOUND },
  { WORD ("acc[xyz]?|accl|accel\\w*|beschleunigung|gforce"), ENT_KIND_ACCELERATION },
  { WORD ("mag[xyz]?"), ENT_KIND_OTHER },
  { WORD ("(air)?flow|pneumotach\\w*|fluss"), ENT_KIND_FLOW },
  { WORD ("pressure|press|paw|druck"), ENT_KIND_PRESSURE },
  { WORD ("volume?|volumen"), ENT_KIND_VOLUME },
  { WORD ("belt|resp|respiration|respiratory|breath|breathing|rip|pzt|atmung"), ENT_KIND_BELT },
  { "^a ?[xyz]$", ENT_KIND_ACCELERATION },
};

/* A place on the trunk means a belt, unless the name has an axis: then it is a sensor or a marker.
 */
#define TRUNK WORD ("thora\\w*|thor|abdom\\w*|abdo?|chest|rib ?cage")
#define AXIS WORD ("[xyz]")

#define TIME_NAME                                                                                  \
  "^((elapsed|test|total|relative|rel|sample|unix|epoch|system|device|local|utc|clock|date) )?"    \
  "(t|ts|times?|time "                                                                             \
  "?stamps?|datetime|date|elapsed|clock|zeit|uhrzeit|datum|temps|tiempo|tempo|tid|tijd|czas|"      \
  "testtime)"                                                                                      \
  "( (elapsed|utc|local|unix|stamp|of day|in|min sec|mm ss|hh? mm ss))?$"
#define COUNTER_NAME                                                                               \
  "^(|n|no|nr|row|index|idx|unnamed 0|n ?seq|seq|sequence|counter|"                                \
  "(frame|sample|packet)s? ?(counter|count|index|number|no|nr|id)?)$"

/* Units that Entrain does not convert, but has to recognise as units. */
static const char *const other_units[] = {
  "counts", "count",    "raw",     "adc",     "lsb",   "au",          "a.u.", "%",     "n",
  "nm",     "kg",       "w",       "hz",      "bpm",   "1/min",       "rpm",  "deg",   "°",
  "rad",    "deg/s",    "°/s",     "dps",     "rad/s", "ut",          "µt",   "gauss", "°c",
  "degc",   "m/s",      "km/h",    "ohm",     "bw",    "bodyweights", "d",    "days",  "mm:ss",
  "hh:mm",  "hh:mm:ss", "h:mm:ss", "min:sec", NULL,
};

static gboolean
matches (const char *pattern, const char *words)
{
  return g_regex_match_simple (pattern, words, 0, 0);
}

/* "LeftAcc_X1" gives "left acc x 1". */
static char *
words_of (const char *name)
{
  GString *words = g_string_new (NULL);
  gunichar last = ' ';

  for (const char *at = name; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);

    if (g_unichar_isalnum (character)) {
      if (words->len > 0 &&
          (!g_unichar_isalnum (last) || g_unichar_isdigit (last) != g_unichar_isdigit (character) ||
           (g_unichar_islower (last) && g_unichar_isupper (character))))
        g_string_append_c (words, ' ');
      g_string_append_unichar (words, g_unichar_tolower (character));
    }
    last = character;
  }
  return g_string_free (words, FALSE);
}

/* Full-width brackets and raised digits become plain ones. */
static char *
plain_text (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *normal = g_utf8_normalize (valid, -1, G_NORMALIZE_NFKC);
  GString *plain = g_string_new (normal);

  g_string_replace (plain, "−", "-", 0);
  g_string_replace (plain, "μ", "µ", 0);
  g_string_replace (plain, "Μ", "µ", 0);
  return g_strstrip (g_string_free (plain, FALSE));
}

/* Also reads "m_s2", "l per min" and "m·s-2". */
static const char *
canonical_unit (const char *unit)
{
  static const char *const spellings[][2] = { { "_per_", "/" }, { " per ", "/" }, { "_", "/" },
                                              { " ", "" },      { "·", "" },      { ".", "" },
                                              { "^-", "-" },    { "**", "^" },    { "/sec", "/s" },
                                              { "(", "" },      { ")", "" } };
  g_autoptr (GString) plain = g_string_new (unit);

  for (gsize i = 0; i < G_N_ELEMENTS (spellings); i++)
    g_string_replace (plain, spellings[i][0], spellings[i][1], 0);
  return ent_unit_canonical (plain->str);
}

static gboolean
is_known_unit (const char *text)
{
  g_autofree char *lower = g_utf8_strdown (text, -1);

  return canonical_unit (text) || g_strv_contains (other_units, lower);
}

static gboolean
is_bracketed (const char *text)
{
  gsize length = strlen (text);

  return length >= 2 && strchr ("([", text[0]) && strchr (")]", text[length - 1]);
}

static char *
without_brackets (const char *text)
{
  return is_bracketed (text) ? g_strstrip (g_strndup (text + 1, strlen (text) - 2))
                             : g_strdup (text);
}

static const char *
kind_by_name (const char *name)
{
  g_autofree char *words = words_of (name);

  for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
    if (matches (kinds[i].pattern, words))
      return kinds[i].kind;
  return matches (TRUNK, words) && !matches (AXIS, words) ? ENT_KIND_BELT : NULL;
}

/* The last word of a name is often no unit: L is left, ML mediolateral and V vertical. */
static gboolean
is_unit_after (const char *name, const char *word)
{
  const char *unit = canonical_unit (word);
  const char *kind = kind_by_name (name);

  if (!unit || g_str_equal (word, "w"))
    return is_known_unit (word) &&
           (strlen (word) > 1 || strchr ("NW%", *word) || ent_vocabulary_is_time (name));
  if (g_strcmp0 (ent_unit_kind (unit), ENT_KIND_VOLUME) == 0)
    return g_strcmp0 (kind, ENT_KIND_VOLUME) == 0;
  if (g_strcmp0 (kind, ENT_KIND_ACCELERATION) == 0)
    return isfinite (ent_unit_factor (unit, "g")) || g_str_equal (unit, "mV");
  if (g_strcmp0 (kind, ENT_KIND_EMG) == 0)
    return isfinite (ent_unit_factor (unit, "V"));
  return TRUE;
}

/* Cuts the unit off `name` and returns it, or NULL. */
static char *
take_unit (char *name)
{
  char *bracket = NULL;

  for (char *at = name; (at = strpbrk (at, "([")); at++)
    if (is_bracketed (at) && (!bracket || strpbrk (bracket, ")]") < at))
      bracket = at;
  if (bracket) {
    g_autofree char *inside = without_brackets (bracket);

    /* Round brackets also hold remarks and numbers: "EMG (left)", "acc[0]". */
    if (is_known_unit (inside) || strpbrk (inside, "/:") ||
        (*bracket == '[' && strlen (inside) > 1 && !g_ascii_isdigit (*inside))) {
      *bracket = '\0';
      return g_steal_pointer (&inside);
    }
  }

  /* From the left, so that "m/s2" is found before "s2". */
  for (char *at = name; *at && (at = strpbrk (at + 1, "_ /,."));) {
    if (strpbrk (at, "()") || !is_known_unit (at + 1))
      continue;

    g_autofree char *before = g_strndup (name, at - name);
    if (is_unit_after (before, at + 1)) {
      *at = '\0';
      return g_strdup (at + 1);
    }
  }

  /* "TimeSec", "timestampMs" */
  if (g_ascii_strncasecmp (name, "time", 4) != 0)
    return NULL;

  char *rest = name + (g_ascii_strncasecmp (name, "timestamp", 9) == 0 ? 9 : 4);
  char *unit = strlen (rest) > 1 && isfinite (ent_unit_factor (rest, "s")) ? g_strdup (rest) : NULL;
  if (unit)
    *rest = '\0';
  return unit;
}

static gboolean
has_axis (const char *name, const char *unit)
{
  g_autoptr (EntChannel) channel = ent_channel_new (name, unit, NULL);
  char axis = 0;

  g_free (ent_channel_sensor (channel, &axis));
  return axis != 0;
}

EntChannel *
ent_vocabulary_channel (const char *name, const char *unit)
{
  g_autofree char *bare = plain_text (name);
  g_autofree char *from_name = take_unit (bare);
  g_autofree char *given = plain_text (unit ? unit : "");
  g_autofree char *from_row = without_brackets (given);
  const char *written = *from_row && !g_str_equal (from_row, "-") ? from_row
                        : from_name                               ? from_name
                                                                  : "";
  const char *usual = canonical_unit (written);
  const char *by_unit = ent_unit_kind (usual);
  const char *kind = kind_by_name (bare);

  /* "chest (g)" is an accelerometer and "breathing (L/min)" a flow. */
  if (!kind || (by_unit && g_str_equal (kind, ENT_KIND_BELT)))
    kind = by_unit;
  if (isfinite (ent_unit_factor (usual, "mm")) && has_axis (name, usual))
    kind = ENT_KIND_POSITION;
  /* A magnetometer's mG is not an acceleration's mg. */
  if (g_strcmp0 (by_unit, ENT_KIND_ACCELERATION) == 0 && g_strcmp0 (kind, by_unit) != 0)
    usual = NULL;
  if (!usual && g_ascii_strcasecmp (written, "counts") == 0)
    usual = "counts";
  if (g_ascii_strcasecmp (written, "raw") == 0)
    usual = "";
  return ent_channel_new (name, usual ? usual : written, kind);
}

gboolean
ent_vocabulary_is_unit (const char *cell)
{
  g_autofree char *plain = plain_text (cell);

  return is_bracketed (plain) || is_known_unit (plain);
}

static gboolean
name_matches (const char *pattern, const char *name)
{
  g_autofree char *bare = plain_text (name);
  g_autofree char *unit = take_unit (bare);
  g_autofree char *words = words_of (bare);

  return matches (pattern, words);
}

gboolean
ent_vocabulary_is_time (const char *name)
{
  g_autofree char *bare = plain_text (name);
  g_autofree char *inside = without_brackets (bare);
  g_autofree char *words = words_of (bare);

  /* A unit of time alone is a name too, as is an x axis in seconds. */
  if (strlen (inside) > 1 && isfinite (ent_unit_factor (inside, "s")))
    return TRUE;
  return matches ("^x m?s$", words) || name_matches (TIME_NAME, name);
}

gboolean
ent_vocabulary_is_counter (const char *name)
{
  return name_matches (COUNTER_NAME, name);
}

gboolean
ent_vocabulary_is_axis (const char *name)
{
  return name_matches ("^[xyz]$", name);
}
