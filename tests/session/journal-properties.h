/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* Adds the test on random journals. "-m thorough" runs thirty times as many. */
void add_journal_properties (void);
