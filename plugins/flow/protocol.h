/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* The SFM3000's range, and its raw counts. */
#define FLOW_RANGE_SLM 200.0
#define FLOW_COUNTS_AT_REST 32000
#define FLOW_COUNTS_PER_SLM 140.0

#define FLOW_LONGEST_LINE 32

/* Turns lines into samples. Zero it, then set `counts` if the mask sends raw counts. */
typedef struct {
  gboolean counts;
  char line[FLOW_LONGEST_LINE]; /* of a longer one, the start and the end */
  gsize length;
  gboolean has_previous;
  int previous;
} FlowDecoder;

/* What a line held, in this order. */
typedef struct {
  gboolean garbled;
  guint n_lost; /* samples of which only remains came */
  gboolean has_sample;
  double slm;
  const char *text; /* without the line end; valid until the next byte */
  gsize length;
} FlowLine;

/* Returns TRUE, and fills `line`, if the byte ends one. */
gboolean flow_decode (FlowDecoder *decoder, guint8 byte, FlowLine *line);

/* Returns the length. */
gsize flow_encode (double slm, gboolean counts, char line[FLOW_LONGEST_LINE]);

/* Litres in the room per standard litre. A condition that is NaN counts as the standard one. */
double flow_ambient_factor (double temperature_c, double pressure_hpa, double reference_c);
