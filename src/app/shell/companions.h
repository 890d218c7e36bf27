/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "app/window.h"

/* Adds the actions help, shortcuts, preferences and about. Each has at most one window, which is
 * not modal, so that none stands between the operator and a recording. */
void ent_companions_install (EntWindow *window);
