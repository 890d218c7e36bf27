/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "config.h"

#include "session/journal-format.h"

/* libdeflate uses the processor's carry-less multiplication, and is several times as fast. */
#ifdef ENT_HAVE_LIBDEFLATE
#include <libdeflate.h>
#define add_to_crc32 libdeflate_crc32
#else
#include <zlib.h>
#define add_to_crc32 crc32
#endif

guint32
ent_journal_checksum (guint32 so_far, const void *bytes, gsize size)
{
  /* Both take a null pointer as a request to start afresh. */
  return size > 0 ? add_to_crc32 (so_far, bytes, size) : so_far;
}
