/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

typedef enum {
  CHECKSUM_SUM,
  CHECKSUM_XOR,
  CHECKSUM_CRC,
  CHECKSUM_REFLECTED_CRC,
} ChecksumMethod;

typedef struct {
  const char *name;
  guint size; /* in bytes */
  ChecksumMethod method;
  guint32 polynomial; /* reversed, for a reflected CRC */
  guint32 start;
  guint32 final_xor;
} Checksum;

/* Ends with one whose name is NULL. */
extern const Checksum checksums[];

guint32 checksum_compute (const Checksum *checksum, const guint8 *bytes, gsize size);
