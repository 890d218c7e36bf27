/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/bluetooth.h"

/* TCP, serial ports and classic Bluetooth, in memory. */

/* Makes the two ends of a link: first the caller's, then the peripheral's. */
typedef void (*JoinFunc) (const char *address, gconstpointer spec, GCancellable *cancellables[2],
                          EntLink *ends[2]);

EntPeripheral *peripheral_new (const char *address, gconstpointer spec, GCancellable *cancellable);
EntLink *peripheral_call (const char *address, JoinFunc join, GCancellable *cancellable,
                          GError **error);

/* Whether anybody is at the other end to hear what is sent. */
gboolean link_is_heard (EntLink *link);

gboolean fail_hung_up (GError **error);
