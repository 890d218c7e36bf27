/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"

gboolean bitalino_run (EntDevice *device, GError **error);
gboolean bitalino_simulate (EntSimulator *simulator, GError **error);

typedef enum {
  BITALINO_SERIAL,
  BITALINO_CLASSIC,
  BITALINO_LE,
} BitalinoLink;

BitalinoLink bitalino_chosen_link (const EntSettings *settings);
