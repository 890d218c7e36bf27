/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "custom/checksum.h"
#include "custom/ini.h"

#define MOST_CHANNELS 64
#define MOST_COLUMNS 256
#define LONGEST_FRAME 4096 /* bytes in a line or a packet */

typedef enum {
  TRANSPORT_SERIAL,
  TRANSPORT_BLE,
  TRANSPORT_CLASSIC,
  TRANSPORT_TCP_CONNECT,
  TRANSPORT_TCP_LISTEN,
} Transport;

typedef enum {
  ROLE_SKIP,
  ROLE_COUNTER,
  ROLE_CHANNEL,
} Role;

typedef enum {
  TYPE_UNSIGNED,
  TYPE_SIGNED,
  TYPE_FLOAT,
} NumberType;

/* A column of a line, or a number in a packet. */
typedef struct {
  Role role;
  guint value; /* of a channel: its place among the frame's samples × channels */
  guint at;    /* the rest is for packets */
  guint size;
  NumberType type;
  gboolean big_endian;
} Field;

typedef struct {
  char *name;
  char *unit;
  const char *kind;
  double scale; /* value = scale × raw + offset */
  double offset;
  double low; /* unknown if both are 0 */
  double high;
  guint listed_on;    /* line numbers */
  guint described_on; /* 0 until it has been */
} Channel;

/* What a description file says. A frame is a line or a packet. */
typedef struct {
  char *text;
  char *name;
  char *stream;
  double rate; /* samples a second; 0 to have it measured */

  Transport transport;
  guint baud;
  char *framing;
  EntUart uart; /* ENT_UART_NONE if the characteristics are named */
  char *service;
  char *notify;
  char *write; /* may be NULL */

  GString *start;
  GString *stop;
  double start_delay;
  double start_again; /* 0 for never */

  gboolean binary;
  GArray *fields;
  Channel channels[MOST_CHANNELS];
  guint n_channels;
  guint n_samples;      /* in a frame */
  GString *end;         /* of a frame; if empty, a line ends at CR or LF */
  guint64 counter_wrap; /* 0 if there is no counter */
  guint counter_step;
  const Checksum *checksum; /* may be NULL */

  char *separator; /* " " stands for any run of spaces and tabs */
  char *prefix;
  GPtrArray *ignored;

  GString *sync;
  guint length;
  Field checksum_field;
  guint checksum_from;
} Description;

/* Both fail with ENT_ERROR_SETUP. The first reads the file that the settings name. */
Description *description_load (const EntSettings *settings, GError **error);
Description *description_new (Ini *ini, GError **error);
void description_free (Description *description);

/* These read the sections [lines] and [packets]. */
void layout_read_lines (Description *description, const IniEntry *section);
void layout_read_packets (Description *description, const IniEntry *section);

/* NULL if there is none of that name. */
Channel *description_channel (Description *description, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Description, description_free)
