/* SPDX-License-Identifier: GPL-3.0-or-later */

/* What a cart's file says about the subject, the room and the start of the test. */

#include <glib/gi18n-lib.h>
#include <string.h>

#include "core/text.h"
#include "core/units.h"
#include "formats/cart.h"
#include "formats/cells.h"
#include "formats/number.h"

#define DAYS_PER_YEAR 365.2425

#define CODE                                                                                       \
  "(?:patient|subject|patienten)?id(?:code|nr|nummer|number|1)?|code?id|codice|filenumber"
#define SEX "sex[eo]?|gender|geschlecht|sesso|geslacht|kj?[oø]nn?"
#define FEMALE                                                                                     \
  "[fwvk]|female|woman|weiblich|femme|feminin|mujer|femenino|femmina|donna|vrouw|kvinn[ae]"
#define MALE "[mh]|male|mann?|mannlich|homme|masculino?|hombre|maschio|uomo"
#define BIRTH                                                                                      \
  "dob|dateofbirth|birth(?:day|date)|geburts(?:tag|datum)|datedenaissance|geboortedatum|"          \
  "fechadenacimiento|datadinascita"
#define START                                                                                      \
  "(?:test|start|visit|exam)?(?:date|time|datum|zeit)|datedutest|heuredutest|fecha|hora|"          \
  "(?:data|ora)(?:del)?test|uhrzeit|starttijd|heurededebut"
#define UNITS                                                                                      \
  "kg|lbs?|cm|m|in|inch(?:es)?|y|yrs?|years|jahre|ans|(?:deg(?:rees)?|grad)?[cf]|mmhg|hpa|kpa|"    \
  "mbar|%"

typedef enum {
  AGE,
  MASS,
  HEIGHT,
  TEMPERATURE,
  PRESSURE,
  HUMIDITY,
  O2,
  CO2,
  N_NUMBERS
} Number;

#define ROOM "(?:amb|ambient|room|insp|env|umgebungs|raum)?"

/* A value outside its range was never filled in, or is something else. */
static const struct {
  const char *labels;
  const char *key;
  double low;
  double high;
} numbers[N_NUMBERS] = {
  { "age|alter|edad|eta|leeftijd|alder", "age_years", 1, 120 },
  { "(?:body)?(?:weight|mass)|(?:korper)?gewicht|poids|peso|vikt|vekt", "mass_kg", 2, 1500 },
  { "height|(?:korper)?gr(?:o|oe)sse|taille|altura|estatura|talla|altezza|lengte|langd|høyde",
    "height_cm", 40, 260 },
  { ROOM "temp(?:eratur[ea]?|eratuur)?(?:ambiante|ambiente)?", "temperature_c", -40, 60 },
  { "(?:baro|barometric|amb|ambient|env)press(?:ure)?|pb|pbar|(?:luft|umgebungs)druck|luchtdruk|"
    "press?(?:ion|ione)?(?:barom|barometri(?:que|ca))",
    "pressure_hpa", 300, 1200 },
  { ROOM "(?:rel|relative)?(?:humidity|(?:luft)?feucht(?:e|igkeit))|humidite|humedad|umidita|"
         "vochtigheid",
    "humidity_percent", 0.5, 100 },
  { "inspo2", NULL, 5, 100 },
  { "inspco2", NULL, 0, 10 },
};

typedef struct {
  double numbers[N_NUMBERS];
  char *code;
  const char *sex;
  EntMoment birth;
  EntMoment start;
} Facts;

static double
convert (Number which, double value, const char *unit)
{
  if (which == MASS && g_str_has_prefix (unit, "lb"))
    return value * 0.45359237;
  if (which == HEIGHT)
    return g_str_has_prefix (unit, "in") ? value * 2.54 : value < 3 ? value * 100 : value;
  if (which == TEMPERATURE && g_str_has_suffix (unit, "f"))
    return (value - 32) / 1.8;
  /* With no unit, 760 may be mmHg at the sea or hPa in the mountains. */
  return which == PRESSURE ? value * ent_unit_factor (unit, "hPa") : value;
}

