/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "core/setting-spec.h"

/* A slider and an entry for one number. Emits "tuned" with the value when the user changes it. */
#define ENT_TYPE_TUNER (ent_tuner_get_type ())
G_DECLARE_FINAL_TYPE (EntTuner, ent_tuner, ENT, TUNER, GtkBox)

/* The entry accepts whatever the setting does. */
void ent_tuner_describe (EntTuner *self, const EntSettingSpec *spec);
const char *ent_tuner_key (EntTuner *self);

/* What the slider covers. */
void ent_tuner_set_range (EntTuner *self, double low, double high);

/* Shows a value without emitting "tuned". */
void ent_tuner_show (EntTuner *self, double value);

/* As if the user had slid to the value. */
void ent_tuner_slide (EntTuner *self, double value);
