/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "transport/link.h"

/* Bluetooth LE in memory. Entrain's own inbox, pipes and credits run on top of it. */

/* Has this fibre woken by the link's news. Returns whether the link has ended. */
gboolean radio_watch (EntLink *link);
