/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "analysis/result.h"

/* A calibration's result so far: pass or fail, the error, and the curves. */
#define ENT_TYPE_VERDICT (ent_verdict_get_type ())
G_DECLARE_FINAL_TYPE (EntVerdict, ent_verdict, ENT, VERDICT, GtkBox)

/* `progress` is shown while there is no verdict. `result` may be NULL. */
void ent_verdict_show (EntVerdict *self, EntResult *result, const char *progress);
