/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "analysis/breathing.h"

#include <glib/gi18n-lib.h>

#include "analysis/plots.h"
#include "dsp/stats.h"

static EntTrace *
add_trace (const EntBreathing *breathing, EntResult *result)
{
  EntTrace *trace = ent_result_add_trace (result, breathing->name, breathing->stream);
  g_autoptr (GArray) starts = ent_numbers_new ();

  for (guint i = 0; i < breathing->starts->len; i++)
    if (ent_span_holds (result->span, ent_numbers (breathing->starts)[i]))
      ent_numbers_add (starts, ent_numbers (breathing->starts)[i]);
  trace->event_key = "breath";
  trace->key =
      ent_trace_key ("breath", breathing->source.input.stream, breathing->source.input.index);
  trace->event_label = _ ("Start of inspiration");
  ent_trace_add_events (trace, &breathing->samples, breathing->samples.columns[0],
                        ent_numbers (starts), starts->len);
  return trace;
}

static void
add_warnings (const EntBreathing *breathing, EntResult *result)
{
  gsize count = 0;
  const EntBreath *breaths = ent_breaths_within (breathing, result->span, &count);
  guint clipped = 0;

  for (gsize i = 0; i < count; i++)
    clipped += breaths[i].clipped;
  ent_samples_warn_of_gaps (&breathing->samples, breathing->name, result);
  if (ent_all_is_excluded (result))
    ent_result_warn (result, _ ("The whole span is excluded."));
  else if (breathing->breaths->len == 0)
    ent_result_warn (
        result,
        _ ("No complete breath was found in “%s”: it is flat, too short, or holds only "
           "noise."),
        breathing->name);
  else if (count == 0)
    ent_result_warn (result, _ ("No complete breath lies within the span."));
  if (clipped > 0)
    ent_result_warn (
        result,
        g_dngettext (GETTEXT_PACKAGE,
                     "In %u breath the signal is clipped at the sensor's limit, so its "
                     "size is underestimated.",
                     "In %u breaths the signal is clipped at the sensor's limit, so "
                     "their size is underestimated.",
                     clipped),
        clipped);
  if (count > 0 && breathing->has_volumes && !isnan (breathing->offset))
    ent_result_warn (result,
                     _ ("The flow is not centred on zero, so a moving baseline of about %.1f L/min "
                        "was taken off. Check the sensor's zero, and look for a leak."),
                     breathing->offset);
}

static const char *
method (const EntBreathing *breathing, gboolean is_flow)
{
  if (is_flow)
    /* xgettext:no-c-format */
    return _ ("A breath starts where the flow turns inward, and inspiration ends where it turns "
              "outward. Inward flow that moves under 15 % of the usual volume is ripple, not a "
              "breath.");
  if (breathing->is_volume)
    return _ ("A breath runs from trough to trough of the smoothed volume, and is at least a fifth "
              "as deep as those around it. Its volumes are the rise and the fall of the signal as "
              "measured, and tidal volume is their mean.");
  return _ ("The belt signal was smoothed above twice its own breathing rate. A breath runs from "
            "trough to trough, and is at least a fifth as deep as those around it.");
}

EntTrace *
ent_breathing_describe (const EntBreathing *breathing, EntResult *result)
{
  const EntBreathSource *source = &breathing->source;
  g_autofree char *name = ent_input_name (result->recording, source->input);

  ent_item_add_text (result->parameters, "breath", _ ("Breathing channel"), name);
  ent_item_add_keyword (result->parameters, "sensor", _ ("Breathing sensor"),
                        source->is_flow        ? "flow"
                        : breathing->is_volume ? "volume"
                                               : "belt");
  ent_item_add_flag (result->parameters, "invert", _ ("Inverted"), source->invert);
  g_ptr_array_add (result->methods, g_strdup (method (breathing, source->is_flow)));
  add_warnings (breathing, result);
  return add_trace (breathing, result);
}