/* Reads "74,8kg". The unit may also be in the label or in the next cell. */
static void
take_number (Facts *facts, Number which, const char *label_unit, const char *const *cells)
{
  gsize length = strspn (cells[0], "+-0123456789.,");
  g_autofree char *digits = g_strdelimit (g_strndup (cells[0], length), ",", '.');
  g_autofree char *suffix = ent_cart_key (cells[0] + length);
  g_autofree char *next = ent_cart_key (cells[1] ? cells[1] : "");
  const char *unit = *suffix ? suffix : *label_unit ? label_unit : next;
  double value = 0;

  /* Parvo gives pounds first, and rounds them. */
  if (ent_cart_key_is (next, "in|lbs?") && cells[1] && cells[2] && cells[3] &&
      (g_str_equal (cells[3], "cm") || g_str_equal (cells[3], "kg")))
    take_number (facts, which, cells[3], cells + 2);
  if (!isnan (facts->numbers[which]) || !ent_parse_number (digits, &value) ||
      (*suffix && !ent_cart_key_is (suffix, UNITS)))
    return;
  value = round (convert (which, value, unit) * 100) / 100;
  if (value >= numbers[which].low && value <= numbers[which].high)
    facts->numbers[which] = value;
}

static void
take_numbers (Facts *facts, const char *key, const char *const *cells)
{
  for (gsize cut = strlen (key); cut > 0; cut--) {
    if ((key[cut] & 0xc0) == 0x80 || (key[cut] && !ent_cart_key_is (key + cut, UNITS)))
      continue;

    g_autofree char *label = g_strndup (key, cut);
    for (Number which = 0; which < N_NUMBERS; which++)
      if (ent_cart_key_is (label, numbers[which].labels))
        take_number (facts, which, key + cut, cells);
  }
}

/* The date and the time of day may come apart. */
static void
take_start (EntMoment *start, const char *cell)
{
  EntMoment moment;

  if (!ent_moment_parse (cell, &moment))
    return;
  if (!start->clock_fields && moment.clock_fields) {
    start->seconds = moment.seconds * (moment.clock_fields == 2 ? 60 : 1);
    start->clock_fields = 3;
  }
  if (!start->year && moment.year) {
    moment.seconds = start->seconds;
    moment.clock_fields = start->clock_fields;
    *start = moment;
  }
}

static void
take_fact (Facts *facts, const char *label, const char *const *cells)
{
  g_autofree char *key = ent_cart_key (label);
  g_autofree char *word = ent_cart_key (cells[0]);

  if (!*word || g_str_has_suffix (cells[0], ":") || strlen (key) > 60)
    return;
  if (!facts->code && ent_cart_key_is (key, CODE) && !g_str_equal (word, "0"))
    facts->code = ent_printable (cells[0]);
  else if (!facts->sex && ent_cart_key_is (key, SEX))
    facts->sex = ent_cart_key_is (word, FEMALE) ? "female"
                 : ent_cart_key_is (word, MALE) ? "male"
                                                : NULL;
  else if (!facts->birth.year && ent_cart_key_is (key, BIRTH))
    take_start (&facts->birth, cells[0]);
  else if (ent_cart_key_is (key, START))
    take_start (&facts->start, cells[0]);
  else
    take_numbers (facts, key, cells);
}

/* Parvo gives each field of the start a cell: 2025 / 10 / 23 10 : 50 5. */
static void
take_split_start (Facts *facts, const char *const *cells)
{
  if (g_strv_length ((GStrv) cells) < 9 || !g_str_equal (cells[1], "/") ||
      !g_str_equal (cells[6], ":"))
    return;

  g_autofree char *text = g_strdup_printf ("%s-%s-%s %s:%s:%s", cells[0], cells[2], cells[4],
                                           cells[5], cells[7], *cells[8] ? cells[8] : "0");
  take_start (&facts->start, text);
}

