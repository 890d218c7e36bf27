/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/banner.h"

#include <math.h>
#include <string.h>

#include "formats/number.h"

#define NUMBER "(\\d+(?:[.,]\\d+)?(?:e[+-]?\\d+)?)(?![.,]?\\d)"

/* "Sampling Rate (Hz):= 1000", "fs = 2 kHz", "recorded at 100 Hz", or "100 Hz" on its own. A
 * filter's or the mains' frequency must not match. */
#define RATE_PATTERN                                                                               \
  "(?:(?:\\b(?:sampl(?:e|ing)|acquisition|frame|data|update)[ _]?(?:rate|freq(?:uency)?)|\\bfs|"   \
  "\\babtastrate|^\\W*(?:rate|frequency))(?:[ _]*[(\\[]?(k?)hz[)\\]]?)?[ \\t:=,;\"]*|"             \
  "(?:\\b(?:sampled|recorded|acquired|yyyy) at |^[\\s\"]*)(?=[\\d.,]+ ?k?hz))" NUMBER              \
  "(?: ?(k?)hz)?"

static GMatchInfo *
search (const char *pattern, const char *banner)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0, NULL);
  GMatchInfo *match = NULL;

  g_regex_match (regex, banner, 0, &match);
  return match;
}

static gboolean
has_group (const GMatchInfo *match, int group)
{
  g_autofree char *text = g_match_info_fetch (match, group);

  return text && *text;
}

static double
rate_of (const GMatchInfo *match)
{
  g_autofree char *text = g_match_info_fetch (match, 2);
  gboolean kilo = has_group (match, 1) || has_group (match, 3);
  double rate = NAN;

  /* "1,000 Hz" is not taken for either 1 or 1000. */
  if (!ent_number_parse (text, '.', &rate))
    ent_number_parse (text, ',', &rate);
  else if (ent_number_decimal_sign (text) == ENT_DECIMAL_EITHER && rate == floor (rate) && !kilo)
    return NAN;
  return kilo ? rate * 1000 : rate;
}

/* An ActiGraph's rows are sums over this many seconds, unless it is 0. */
static double
epoch_of (const char *banner)
{
  g_autoptr (GMatchInfo) match =
      search ("^\\W*Epoch Period \\(hh:mm:ss\\)\\W+(\\d+:\\d+:\\d+)", banner);
  g_autofree char *text = g_match_info_matches (match) ? g_match_info_fetch (match, 1) : NULL;
  EntMoment epoch;

  return text && ent_moment_parse (text, &epoch) ? epoch.seconds : 0;
}

double
ent_banner_rate (const char *banner)
{
  double epoch = epoch_of (banner);

  if (epoch > 0)
    return 1 / epoch;

  g_autoptr (GMatchInfo) match = search (RATE_PATTERN, banner);
  double rate = NAN;

  for (; g_match_info_matches (match); g_match_info_next (match, NULL)) {
    double found = rate_of (match);

    if (!(found >= 1e-6 && found <= 1e9) || (!isnan (rate) && found != rate))
      return NAN;
    rate = found;
  }
  return rate;
}

char *
ent_banner_start (const char *banner)
{
  g_autoptr (GMatchInfo) match =
      search ("^\\W*Start Time\\W+([\\d:]+)\\W+Start Date\\W+([\\d/.-]+)", banner);

  return g_match_info_matches (match) ? g_match_info_expand_references (match, "\\2 \\1", NULL)
                                      : NULL;
}

GStrv
ent_banner_labels (const char *banner)
{
  g_autoptr (GMatchInfo) match =
      search ("^\\W*(?:labels|columns|channels)[ \\t]*[:=]+[ \\t]*([^\\d\\s].*?)\\s*$", banner);
  g_autofree char *list = g_match_info_matches (match) ? g_match_info_fetch (match, 1) : NULL;

  if (!list && ent_banner_acceleration_unit (banner) && epoch_of (banner) == 0)
    list = g_strdup ("Accelerometer X,Accelerometer Y,Accelerometer Z");
  return list ? g_regex_split_simple ("\\s*[,;\\t]\\s*", list, 0, 0) : NULL;
}

EntDateOrder
ent_banner_date_order (const char *banner)
{
  g_autoptr (GMatchInfo) match = search ("\\b(?:(dd?[/-]mm?)|mm?[/-]dd?)[/-]yy", banner);

  if (!g_match_info_matches (match))
    return ENT_DATE_ORDER_UNKNOWN;
  return has_group (match, 1) ? ENT_DATE_ORDER_DAY_FIRST : ENT_DATE_ORDER_MONTH_FIRST;
}

const char *
ent_banner_acceleration_unit (const char *banner)
{
  return strstr (banner, "Data File Created By ActiGraph") ? "g" : NULL;
}
