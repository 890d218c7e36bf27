/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

#include "app/rig/rig.h"

/* Asks for a label for each sensor that a device delivers. */
void ent_labels_dialog_present (GtkWindow *parent, EntRig *rig, guint device);
