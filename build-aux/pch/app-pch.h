/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Precompiled, since reading this takes most of the time of a build. */

#include <adwaita.h>
