/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "gas-mask/device.h"

/* The two kinds of transfer that a download is made of. Each fails if the mask stops answering. */

/* What the headers say of the stored activity. */
typedef struct {
  guint64 start_ms; /* by the mask's clock */
  double age;       /* from its start to `told_at`, in seconds */
  double told_at;
  double duration;
  guint32 packets[2]; /* by MASK_FLOW and MASK_GAS */
  gboolean counts;    /* FALSE for early firmware */
} Activity;

gboolean mask_fetch_headers (Mask *mask, Activity *activity, GError **error);

/* A run of stored packets of one signal. */
typedef struct {
  MaskCode signal;
  guint32 first;
  guint size;
  guint8 missing[MASK_WINDOW];
  MaskPacket packets[MASK_WINDOW];
} Window;

gboolean window_is_whole (const Window *window);

/* Asks for the missing packets, and fills in those that come. Unless the firmware `counts`, the
 * window must be of one packet. */
gboolean mask_fetch_window (Mask *mask, Window *window, gboolean counts, GError **error);