/* A value follows its label in the same cell or the next, which a merged label puts one further. */
static void
read_row (Facts *facts, const char *const *cells)
{
  for (; *cells; cells++) {
    const char *colon = strstr (*cells, ": ");

    if (ent_cell_type (*cells) == ENT_CELL_NUMBER && cells[1] && *cells[1] == '/') {
      take_split_start (facts, cells);
    } else if (ent_cell_type (*cells) != ENT_CELL_TEXT) {
      continue;
    } else if (colon) {
      g_autofree char *label = g_strndup (*cells, colon - *cells);

      take_fact (facts, label, (const char *[]){ colon + 1 + strspn (colon + 1, " "), NULL });
    } else if (cells[1]) {
      take_fact (facts, *cells, cells + (!*cells[1] && cells[2] ? 2 : 1));
    }
  }
}

static void
read_constant_columns (Facts *facts, const EntTable *table)
{
  for (guint c = 0; c < table->width; c++) {
    double first = ent_table_value (table, 0, c);
    gsize same = 0;

    while (same < table->n_rows && ent_table_value (table, same, c) == first)
      same++;
    if (same < table->n_rows)
      continue;

    g_autofree char *key = ent_cart_key (table->columns[c].name);
    g_autofree char *text = ent_format_exact (first);
    take_numbers (facts, key, (const char *[]){ text, table->columns[c].unit, NULL });
  }
}

static GDateTime *
date_of (const EntCalendar *calendar)
{
  g_autofree char *text = ent_calendar_format (calendar, 0);
  g_autoptr (GTimeZone) utc = g_time_zone_new_utc ();

  return text ? g_date_time_new_from_iso8601 (text, utc) : NULL;
}

static void
apply_dates (Facts *facts, const EntSettings *options, EntRecording *recording)
{
  const char *option = ent_settings_text (options, "date-order");
  EntCalendar start = { .first = facts->start, .started = TRUE };
  EntCalendar birth = { .first = facts->birth, .started = TRUE };

  if (!start.first.year)
    return;
  /* A field above 12 in either date shows the order of both. */
  if (option)
    start.order = *option == 'd' ? ENT_DATE_ORDER_DAY_FIRST : ENT_DATE_ORDER_MONTH_FIRST;
  else if (MAX (start.first.first, birth.first.first) > 12)
    start.order = ENT_DATE_ORDER_DAY_FIRST;
  else if (MAX (start.first.second, birth.first.second) > 12)
    start.order = ENT_DATE_ORDER_MONTH_FIRST;
  birth.order = start.order;

  g_autoptr (GDateTime) tested = date_of (&start);
  g_autoptr (GDateTime) born = birth.first.year ? date_of (&birth) : NULL;
  if (!tested)
    ent_recording_warn (recording, _ ("The date of the test can be read with the day or the month "
                                      "first. Use --date-order dmy or --date-order mdy."));
  else if (!recording->start_time)
    recording->start_time = ent_calendar_format (&start, start.first.seconds);
  if (tested && born && isnan (facts->numbers[AGE]) && g_date_time_compare (born, tested) < 0)
    facts->numbers[AGE] = floor (
        (g_date_time_difference (tested, born) / (double) G_TIME_SPAN_DAY + 1) / DAYS_PER_YEAR);
}

EntInspired
ent_cart_read_facts (const EntTable *table, const EntSettings *options, EntRecording *recording)
{
  Facts facts = { { NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN } };

  for (guint i = 0; i < table->cart->margin->len; i++)
    read_row (&facts, table->cart->margin->pdata[i]);
  read_constant_columns (&facts, table);
  apply_dates (&facts, options, recording);

  if (facts.code)
    g_variant_dict_insert (recording->subject, "code", "s", facts.code);
  if (facts.sex)
    g_variant_dict_insert (recording->subject, "sex", "s", facts.sex);
  for (Number which = 0; numbers[which].key; which++)
    if (!isnan (facts.numbers[which]))
      g_variant_dict_insert (which < TEMPERATURE ? recording->subject : recording->ambient,
                             numbers[which].key, "d", facts.numbers[which]);
  g_free (facts.code);
  return (EntInspired){ facts.numbers[O2], facts.numbers[CO2] };
}
