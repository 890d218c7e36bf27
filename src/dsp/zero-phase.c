/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Runs the filters that filter.c designs. */

#include "dsp/filter.h"
#include "dsp/lanes.h"

/* One section waits for its own last output, so three at once take hardly longer. */
#define AT_ONCE 3

/* A padded signal is filtered where its parts lie, as joining them would take half as long again.
 */
enum {
  HEAD,
  BODY,
  TAIL,
  N_PARTS,
};

/* The same part of each signal. Lanes that are not needed repeat the last signal. */
typedef struct {
  const double *in[ENT_LANES];
  double *out[ENT_LANES];
  gsize count;
} Part;

/* One way through some parts, with the sections from `section` on. */
typedef struct {
  const EntFilter *filter;
  guint section;
  const Part *parts[N_PARTS];
  gssize step;
} Sweep;

static gssize
start_of (const Sweep *sweep, const Part *part)
{
  return sweep->step > 0 ? 0 : (gssize) part->count - 1;
}

/* Only the ends may be empty. */
static double
first_input (const Sweep *sweep, guint lane)
{
  const Part *part = sweep->parts[sweep->parts[0]->count > 0 ? 0 : BODY];

  return part->in[lane][start_of (sweep, part)];
}

typedef struct {
  double b0, b1, b2, a1, a2;
  double z1, z2;
} Section;

/* Starts a section as if `level` had always been its input, and makes `level` its output. Beyond
 * the filter's last section, it passes its input on. */
static Section
start_section (const EntFilter *filter, guint index, double *level)
{
  if (index >= filter->count)
    return (Section){ .b0 = 1 };

  typeof (filter->sections[0]) s = filter->sections[index];
  double in = *level;

  *level = in * (s.b0 + s.b1 + s.b2) / (1 + s.a1 + s.a2);
  return (Section){ s.b0, s.b1, s.b2, s.a1, s.a2, *level - s.b0 * in, s.b2 * in - s.a2 * *level };
}

static inline double
run_section (Section *s, double in)
{
  double out = s->b0 * in + s->z1;

  s->z1 = s->b1 * in + s->z2 - s->a1 * out;
  s->z2 = s->b2 * in - s->a2 * out;
  return out;
}

static void
run_sweep (const Sweep *sweep)
{
  double level = first_input (sweep, 0);
  Section a = start_section (sweep->filter, sweep->section, &level);
  Section b = start_section (sweep->filter, sweep->section + 1, &level);
  Section c = start_section (sweep->filter, sweep->section + 2, &level);

  for (guint p = 0; p < N_PARTS; p++) {
    const Part part = *sweep->parts[p];

    for (gssize i = start_of (sweep, &part); (gsize) i < part.count; i += sweep->step)
      part.out[0][i] = run_section (&c, run_section (&b, run_section (&a, part.in[0][i])));
  }
}

typedef struct {
  Section common;
  EntLanes z1, z2;
} SectionInLanes;

ENT_IN_LANES static inline void
run_section_in_lanes (SectionInLanes *s, EntLanes *signal)
{
  EntLanes in = *signal;

  *signal = s->common.b0 * in + s->z1;
  s->z1 = s->common.b1 * in + s->z2 - s->common.a1 * *signal;
  s->z2 = s->common.b2 * in - s->common.a2 * *signal;
}

static SectionInLanes
start_section_in_lanes (const EntFilter *filter, guint index, double levels[ENT_LANES])
{
  SectionInLanes s = { 0 };

  for (guint l = 0; l < ENT_LANES; l++) {
    s.common = start_section (filter, index, &levels[l]);
    s.z1[l] = s.common.z1;
    s.z2[l] = s.common.z2;
  }
  return s;
}

ENT_IN_LANES static void
run_sweep_in_lanes (const Sweep *sweep)
{
  double levels[ENT_LANES];

  for (guint l = 0; l < ENT_LANES; l++)
    levels[l] = first_input (sweep, l);

  SectionInLanes a = start_section_in_lanes (sweep->filter, sweep->section, levels);
  SectionInLanes b = start_section_in_lanes (sweep->filter, sweep->section + 1, levels);
  SectionInLanes c = start_section_in_lanes (sweep->filter, sweep->section + 2, levels);

  for (guint p = 0; p < N_PARTS; p++) {
    const Part part = *sweep->parts[p];

    for (gssize i = start_of (sweep, &part); (gsize) i < part.count; i += sweep->step) {
      EntLanes signal = { part.in[0][i], part.in[1][i], part.in[2][i], part.in[3][i] };

      run_section_in_lanes (&a, &signal);
      run_section_in_lanes (&b, &signal);
      run_section_in_lanes (&c, &signal);
      part.out[0][i] = signal[0];
      part.out[1][i] = signal[1];
      part.out[2][i] = signal[2];
      part.out[3][i] = signal[3];
    }
  }
}

static void
run_one_way (const EntFilter *filter, Part parts[N_PARTS], gssize step, gboolean in_lanes)
{
  Sweep sweep = { filter, 0, { &parts[BODY - step], &parts[BODY], &parts[BODY + step] }, step };

  /* Even a filter without sections must copy its input. */
  for (; sweep.section < MAX (filter->count, 1); sweep.section += AT_ONCE) {
    (in_lanes ? run_sweep_in_lanes : run_sweep) (&sweep);
    memcpy (parts[BODY].in, parts[BODY].out, sizeof parts[BODY].in);
  }
}

/* For 1 to ENT_LANES signals. */
static void
run_both_ways (const EntFilter *filter, const double *const *x, guint n_signals, gsize count,
               gsize pad, double **y)
{
  g_autofree double *ends = g_new (double, 2 * pad * n_signals + 1);
  Part parts[] = {
    [HEAD] = { .count = pad }, [BODY] = { .count = count }, [TAIL] = { .count = pad }
  };

  for (guint l = 0; l < ENT_LANES; l++) {
    gsize s = MIN (l, n_signals - 1);
    double *head = ends + 2 * s * pad;
    double *tail = head + pad;

    for (gsize i = 1; s == l && i <= pad; i++) {
      head[pad - i] = 2 * x[s][0] - x[s][i];
      tail[i - 1] = 2 * x[s][count - 1] - x[s][count - 1 - i];
    }
    parts[HEAD].in[l] = parts[HEAD].out[l] = head;
    parts[TAIL].in[l] = parts[TAIL].out[l] = tail;
    parts[BODY].in[l] = x[s];
    parts[BODY].out[l] = y[s];
  }
  run_one_way (filter, parts, 1, n_signals > 1);
  run_one_way (filter, parts, -1, n_signals > 1);
}

void
ent_filter_zero_phase_each (const EntFilter *filter, const double *const *x, guint n_signals,
                            gsize count, gsize pad, double **y)
{
  guint together = ent_can_use_lanes () ? ENT_LANES : 1;

  for (guint s = 0; s < n_signals; s++)
    y[s] = g_new (double, count);
  for (guint s = 0; count > 0 && s < n_signals; s += together)
    run_both_ways (filter, x + s, MIN (together, n_signals - s), count, MIN (pad, count - 1),
                   y + s);
}

double *
ent_filter_zero_phase (const EntFilter *filter, const double *x, gsize count, gsize pad)
{
  double *y = NULL;

  ent_filter_zero_phase_each (filter, &x, 1, count, pad, &y);
  return y;
}
