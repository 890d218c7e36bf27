/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/cart-words.h"

#include <math.h>
#include <string.h>

#include "core/kinds.h"
#include "core/units.h"
#include "formats/mapping.h"
#include "formats/vocabulary.h"

#define MAX_NAME 80

/* All patterns are matched against keys: see ent_cart_key(). */
#define PER_KG "mL/min/kg"
#define MINUTE "(?:per)?(?:min|mn|m)"
/* Words that say nothing of the quantity. The "i" marks an interpolated column. */
#define REMARKS "stpd|btps|absolute?|abs|^(?:i|raw|mean|avg)$"

/* The first row that fits both name and unit wins, and earlier rows outrank later ones. */
static const struct {
  const char *names;
  const char *kind;
  const char *like; /* a unit that the column's must convert to */
  gboolean needs_unit;
} quantities[] = {
  { "v[o0]2|oxygen(?:uptake|consumption)|o2(?:uptake|aufnahme)|sauerstoffaufnahme", ENT_KIND_VO2,
    "mL/min" },
  { "v[o0]2(?:(?:per)?kg|rel(?:ative)?)|rel(?:ative)?vo2", ENT_CART_VO2_PER_KG, PER_KG },
  { "v[o0]2", ENT_CART_VO2_PER_KG, PER_KG, TRUE },
  { "vc[o0]2|co2(?:output|production|abgabe)|carbondioxide(?:output|production)", ENT_KIND_VCO2,
    "mL/min" },
  { "rer|rq|qr|r|qrs|cr", ENT_CART_RER, "" },
  { "ve|(?:minute)?ventilation|ventilaci?on|ventilazione|ventilatie|amv|atemminutenvolumen",
    ENT_KIND_VENTILATION, "L/min" },
  { "vt|tv|vte|vtex|tidal(?:vol|volume)?|azv|atemzugvolumen|volumecourant|teugvolume",
    ENT_KIND_TIDAL_VOLUME, "L" },
  { "vc|vtin|vti", ENT_KIND_TIDAL_VOLUME, "L", TRUE },
  { "rf|bf|af|fr|fb|(?:resp|respiratory|breath|breathing)(?:rate|freq|frequency)|atemfrequenz|"
    "ademfrequentie",
    ENT_KIND_BREATHING_RATE, "1/min" },
  { "rr", ENT_KIND_BREATHING_RATE, "1/min" },
  { "br|f", ENT_KIND_BREATHING_RATE, "1/min", TRUE },
  { "hr|hf|fc|heartrate|herzfrequenz|hartslag|hartfrequentie|pulse?|pouls|"
    "fre[qc]uen(?:ce|cia|za)cardia(?:que|ca)",
    ENT_KIND_HEART_RATE, "bpm" },
  { "feo2|mixo2|o2mix", ENT_KIND_O2, "%" },
  { "feco2|mixco2|co2mix", ENT_KIND_CO2, "%" },
  { "fio2", ENT_KIND_INSPIRED_O2, "%" },
  { "fico2", ENT_KIND_INSPIRED_CO2, "%" },
  { "peto2|eto2|po2et", ENT_KIND_END_TIDAL_O2, "mmHg" },
  { "petco2|etco2|pco2et", ENT_KIND_END_TIDAL_CO2, "mmHg" },
  { "(?:tm|treadmill)?(?:speed|spd)|velocity|geschw(?:indigkeit)?|vitesse|velocidade?|velocita|"
    "snelheid|hastighe[td]|fart",
    ENT_KIND_SPEED, "km/h" },
  { "v|vel|vit|(?:gps|mark)speed|load[123]?|last", ENT_KIND_SPEED, "km/h", TRUE },
  { "(?:tm|treadmill)?(?:grade|grd|elev|elevation)|incline|gradient|steig(?:ung)?|pente|pendiente|"
    "pendenza|helling|lutning",
    ENT_KIND_GRADE, "%" },
  { "g|slope|load[23]", ENT_KIND_GRADE, "%", TRUE },
  { "power|watts?|wr|work(?:r|rate|load)?|leistung|puissance|potencia|potenza|vermogen|effekt",
    ENT_KIND_POWER, "W" },
  { "p|load[123]?|last|belasti?n?g|belastning|charge|carga|carico|realpower|bikemeas",
    ENT_KIND_POWER, "W", TRUE },
};

