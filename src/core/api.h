/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* Marks what plugins may call. These symbols never change or go away; all others are hidden. */
#define ENT_API __attribute__ ((visibility ("default")))
