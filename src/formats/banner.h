/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "formats/moment.h"

/* What the text above a table's data states. */

/* The sample rate in Hz. NaN if it states none, or several. */
double ent_banner_rate (const char *banner);

/* The date and time of the first row, as written, or NULL. */
char *ent_banner_start (const char *banner);

/* The names after "Labels:" or "Columns:", or those that the writer always uses, or NULL. */
GStrv ent_banner_labels (const char *banner);

/* From a pattern such as "M/d/yyyy". */
EntDateOrder ent_banner_date_order (const char *banner);

/* The unit of acceleration that the banner's writer always uses and does not state, or NULL. */
const char *ent_banner_acceleration_unit (const char *banner);
