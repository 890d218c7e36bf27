/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* A keyword, such as "foot", is a value of a choice or a result. Options, files and JSON spell it
 * one way in every language. This gives it as people read it, or as it is if it is not known. */
const char *ent_keyword_label (const char *keyword);
