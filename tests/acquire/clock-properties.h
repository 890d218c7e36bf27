/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* Adds the tests on random cases. "-m thorough" runs thirty times as many. */
void add_clock_properties (void);
