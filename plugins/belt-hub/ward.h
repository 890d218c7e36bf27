/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "acquire/entrain-plugin.h"
#include "belt-hub/protocol.h"

/* The belts of one hub as the operator knows them: their streams, states and lamps. It lasts from
 * one connection to the next, so that a pulled cable puts no alert out. */
typedef struct _Ward Ward;

/* The device's own, ready for a new connection. Fails if the setting `ids` will not do. */
Ward *ward_open (EntDevice *device, GError **error);

const gboolean *ward_lamps (const Ward *ward);

/* An id that none of the belts has, and that is no command either. */
guint8 ward_stranger (const Ward *ward);

/* The ids to register with a cleared hub, in an order whose rounds can be marked. */
GByteArray *ward_order (const Ward *ward);

/* Appends the ids that are not in `list`. */
void ward_find_absent (const Ward *ward, const GByteArray *list, GByteArray *absent);

void ward_take_reading (Ward *ward, EntLink *link, const HubReading *reading);
void ward_take_refusal (Ward *ward, guint8 id);

/* Every belt has lost readings. */
void ward_skip (Ward *ward);

void ward_obey_commands (Ward *ward);
