/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/symmetry.h"

#include <glib/gi18n-lib.h>

#include "analysis/toe-off.h"
#include "dsp/stats.h"

/* The difference between the two steps of a stride, in per cent of their mean. */
static double
step_asymmetry (const EntStrides *strides)
{
  g_autoptr (GArray) shares = ent_numbers_new ();

  for (guint i = 0; i < strides->starts->len; i++)
    ent_numbers_add (shares,
                     ent_numbers (strides->step_times)[i] / ent_numbers (strides->durations)[i]);
  return 400 * fabs (ent_mean_of_known (shares) - 0.5);
}

void
ent_add_step_asymmetry (EntResult *result, const EntStrides *reference)
{
  double asymmetry = step_asymmetry (reference);

  if (!isnan (asymmetry))
    ent_item_add_number (result->values, "step_asymmetry_percent", _ ("Step time asymmetry"), "%",
                         1, asymmetry);
}

/* The mean of two feet, or the one that is known. */
static double
mean_of_feet (double one, double other)
{
  return (fmin (one, other) + fmax (one, other)) / 2;
}

static void
warn_of_toe_off (const EntStrides *strides, EntResult *result)
{
  const char *label = strides->track->sensor->label;
  guint count = strides->starts->len;
  guint missing = 0;

  for (guint i = 0; i < count; i++)
    missing += isnan (ent_numbers (strides->contact_times)[i]) != 0;
  if (!ent_shows_toe_off (strides->track))
    ent_result_warn (result,
                     _ ("The contact time of “%s” cannot be determined: that takes three axes on "
                        "a foot or ankle, of known scale and at 24 Hz or more."),
                     label);
  else if (count == 0)
    ent_result_warn (
        result, _ ("The contact time of “%s” cannot be determined: it has no complete stride."),
        label);
  else if (missing > 0)
    ent_result_warn (
        result, _ ("“%s” shows no toe-off in %u of %u strides, so those have no contact time."),
        label, missing, count);
}

void
ent_add_contact_times (EntResult *result, const EntStrides *reference, const EntStrides *partner)
{
  const EntStrides *other = partner ? partner : reference;
  double one = ent_mean_of_known (reference->contact_times);
  double two = ent_mean_of_known (other->contact_times);
  double duty = mean_of_feet (ent_mean_of_known (reference->duty_factors),
                              ent_mean_of_known (other->duty_factors));

  ent_item_add_number (result->values, "contact_time_s", _ ("Contact time"), "s", 3,
                       mean_of_feet (one, two));
  ent_item_add_number (result->values, "duty_factor", _ ("Duty factor"), NULL, 2, duty);
  if (partner)
    ent_item_add_number (result->values, "contact_asymmetry_percent", _ ("Contact time asymmetry"),
                         "%", 1, 200 * fabs (one - two) / (one + two));
  warn_of_toe_off (reference, result);
  warn_of_toe_off (other, result);
  if (!isnan (duty))
    g_ptr_array_add (
        result->methods,
        g_strdup (_ ("Contact time runs from the impact to toe-off, and the duty factor is its "
                     "share of the stride. Toe-off is the crest of the smoothed magnitude with the "
                     "deepest fall after it, or the lull between a runner's two crests. It was "
                     "checked against real references in walking only.")));
}
