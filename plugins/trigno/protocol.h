/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define TRIGNO_N_SLOTS 16
#define TRIGNO_MOST_COLUMNS (9 * TRIGNO_N_SLOTS)
#define TRIGNO_FRAME_S 0.0135
#define TRIGNO_AUX_PER_FRAME 2 /* with backwards compatibility on */

typedef enum {
  TRIGNO_EMG,
  TRIGNO_AUX,
  TRIGNO_N_KINDS,
} TrignoKind;

/* Each kind of data is served twice. The legacy ports leave out sensors of over four channels. */
typedef enum {
  TRIGNO_LEGACY,
  TRIGNO_AVANTI,
  TRIGNO_N_FAMILIES,
} TrignoFamily;

/* Counted from the command port. */
guint trigno_port_offset (TrignoFamily family, TrignoKind kind);
guint trigno_columns_per_slot (TrignoFamily family, TrignoKind kind);

/* EMG rows per frame with backwards compatibility on, whatever the sensors' own rate is. */
guint trigno_compatible_emg_rows (TrignoFamily family, gboolean upsampled);

/* An Avanti sensor's mode. */
typedef struct {
  guint emg_per_frame;
  guint aux_per_frame;
  guint n_aux_channels;
  const char *aux_unit; /* of the first auxiliary channel */
  double acc_range;     /* g; 0 if unknown */
} TrignoMode;

/* Returns FALSE for a mode that is not documented. */
gboolean trigno_mode_find (int number, TrignoMode *mode);

/* Rows are bare runs of float32. */
void trigno_decode_row (const guint8 *bytes, guint n_columns, gboolean big_endian, float *row);
void trigno_encode_row (const float *row, guint n_columns, gboolean big_endian, guint8 *bytes);

/* Whether no sensor could have sent it. */
gboolean trigno_is_absurd (TrignoKind kind, float value);

/* Removes the first line that is not blank from `text` and returns it trimmed, or NULL if there is
 * no whole one. */
char *trigno_take_line (GString *text);

typedef enum {
  TRIGNO_LINE_ANSWER,
  TRIGNO_LINE_REFUSAL,
  TRIGNO_LINE_BANNER,
  TRIGNO_LINE_STOPPED, /* by the stop trigger */
  TRIGNO_LINE_NEWS,    /* anything else that nobody asked for */
  TRIGNO_LINE_GARBAGE,
} TrignoLine;

TrignoLine trigno_classify (const char *line);

/* Servers word their answers differently, so only the last word counts, in either case.
 * `answer` may be NULL. A flag is 1 or 0, and both are TRIGNO_UNKNOWN if it says something else. */
#define TRIGNO_UNKNOWN (-1)
gboolean trigno_answer_is (const char *answer, const char *word);
int trigno_answer_flag (const char *answer, const char *yes, const char *no);
double trigno_answer_number (const char *answer);