static const struct {
  const char *spellings;
  const char *unit;
  double factor;
} units[] = {
  { "l(?:iters?|itres?)?" MINUTE "|lpm", "L/min" },
  { "ml" MINUTE, "mL/min" },
  { "ls|lsec", "L/s" },
  { "ml(?:(?:per)?kg(?:" MINUTE ")?|" MINUTE "(?:per)?kg)", PER_KG },
  { "l|lit(?:er|re)s?", "L" },
  { "ml", "mL" },
  { "bpm|(?:1|b|br|breaths?|beats?|bat|batt|lat|resp|s|schlage|sl|slag|c|cycles)?(?:per)?min|[prl]"
    "pm",
    "1/min" },
  { "(?:vol)?%(?:grd|grade)?|pct|percent", "%" },
  { "mmhg|torr", "mmHg" },
  { "kpa", "kPa" },
  { "km(?:h|hr|u|t)|kph", "km/h" },
  { "kmh(?:x)?10", "km/h", 0.1 },
  { "mph", "mph" },
  { "mph(?:x)?10", "mph", 0.1 },
  { "ms|msec|mps", "m/s" },
  { "mmin", "m/min" },
  { "w|watts?|vatios", "W" },
};

static const char *const phases[][2] = {
  { "(?:warm|erwarm|aufwarm|echauff|calent|riscald|opwarm|uppvarm|oppvarm|unloaded|unbelast|"
    "onbelast|leertret|freewheel|referen).*",
    ENT_PHASE_WARM_UP },
  { "(?:recov|erhol|recup|herstel|cool|abkuhl|nachbelast|aterhamt|restitu).*|rec",
    ENT_PHASE_RECOVERY },
  { "(?:rest|ruhe|repos|riposo|rust|baseline|vila|hvile).*", ENT_PHASE_REST },
  { "(?:exerc|belast|effort|ejerc|esfuerzo|eserc|sforzo|inspann|arbe[it]|ramp).*|load|last|work|"
    "test|ex",
    ENT_PHASE_EXERCISE },
};

char *
ent_cart_key (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autofree char *folded = g_utf8_casefold (valid, -1);
  g_autofree char *plain = g_utf8_normalize (folded, -1, G_NORMALIZE_NFKD);
  GString *key = g_string_new (NULL);
  gunichar last = 0;

  for (const char *at = plain; *at; at = g_utf8_next_char (at)) {
    gunichar character = g_utf8_get_char (at);
    gboolean exponent = character == '1' && (last == '-' || last == 0x2212);
    gboolean letter =
        g_unichar_isalnum (character) && g_unichar_type (character) != G_UNICODE_MODIFIER_LETTER;

    if (!exponent && (letter || character == '%'))
      g_string_append_unichar (key, g_unichar_tolower (character));
    last = character;
  }
  return g_string_free (key, FALSE);
}

/* The patterns are constants, and a wide header meets each of them hundreds of times. */
static const GRegex *
compiled (const char *before, const char *patterns, const char *after)
{
  static GMutex lock;
  static GHashTable *regexes;
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&lock);
  g_autofree char *pattern = g_strconcat (before, patterns, after, NULL);

  if (!regexes)
    regexes = g_hash_table_new (g_str_hash, g_str_equal);

  GRegex *regex = g_hash_table_lookup (regexes, pattern);
  if (!regex) {
    regex = g_regex_new (pattern, 0, 0, NULL);
    g_hash_table_insert (regexes, g_steal_pointer (&pattern), regex);
  }
  return regex;
}

gboolean
ent_cart_key_is (const char *key, const char *patterns)
{
  return g_regex_match (compiled ("^(?:", patterns, ")$"), key, 0, NULL);
}

static char *
without (const char *patterns, const char *text)
{
  return g_regex_replace_literal (compiled ("", patterns, ""), text, -1, 0, "", 0, NULL);
}

static int
find_unit (const char *key)
{
  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    if (ent_cart_key_is (key, units[i].spellings))
      return i;
  return -1;
}

static char *
unit_key (const char *text)
{
  g_autofree char *key = ent_cart_key (text);

  return without (REMARKS, key);
}

gboolean
ent_cart_is_unit (const char *cell)
{
  g_autofree char *key = unit_key (cell);

  return find_unit (key) >= 0;
}

