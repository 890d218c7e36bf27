/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* How the operator has arranged the live strips, kept from one start to the next. */
typedef struct _EntViewChoices EntViewChoices;

typedef struct {
  gboolean hidden;
  char axis;  /* as for ent_strip_show_live() */
  double min; /* the fixed scale; NaN for an automatic one */
  double max;
} EntStripChoice;

EntViewChoices *ent_view_choices_load (void);

/* Writes what has not been saved yet. */
void ent_view_choices_free (EntViewChoices *choices);

/* The seconds on show; NaN if nothing was chosen. */
double ent_view_choices_length (EntViewChoices *choices);
void ent_view_choices_set_length (EntViewChoices *choices, double length);

/* `key` is any text that tells one strip from the others. */
EntStripChoice ent_view_choices_strip (EntViewChoices *choices, const char *key);
void ent_view_choices_set_strip (EntViewChoices *choices, const char *key, EntStripChoice choice);
