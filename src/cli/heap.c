/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/heap.h"

#include <glib.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#define RESERVED_BYTES (256 << 20) /* of addresses: memory is taken only as it is used */
#define LARGEST_KEPT_BYTES (16 << 20)
#define USUAL_MOST_MAPPINGS 65536

void
ent_heap_prepare_for_signals (void)
{
#ifdef __GLIBC__
  /* A sanitizer's allocator declines. */
  if (mallopt (M_ARENA_MAX, 1) != 1)
    return;
  mallopt (M_MMAP_THRESHOLD, LARGEST_KEPT_BYTES);
  mallopt (M_TRIM_THRESHOLD, 2 * RESERVED_BYTES);

  mallopt (M_MMAP_MAX, 0);
  g_autofree char *reserved = g_try_malloc (RESERVED_BYTES);
  mallopt (M_MMAP_MAX, USUAL_MOST_MAPPINGS);

  if (reserved)
    madvise (reserved - (guintptr) reserved % getpagesize (), RESERVED_BYTES, MADV_HUGEPAGE);
#endif
}
