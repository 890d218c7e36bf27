/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/plot/strip.h"
#include "app/review/document.h"

/* The strips of a document's channels: which are on show, and through which display filter. That
 * is kept in the document's view. Emits "changed". Strips go by their index among them all. */
#define ENT_TYPE_CHANNEL_STRIPS (ent_channel_strips_get_type ())
G_DECLARE_FINAL_TYPE (EntChannelStrips, ent_channel_strips, ENT, CHANNEL_STRIPS, GObject)

EntChannelStrips *ent_channel_strips_new (EntDocument *document);

guint ent_channel_strips_count (EntChannelStrips *self);
EntStrip *ent_channel_strips_get (EntChannelStrips *self, guint index);

gboolean ent_channel_strips_is_shown (EntChannelStrips *self, guint index);
void ent_channel_strips_set_shown (EntChannelStrips *self, guint index, gboolean shown);

/* Returns new settings: see display-filter.h. */
EntSettings *ent_channel_strips_filter (EntChannelStrips *self, guint index);

/* The strip follows once a worker has filtered it. With `alike`, so do all of its kind. */
void ent_channel_strips_set_filter (EntChannelStrips *self, guint index, const EntSettings *filter,
                                    gboolean alike);
