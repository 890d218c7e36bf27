/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#include "core/api.h"

/* Numbers as text, with a decimal point whatever the locale. */

/* Accepts one finite number and nothing else but surrounding spaces. */
ENT_API gboolean ent_parse_number (const char *text, double *number);

/* The shortest text that reads back as the same number. */
char *ent_format_exact (double number);

/* Never "-0.0". */
char *ent_format_fixed (double number, int decimals);

/* "4:05", or "1:04:05" from an hour on. */
char *ent_format_duration (double seconds);

/* Valid UTF-8 with control characters replaced, for showing a file's or a device's text. */
char *ent_printable (const char *text);

/* The same, but line feeds and tabs stay. */
char *ent_printable_lines (const char *text);
