/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

/* Facts are named values in a GVariantDict: a subject, a device's settings, a stream's attributes.
 * A value is text, a number, a boolean, or an array of text or of doubles. */

/* A new, full reference to the facts as a{sv}. A GVariantDict can only be listed by emptying and
 * refilling it, so no other thread may be reading it. */
GVariant *ent_facts_to_variant (GVariantDict *facts);

/* Adds every entry of an a{sv}, and consumes it if it is floating. */
void ent_facts_merge (GVariantDict *facts, GVariant *entries);

/* A number or boolean of any type, or NaN. */
double ent_facts_number (GVariantDict *facts, const char *key);

/* A copy of the text, or NULL. */
char *ent_facts_text (GVariantDict *facts, const char *key);
