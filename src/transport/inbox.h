/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Carries packets from the thread that hears them to the link's own. */
typedef struct _EntInbox EntInbox;

typedef struct {
  const char *source; /* from ent_uuid() */
  double arrival;
  gsize size;
  guint8 bytes[];
} EntPacket;

EntInbox *ent_inbox_new (void);
void ent_inbox_free (EntInbox *inbox);

/* Stamps `bytes`, of type "ay", and queues them. */
void ent_inbox_put (EntInbox *inbox, const char *source, GVariant *bytes);

/* Nothing more will come. */
void ent_inbox_end (EntInbox *inbox);
gboolean ent_inbox_has_ended (EntInbox *inbox);

/* The oldest packet from the source, or from any if that is NULL, to be freed with g_free(). */
EntPacket *ent_inbox_take (EntInbox *inbox, const char *source);

/* How many bytes are queued. */
gsize ent_inbox_size (EntInbox *inbox);

/* Polls readable while a packet is queued, and after the end. */
int ent_inbox_fd (EntInbox *inbox);
