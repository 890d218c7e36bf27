/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* docs/session-format.md specifies the file. */
#define ENT_SESSION_FORMAT "entrain-session"
#define ENT_SESSION_VERSION 1
