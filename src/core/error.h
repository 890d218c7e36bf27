/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <gio/gio.h>

#include "core/api.h"

G_BEGIN_DECLS

#define ENT_ERROR (ent_error_quark ())

typedef enum {
  ENT_ERROR_FAILED,
  ENT_ERROR_USAGE,    /* a wrong option or setting */
  ENT_ERROR_FORMAT,   /* a file that cannot be understood */
  ENT_ERROR_INPUT,    /* a recording that lacks what was asked of it */
  ENT_ERROR_PROTOCOL, /* a device sent something that it should not */
  ENT_ERROR_SETUP,    /* a device cannot work until somebody changes the set-up */
  ENT_ERROR_STORAGE,  /* a file cannot be written */
} EntError;

ENT_API GQuark ent_error_quark (void);

/* Sets `error` and returns FALSE, for `return ent_fail (…)`. */
ENT_API gboolean ent_fail (GError **error, EntError code, const char *format, ...)
    G_GNUC_PRINTF (3, 4);

G_END_DECLS
