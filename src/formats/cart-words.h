/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "core/settings.h"

/* What the headers of metabolic carts say, in any of their languages. */

/* Two quantities that only serve to work out others. Their channels are of the kind `other`. */
#define ENT_CART_VO2_PER_KG "vo2-per-kg"
#define ENT_CART_RER "rer"

#define ENT_PHASE_REST "rest"
#define ENT_PHASE_WARM_UP "warm-up"
#define ENT_PHASE_EXERCISE "exercise"
#define ENT_PHASE_RECOVERY "recovery"

typedef struct {
  const char *kind; /* NULL if the header names none */
  const char *unit; /* NULL if it states none */
  double factor;    /* what the values must be multiplied by to be in that unit */
  int rank;         /* of two columns of one kind, the one with the lower rank is the better */
} EntCartMeaning;

/* `unit` is from a row of units, or empty. The option `column` outranks both. */
EntCartMeaning ent_cart_meaning (const char *name, const char *unit, const EntSettings *options);

/* Whether a header names oxygen uptake or carbon dioxide output. Quick, whatever the cell. */
gboolean ent_cart_names_exchange (const char *cell, const EntSettings *options);

/* Whether a cell is a unit of any of these kinds. */
gboolean ent_cart_is_unit (const char *cell);

/* One of the ENT_PHASE names, or NULL. */
const char *ent_cart_phase (const char *cell);

/* Only the letters, digits and % of a text, in lower case and without accents: "V̇O₂ (L·min⁻¹)"
 * gives "vo2lmin". */
char *ent_cart_key (const char *text);

/* Whether the whole of a key matches one of these patterns, which are parted by |. */
gboolean ent_cart_key_is (const char *key, const char *patterns);
