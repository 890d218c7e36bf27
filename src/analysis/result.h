/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/chart.h"
#include "session/edits.h"

/* What an analysis returns. Text, JSON, PDF and the window all render this one tree, so they cannot
 * disagree. An analysis builds it with the functions below; renderers read the fields. */

typedef enum {
  ENT_ITEM_NUMBER, /* NaN if it cannot be determined */
  ENT_ITEM_TEXT,   /* NULL if it cannot be determined */
  ENT_ITEM_FLAG,   /* `number` is 1, 0, or NaN if it cannot be determined */
  ENT_ITEM_SERIES, /* an array of numbers */
  ENT_ITEM_GROUP,  /* an object: `children` are its items */
  /* An array of objects: `children` are groups that hold the same keys. A row with `time_s`, or
   * with `start_s` and perhaps `end_s`, stands for that part of the recording. */
  ENT_ITEM_TABLE,
} EntItemType;

typedef enum {
  ENT_SHOW_NORMAL,
  ENT_SHOW_HEADLINE, /* one of the few figures that lead a report */
  ENT_SHOW_DATA,     /* for programs: in JSON only */
} EntShow;

/* `key`, `label` and `unit` are not copied: pass literals, translations or interned strings. */
typedef struct {
  EntItemType type;
  EntShow show;
  const char *key;   /* in JSON */
  const char *label; /* for people, translated */
  const char *unit;  /* or NULL */
  int decimals;      /* for people; JSON is not rounded to it */
  double number;
  char *text;
  gboolean is_keyword; /* see core/keywords.h */
  GArray *series;      /* of double */
  GPtrArray *children; /* of EntItem */
} EntItem;

/* A signal that an analysis worked on and the events that it found there, for plotting. */
typedef struct {
  char *title;
  char *key;               /* what manual edits of its events go by: see ent_trace_key() */
  const char *event_key;   /* "step" or "breath" */
  const char *event_label; /* "Foot contact" */
  EntStream *stream;       /* one channel */
  GArray *times;           /* of double, rising */
  GArray *values;          /* of double: the signal at each of `times` */
  double threshold;        /* the least height in force, or NaN */
} EntTrace;

typedef struct {
  const char *analysis; /* "lrc" */
  const char *title;
  EntRecording *recording; /* NULL for a study of several */
  gboolean simulated;      /* starts as the recording's; a study sets it if any session is */
  EntEdits *edits;         /* those in force; NULL if the result is not from ent_analysis_run() */
  EntSpan span;            /* what was analysed */
  char *finding;           /* the result in a sentence or two, or NULL */
  EntItem *values;         /* a group; its items are the top-level JSON keys */
  EntItem *parameters;     /* a group: every choice that was made, by the user or automatically */
  GPtrArray *charts;       /* of EntChart */
  GPtrArray *traces;       /* of EntTrace */
  GPtrArray *methods;      /* of strings: a paragraph each */
  GPtrArray *warnings;     /* of strings; the reason for each undetermined value is here */
} EntResult;

/* Starts with the warnings of the recording, which may be NULL. */
EntResult *ent_result_new (const char *analysis, const char *title, EntRecording *recording);
EntResult *ent_result_ref (EntResult *result);
void ent_result_unref (EntResult *result);

/* Adds a warning, unless the result already holds the same one. */
void ent_result_warn (EntResult *result, const char *format, ...) G_GNUC_PRINTF (2, 3);
EntChart *ent_result_add_chart (EntResult *result, EntChartType type, const char *title);
EntTrace *ent_result_add_trace (EntResult *result, const char *title, EntStream *stream);

/* Each returns the new item, which `group` owns. */
EntItem *ent_item_add_number (EntItem *group, const char *key, const char *label, const char *unit,
                              int decimals, double number);
EntItem *ent_item_add_text (EntItem *group, const char *key, const char *label, const char *text);
EntItem *ent_item_add_keyword (EntItem *group, const char *key, const char *label,
                               const char *keyword);
EntItem *ent_item_add_flag (EntItem *group, const char *key, const char *label, double flag);
EntItem *ent_item_add_series (EntItem *group, const char *key, const double *numbers, gsize count);
EntItem *ent_item_add_group (EntItem *group, const char *key, const char *label);
EntItem *ent_item_add_table (EntItem *group, const char *key, const char *label);
EntItem *ent_item_add_row (EntItem *table);

/* NULL if the group has no such key. */
const EntItem *ent_item_find (const EntItem *group, const char *key);

/* A number, text or flag for people, without its unit. "–" if it cannot be determined. */
char *ent_item_format (const EntItem *item);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntResult, ent_result_unref)
