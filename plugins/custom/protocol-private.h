/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "common/counter.h"
#include "custom/protocol.h"

typedef struct {
  float *rows;
  guint64 counter;
  double arrival;
} Frame;

/* lines.c and packets.c find the frames, and protocol.c puts them in sequence. */
struct _Decoder {
  const Description *description;
  ReadingFunc deliver;
  gpointer data;

  GString *pending;  /* bytes that are not yet decided on */
  GArray *arrivals;  /* of each of them, for packets */
  GString *rejected; /* what last did not fit */
  gboolean in_step;  /* `pending` starts where a frame does */
  gsize n_discarded; /* since the last good frame: bytes of packets, or lines */
  gsize n_marks;     /* and the packets' starts, or the separators, among them */
  Frame frame;

  gboolean has_delivered;
  gboolean damaged;
  PacketCounter counter;
  char *counter_fault; /* NULL if the latest fault was in `rejected` */
  Frame doubted;       /* its counter has jumped, and the next frame will tell whether rightly */
  gboolean has_doubted;
  guint n_leaps; /* frames in a row that did not follow their predecessor */
  double counting_since;
  guint64 n_counted;
};

/* Puts a field's raw number into decoder->frame. */
void decoder_store (Decoder *decoder, const Field *field, double raw);

/* decoder->frame is complete. By the look of what was discarded, `n_lost` frames came before it. */
void decoder_accept (Decoder *decoder, double arrival, guint64 n_lost);

/* decoder->rejected has been damaged on its way, or is no frame. */
void decoder_note_damage (Decoder *decoder);

/* The raw number that a field has in frame `number`. */
double encode_field (const Description *description, const Field *field, guint64 number,
                     const double *values);

void lines_feed (Decoder *decoder, const guint8 *bytes, gsize size, double arrival);
char *lines_explain (const Decoder *decoder);
void lines_encode (const Description *description, guint64 number, const double *values,
                   GString *out);

void packets_feed (Decoder *decoder, const guint8 *bytes, gsize size, double arrival);
void packets_finish (Decoder *decoder);
char *packets_explain (const Decoder *decoder);

/* packet.c: a single packet, of the description's length. */
gboolean packet_has_sync (const Description *description, const guint8 *packet);
gboolean packet_is_intact (const Description *description, const guint8 *packet);
double packet_read (const Field *field, const guint8 *packet);
void packet_encode (const Description *description, guint64 number, const double *values,
                    GString *out);

/* Why the packet, which has its sync bytes, is not intact. NULL if it is. */
char *packet_explain (const Description *description, const guint8 *packet);
