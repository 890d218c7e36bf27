/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

/* What Record shows while there are no devices. */
#define ENT_TYPE_WELCOME (ent_welcome_get_type ())
G_DECLARE_FINAL_TYPE (EntWelcome, ent_welcome, ENT, WELCOME, AdwBin)
