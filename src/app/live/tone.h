/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* Plays the warning tone on the default sound device, without waiting for it. If there is none, the
 * widget's display rings its bell. Does nothing while the last tone still sounds. */
void ent_tone_play (GtkWidget *widget);
