/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "core/keywords.h"

#include <glib/gi18n-lib.h>

/* Names of people and of standards need no entry. */
static const char *const keywords[] = {
  /* Translators: a value to choose or a result, in a form or a table. First the subject's sex. */
  NC_ ("keyword", "female"),
  NC_ ("keyword", "male"),
  NC_ ("keyword", "other"),
  /* Translators: the site of a sensor, the gait, and how they were found. */
  NC_ ("keyword", "foot"),
  NC_ ("keyword", "trunk"),
  NC_ ("keyword", "biped"),
  NC_ ("keyword", "quadruped"),
  NC_ ("keyword", "signal"),
  NC_ ("keyword", "option"),
  NC_ ("keyword", "name"),
  NC_ ("keyword", "manual"),
  NC_ ("keyword", "automatic"),
  /* Translators: breathing, and the cycles that it is coupled to. */
  NC_ ("keyword", "flow"),
  NC_ ("keyword", "volume"),
  NC_ ("keyword", "belt"),
  NC_ ("keyword", "trapezoid"),
  NC_ ("keyword", "inspiration"),
  NC_ ("keyword", "expiration"),
  NC_ ("keyword", "stride"),
  NC_ ("keyword", "step"),
  NC_ ("keyword", "breath"),
  NC_ ("keyword", "continuous"),
  NC_ ("keyword", "breathing"),
  /* Translators: methods of the metabolic, fatigue and chest-wall analyses, and of calibration. */
  NC_ ("keyword", "equivalents"),
  NC_ ("keyword", "rest"),
  NC_ ("keyword", "span"),
  NC_ ("keyword", "loaded trial"),
  NC_ ("keyword", "mesh"),
  NC_ ("keyword", "rings"),
  NC_ ("keyword", "hull"),
  NC_ ("keyword", "syringe"),
  NC_ ("keyword", "manometer"),
  NC_ ("keyword", "none"),
  /* Translators: how a table is written. */
  NC_ ("keyword", "point"),
  NC_ ("keyword", "comma"),
  NC_ ("keyword", "dmy"),
  NC_ ("keyword", "mdy"),
  /* Translators: devices and simulators. */
  NC_ ("keyword", "auto"),
  NC_ ("keyword", "live"),
  NC_ ("keyword", "download"),
  NC_ ("keyword", "serial"),
  NC_ ("keyword", "classic"),
  NC_ ("keyword", "counts"),
  NC_ ("keyword", "current"),
  NC_ ("keyword", "early"),
  NC_ ("keyword", "usual"),
  NC_ ("keyword", "separate"),
  NC_ ("keyword", "words"),
  NC_ ("keyword", "letters"),
  NC_ ("keyword", "subject"),
  NC_ ("keyword", "clock"),
  NC_ ("keyword", "constant"),
  NC_ ("keyword", "ramp"),
  NC_ ("keyword", "free"),
  NC_ ("keyword", "silent"),
  NULL,
};

const char *
ent_keyword_label (const char *keyword)
{
  return g_strv_contains (keywords, keyword) ? g_dpgettext2 (GETTEXT_PACKAGE, "keyword", keyword)
                                             : keyword;
}
