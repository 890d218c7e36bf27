/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/coupling.h"
#include "core/parallel.h"
#include "dsp/stats.h"

#define TIE 1e-9
#define MOST_PERSISTENCE 0.98
#define SHORTEST_SHARE 0.1 /* of the mean interval */

/* Breaths of one section that follow each other without a break. */
typedef struct {
  guint first;
  guint count;
  double mean;        /* interval */
  double squares;     /* of the intervals' deviations from it, summed */
  double persistence; /* how much of each deviation the next one keeps */
} Run;

typedef struct {
  const GArray *breaths;
  const GArray *sections;
  gboolean footless;
  GArray *runs;
  GRand *random;
  gboolean pooled;
} Test;

static double
deviation (const EntPacedBreath *paced, const Run *run, guint i)
{
  return paced[run->first + i].end - paced[run->first + i].start - run->mean;
}

static Run
measure_run (const EntPacedBreath *paced, guint first, guint count)
{
  Run run = { first, count, (paced[first + count - 1].end - paced[first].start) / count };
  double products = 0;

  for (guint i = 0; i < count; i++) {
    run.squares += deviation (paced, &run, i) * deviation (paced, &run, i);
    products += i > 0 ? deviation (paced, &run, i) * deviation (paced, &run, i - 1) : 0;
  }

  /* The lag-one autocorrelation of few values comes out too low, by about (1 + 4r) / n. */
  double r = products / (run.squares + DBL_MIN);

  run.persistence = CLAMP (r + (1 + 4 * r) / count, 0, MOST_PERSISTENCE);
  return run;
}

static GArray *
find_runs (const GArray *breaths, const GArray *sections)
{
  const EntPacedBreath *paced = (const EntPacedBreath *) breaths->data;
  GArray *runs = g_array_new (FALSE, FALSE, sizeof (Run));

  for (guint s = 0; s < sections->len; s++) {
    EntRatioSection section = g_array_index (sections, EntRatioSection, s);
    guint limit = section.first + section.count;

    for (guint first = section.first, end = first + 1; first < limit; first = end++) {
      while (end < limit && ent_breath_continues (paced, end))
        end++;

      Run run = measure_run (paced, first, end - first);

      g_array_append_val (runs, run);
    }
  }
  return runs;
}

/* Shuffles what is new in each interval, and carries the share `kept` of each over to the next.
 * With none kept, that is a plain shuffle. The mean and the spread stay as they were. */
static void
shuffle_run (const Test *test, const Run *run, double kept, double *x, EntPacedBreath *surrogate)
{
  const EntPacedBreath *paced = (const EntPacedBreath *) test->breaths->data;
  double fresh = sqrt (1 - kept * kept);
  double time = paced[run->first].start;
  double squares = DBL_MIN;

  for (guint i = 0; i < run->count; i++) {
    guint other = g_rand_int_range (test->random, 0, (gint32) i + 1);

    x[i] = x[other];
    x[other] = i > 0 ? deviation (paced, run, i) - kept * deviation (paced, run, i - 1)
                     : fresh * deviation (paced, run, 0);
  }

  double drift = ent_mean (x, run->count);

  for (guint i = 0; i < run->count; i++)
    x[i] = i > 0 ? x[i] - drift + kept * x[i - 1] : (x[i] - drift) / fresh;

  double mean = ent_mean (x, run->count);

  for (guint i = 0; i < run->count; i++)
    squares += (x[i] - mean) * (x[i] - mean);

  double scale = sqrt (run->squares) / sqrt (squares);

  for (guint i = 0; i < run->count; i++) {
    surrogate[i].start = time;
    surrogate[i].end = time += fmax (run->mean + scale * (x[i] - mean), SHORTEST_SHARE * run->mean);
  }
}

static double
stride_time (const EntBout *bout)
{
  guint last = bout->times->len - 1;

  return (ent_numbers (bout->times)[last] - ent_numbers (bout->times)[0]) /
         (ent_numbers (bout->strides)[last] - ent_numbers (bout->strides)[0]);
}

/* Three breaths can hardly be shuffled. But without coupling each bout also starts at a phase of
 * its own, so its breaths are slid by up to half a stride either way, all together. */
