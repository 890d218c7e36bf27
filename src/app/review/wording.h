/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/settings.h"

/* Messages name options as the command line does. This puts the labels that the window shows in
 * their place: "--rate HZ" becomes "“Sample rate”". */
char *ent_name_options (const char *message, const EntSettings *options);
