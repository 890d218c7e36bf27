/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gtk/gtk.h>

/* The texts that a widget draws, kept ready from one frame to the next. Laying them out anew would
 * take longer than the curves do. */
typedef struct _EntLettering EntLettering;

typedef struct {
  const char *text;
  PangoWeight weight;
  GdkRGBA color;
  int room; /* a wider text is cut short */
} EntWording;

typedef struct {
  GskRenderNode *node; /* with its top left corner at the origin; NULL if nothing shows */
  int width;
  int height;
} EntLetters;

/* Call once a frame. It forgets the texts that the last frame did not use. The widget owns it. */
EntLettering *ent_lettering_begin (GtkWidget *widget);

/* They last until the next frame. */
const EntLetters *ent_lettering_get (EntLettering *lettering, const EntWording *wording);
