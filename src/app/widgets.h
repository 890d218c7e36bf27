/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#define ENT_RESOURCE(name) "/org/entrain/Entrain/" name

/* A wrapping label for plain text from anywhere. `style` is a CSS class, or NULL. */
GtkWidget *ent_label_new (const char *text, const char *style);

/* Shows plain text from anywhere, or hides the label if there is none. */
void ent_label_show (GtkLabel *label, const char *text);

void ent_box_empty (GtkBox *box);
void ent_widget_set_style (GtkWidget *widget, const char *style, gboolean on);

/* Calls `callback` with the listener, a GObject, as its first argument, for as long as that lives.
 */
void ent_listen (gpointer source, const char *signal, GCallback callback, gpointer listener);

/* What a screen reader calls the widget. */
void ent_widget_set_label (GtkWidget *widget, const char *label);
