/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "analysis/vitals.h"

/* Cadence, breathing, heart rate and gas exchange, in figures that can be read from across the
 * room. */
#define ENT_TYPE_READOUTS (ent_readouts_get_type ())
G_DECLARE_FINAL_TYPE (EntReadouts, ent_readouts, ENT, READOUTS, GtkBox)

void ent_readouts_show (EntReadouts *self, const EntVitals *vitals);
