/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Precompiled, since reading these takes most of the time of a build. */

#include <gio/gio.h>
#include <math.h>
