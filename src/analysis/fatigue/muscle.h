/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/analysis.h"
#include "analysis/inputs.h"

/* One muscle's signal, reduced to windows. The analysis and the live trend share this. */

/* A faster microphone is resampled to this, in Hz. */
#define ENT_MMG_RATE 1000.0

typedef enum {
  ENT_MUSCLE_EMG,
  ENT_MUSCLE_MMG,
  ENT_N_MUSCLE_SENSORS, /* also a channel that is neither */
} EntMuscleSensor;

typedef enum {
  ENT_MUSCLE_ARV,
  ENT_MUSCLE_RMS,
  ENT_MUSCLE_MEAN_HZ,
  ENT_MUSCLE_MEDIAN_HZ,
  ENT_N_MUSCLE_MEASURES,
} EntMuscleMeasure;

typedef struct {
  EntMuscleSensor sensor;
  double low; /* the pass band, in Hz */
  double high;
  double notch;     /* in Hz; 0 for none */
  double window;    /* in seconds */
  gboolean spectra; /* keep each window's */
} EntMuscleMethod;

typedef enum {
  ENT_WINDOW_GAP, /* samples are missing */
  ENT_WINDOW_EXCLUDED,
  ENT_WINDOW_DROP_OUT,
  ENT_WINDOW_CLIPPED,
  ENT_WINDOW_SOUND,
} EntWindowState;

typedef struct {
  EntSpan span;
  double of[ENT_N_MUSCLE_MEASURES]; /* only if it is sound */
  EntWindowState state;
  gboolean clips;  /* a few samples of a sound window may */
  gboolean active; /* these two come from ent_muscle_find_activity() */
  gboolean resting;
} EntMuscleWindow;

/* A small part of a window, by which activity is told from rest. */
typedef struct {
  EntSpan span; /* its first and last sample */
  double rms;   /* NaN unless it has all its samples */
} EntMuscleSlice;

typedef struct {
  EntInput input; /* holds a reference to the stream */
  EntMuscleMethod method;
  char *name;  /* what a user would type */
  char *title; /* what to call it */
  EntSpan usable;

  /* What a scan fills in. */
  GArray *windows; /* of EntMuscleWindow */
  GArray *slices;  /* of EntMuscleSlice: `n_slices` for each window, then those of the remainder */
  guint n_slices;
  GArray *spectra; /* of float: `n_bands` power densities for each window */
  guint n_bands;
  double band_hz;  /* the width of each */
  double first_hz; /* the middle of the first */

  GArray *bursts; /* of EntSpan */
} EntMuscle;

EntMuscleSensor ent_muscle_sensor_of (const EntChannel *channel);

/* "EMG" or "MMG". */
const char *ent_muscle_sensor_name (EntMuscleSensor sensor);

/* The usual band and window. */
EntMuscleMethod ent_muscle_method (EntMuscleSensor sensor);

/* Lowers the band to what a rate can hold. FALSE if that leaves too little of it. */
gboolean ent_muscle_method_limit (EntMuscleMethod *method, double rate);

EntMuscle *ent_muscle_new (EntInput input, const EntMuscleMethod *method, const char *name);
void ent_muscle_free (gpointer data);

/* An empty array that owns the muscles added to it. */
GPtrArray *ent_muscle_array_new (void);

static inline EntMuscleWindow *
ent_muscle_window (const EntMuscle *muscle, guint index)
{
  return &g_array_index (muscle->windows, EntMuscleWindow, index);
}

static inline float *
ent_muscle_spectrum (const EntMuscle *muscle, guint window)
{
  return &g_array_index (muscle->spectra, float, (gsize) window * muscle->n_bands);
}

static inline double
ent_window_time (const EntMuscleWindow *window)
{
  return (window->span.start + window->span.end) / 2;
}

/* Measures new muscles within a span, in blocks and on every processor. Neighbours that share their
 * stream and method are read together. Of the job it uses the edits and the progress. */
gboolean ent_muscles_scan (const GPtrArray *muscles, EntSpan span, const EntJob *job,
                           GError **error);

/* Judges `count` windows from `first` on by their own levels. With `bursts`, adds those that it
 * finds. Returns whether there is any rest among them. */
gboolean ent_muscle_find_activity (EntMuscle *muscle, guint first, guint count, GArray *bursts);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EntMuscle, ent_muscle_free)
