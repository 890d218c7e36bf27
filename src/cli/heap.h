/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* An analysis makes and drops hundreds of arrays of some megabytes. The C library would fetch each
 * from the kernel anew, page by page, which takes a third of the time. This has it keep what is
 * freed, in huge pages. Call it before there are other threads. */
void ent_heap_prepare_for_signals (void);
