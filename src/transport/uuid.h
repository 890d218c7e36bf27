/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* A Bluetooth UUID in full and in lower case. It is interned, so == compares two. */
const char *ent_uuid (const char *text);

/* Whether ent_uuid() would give `uuid` for `text`. It takes no lock and no memory. */
gboolean ent_uuid_is (const char *uuid, const char *text);
