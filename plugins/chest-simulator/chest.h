/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define CHEST_N_PANELS 8
#define CHEST_LONGEST_STROKE_MM 12
#define CHEST_SHAFT_MM 40.0

const char *chest_panel_name (guint panel);

/* The mean of one number for each panel, weighted by their areas. */
double chest_weighted_mean (const double values[CHEST_N_PANELS]);

/* The volume that the panels have swept from their zero, in L. */
double chest_volume (const double mm[CHEST_N_PANELS]);

/* A trapezoid of speed, in the whole numbers that a drive takes. */
typedef struct {
  int speed;        /* mm/s */
  int acceleration; /* mm/s² */
} ChestProfile;

/* Fits a stroke into half a breath. Returns FALSE if that would be slower than the drives go. */
gboolean chest_profile_for_breathing (double stroke, double per_minute, ChestProfile *profile);

/* The lowest rate at which the drives can breathe with this stroke. */
double chest_slowest_rate (double stroke);

/* Of a move from rest to rest, in s. */
double chest_profile_duration (const ChestProfile *profile, double distance);

/* How far such a move has got after `time`. */
double chest_profile_travel (const ChestProfile *profile, double distance, double time);
