/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* In place of g_test_run(): gives the tests a folder, which also holds the user's data, and removes
 * it afterwards. G_TEST_OPTION_ISOLATE_DIRS would leak on purpose. */
int scratch_run_tests (void);

/* A path in a folder of the running test's own. */
char *scratch_path (const char *name);