/* Gives `meaning` the unit that `key` spells, if a quantity in `like` can have it. */
static gboolean
take_unit (EntCartMeaning *meaning, const char *key, const char *like)
{
  int found = find_unit (key);
  const char *unit = found < 0 ? "?" : units[found].unit;

  /* "VO2_L" leaves the minute unsaid. */
  if (g_str_has_suffix (like, "L/min") && g_str_has_suffix (unit, "L"))
    unit = *unit == 'm' ? "mL/min" : "L/min";
  if (!g_str_equal (unit, like) && isnan (ent_unit_factor (unit, like)))
    return FALSE;
  meaning->unit = g_str_equal (like, "bpm") ? like : unit;
  meaning->factor = found >= 0 && units[found].factor ? units[found].factor : 1;
  return TRUE;
}

/* Whether the key is one of the quantity's names, with nothing after it but remarks and a unit. */
static gboolean
take_name (EntCartMeaning *meaning, const char *key, gsize quantity)
{
  const GRegex *names = compiled ("^(?:", quantities[quantity].names, ")");
  g_autoptr (GMatchInfo) match = NULL;
  int end = 0;

  /* "vte" may be "vt" and "e", so every name that starts the key is tried. */
  g_regex_match_all (names, key, 0, &match);
  for (int i = 0; i < g_match_info_get_match_count (match); i++) {
    g_match_info_fetch_pos (match, i, NULL, &end);

    g_autofree char *rest = without (REMARKS, key + end);
    if (!*rest || take_unit (meaning, rest, quantities[quantity].like))
      return TRUE;
  }
  return FALSE;
}

static EntCartMeaning
meaning_by_words (const char *name, const char *unit)
{
  /* Entrain, R and pandas number the columns that share a name. */
  g_autofree char *bare = without ("(?<=[2a-zA-Z])(?:\\.+|_)\\d{1,2}$| #\\d+$", name);
  g_autofree char *key = ent_cart_key (bare);
  g_autofree char *stated = unit_key (unit);

  for (gsize i = 0; i < G_N_ELEMENTS (quantities); i++) {
    EntCartMeaning meaning = { quantities[i].kind, NULL, 1, 2 * i };

    if (!take_name (&meaning, key, i))
      continue;
    /* A unit of something else rules the name out, as in "RR (ms)". An unknown one does not. */
    if (*stated && !take_unit (&meaning, stated, quantities[i].like) &&
        (find_unit (stated) >= 0 || ent_vocabulary_is_unit (unit)))
      continue;
    if (quantities[i].needs_unit && !meaning.unit)
      continue;
    if (g_str_equal (meaning.kind, ENT_CART_VO2_PER_KG) && !meaning.unit && strstr (key, "kg"))
      meaning.unit = PER_KG;
    meaning.rank += g_str_equal (meaning.kind, ENT_KIND_VENTILATION) && strstr (key, "stpd");
    return meaning;
  }
  return (EntCartMeaning){ .factor = 1 };
}

EntCartMeaning
ent_cart_meaning (const char *name, const char *unit, const EntSettings *options)
{
  const char *given = NULL;
  const EntKindSpec *spec = ent_mapping_find (options, name, &given);

  if (!spec)
    return meaning_by_words (name, unit);
  if (!spec->unit)
    return (EntCartMeaning){ .factor = 1 };

  EntCartMeaning meaning = { spec->kind, given, 1, -1 };
  g_autoptr (EntChannel) plain = ent_vocabulary_channel (name, unit);
  g_autofree char *stated = unit_key (plain->unit);
  if (!given)
    take_unit (&meaning, stated, spec->unit);
  return meaning;
}

gboolean
ent_cart_names_exchange (const char *cell, const EntSettings *options)
{
  gboolean likely = strchr (cell, '2') || strstr (cell, "₂") || strcasestr (cell, "oxygen") ||
                    strcasestr (cell, "sauerstoff") || ent_settings_assigned (options, "column");

  if (!likely || g_ascii_isdigit (*cell) || strchr ("-.", *cell) || strlen (cell) > MAX_NAME)
    return FALSE;

  const char *kind = ent_cart_meaning (cell, "", options).kind;
  return kind && (g_str_has_prefix (kind, ENT_KIND_VO2) || g_str_equal (kind, ENT_KIND_VCO2));
}

const char *
ent_cart_phase (const char *cell)
{
  g_autofree char *key = ent_cart_key (cell);

  for (gsize i = 0; i < G_N_ELEMENTS (phases); i++)
    if (ent_cart_key_is (key, phases[i][0]))
      return phases[i][1];
  return NULL;
}
