/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "analysis/result.h"

/* An A4 document in which each result starts a page. */
GBytes *ent_pdf_render (const EntResult *const *results, gsize n_results, GError **error);