static void
slide_bouts (GArray *breaths, GRand *random)
{
  EntPacedBreath *paced = (EntPacedBreath *) breaths->data;
  double shift = 0;

  for (guint i = 0; i < breaths->len; i++) {
    if (i == 0 || paced[i].bout != paced[i - 1].bout)
      shift = g_rand_double_range (random, -0.5, 0.5) * stride_time (paced[i].bout);
    paced[i].start += shift;
    paced[i].end += shift;
  }
}

/* Surrogates are drawn one after the other, so that the seed decides them. They are measured side
 * by side, and their order does not matter. */
typedef struct {
  const Test *test;
  gboolean wandering;
  GCancellable *cancellable;
  GMutex lock; /* over the test's random numbers and the scratch */
  double *scratch;
  double *lockings;
} Series;

static GArray *
draw_surrogate (Series *series)
{
  const Test *test = series->test;
  GArray *surrogate = g_array_copy ((GArray *) test->breaths);
  g_autoptr (GMutexLocker) locker G_GNUC_UNUSED = g_mutex_locker_new (&series->lock);

  for (guint r = 0; r < test->runs->len; r++) {
    const Run *run = &g_array_index (test->runs, Run, r);

    shuffle_run (test, run, series->wandering ? run->persistence : 0, series->scratch,
                 &g_array_index (surrogate, EntPacedBreath, run->first));
  }
  if (test->pooled)
    slide_bouts (surrogate, test->random);
  return surrogate;
}

static gboolean
try_surrogate (gsize index, guint worker, gpointer data, GError **error)
{
  Series *series = data;
  g_autoptr (GArray) surrogate = draw_surrogate (series);

  series->lockings[index] =
      ent_measure_locking (surrogate, series->test->sections, series->test->footless);
  return !g_cancellable_set_error_if_cancelled (series->cancellable, error);
}

static gboolean
try_surrogates (const Test *test, guint n_surrogates, gboolean wandering, EntChance *chance,
                GCancellable *cancellable, GError **error)
{
  double observed = ent_measure_locking (test->breaths, test->sections, test->footless);
  g_autofree double *scratch = g_new0 (double, test->breaths->len);
  g_autofree double *lockings = g_new (double, n_surrogates);
  Series series = { test, wandering, cancellable, .scratch = scratch, .lockings = lockings };
  guint as_strong = 0;

  g_mutex_init (&series.lock);
  gboolean tried = ent_parallel_for (n_surrogates, try_surrogate, &series, error);
  g_mutex_clear (&series.lock);
  if (!tried)
    return FALSE;
  for (guint s = 0; s < n_surrogates; s++)
    as_strong += lockings[s] >= observed - TIE;
  *chance =
      (EntChance){ (as_strong + 1.0) / (n_surrogates + 1), ent_median (lockings, n_surrogates) };
  return TRUE;
}

/* A rate that wanders lingers near a simple ratio now and then, which a plain shuffle seldom does.
 * So the rhythm must also beat shuffles that wander as it does. */
static gboolean
test_coupling (const GArray *breaths, gboolean footless, gboolean pooled, guint n_surrogates,
               guint32 seed, EntChance *chance, GCancellable *cancellable, GError **error)
{
  g_autoptr (GArray) sections = ent_find_ratio_sections (breaths);
  g_autoptr (GArray) runs = find_runs (breaths, sections);
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  Test test = { breaths, sections, footless, runs, random, pooled };
  EntChance wandering = { 0 };
  gboolean wanders = FALSE;

  for (guint r = 0; r < runs->len; r++)
    wanders |= g_array_index (runs, Run, r).persistence > 0;
  if (!try_surrogates (&test, n_surrogates, FALSE, chance, cancellable, error) ||
      (wanders && !try_surrogates (&test, n_surrogates, TRUE, &wandering, cancellable, error)))
    return FALSE;
  if (wandering.p_value > chance->p_value)
    *chance = wandering;
  return TRUE;
}

gboolean
ent_test_coupling (const GArray *breaths, gboolean footless, guint n_surrogates, guint32 seed,
                   EntChance *chance, GCancellable *cancellable, GError **error)
{
  return test_coupling (breaths, footless, FALSE, n_surrogates, seed, chance, cancellable, error);
}

gboolean
ent_test_pooled_coupling (const GArray *breaths, gboolean footless, guint n_surrogates,
                          guint32 seed, EntChance *chance, GCancellable *cancellable,
                          GError **error)
{
  return test_coupling (breaths, footless, TRUE, n_surrogates, seed, chance, cancellable, error);
}
