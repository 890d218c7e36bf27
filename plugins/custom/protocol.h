/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "custom/description.h"

/* What one line or packet held. */
typedef struct {
  const float *rows;  /* the description's samples × channels */
  double arrival;     /* of its last byte */
  guint64 n_lost;     /* frames that are missing before it */
  gboolean restarted; /* its counter has jumped by more than loss can explain */
} Reading;

typedef void (*ReadingFunc) (const Reading *reading, gpointer data);

/* Turns the bytes of one connection into readings. */
typedef struct _Decoder Decoder;

Decoder *decoder_new (const Description *description, ReadingFunc deliver, gpointer data);
void decoder_free (Decoder *decoder);

/* Over Bluetooth LE, give it one notification at a time. */
void decoder_feed (Decoder *decoder, const guint8 *bytes, gsize size, double arrival);

/* No more will come: delivers a packet that was waiting for the next to vouch for it. */
void decoder_finish (Decoder *decoder);

/* Whether anything after the first reading has been amiss since the last call. */
gboolean decoder_take_damage (Decoder *decoder);

/* Quotes what last did not fit, and says why. NULL if there is nothing to tell. */
char *decoder_explain (const Decoder *decoder);

/* With no marks around its packets, each notification holds whole ones. */
gboolean is_framed_by_link (const Description *description);

/* The other way: appends frame `number`, with samples × channels in their physical units. */
void encode_frame (const Description *description, guint64 number, const double *values,
                   GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Decoder, decoder_free)
