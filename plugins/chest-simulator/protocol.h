/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <glib.h>

#define DRIVE_LONGEST_LINE 48

/* An order to one Faulhaber drive: "3LA1500" and a carriage return. */
typedef struct {
  int node;
  char verb[8];
  gboolean has_value;
  int value;
} DriveOrder;

DriveOrder drive_order (int node, const char *verb);
DriveOrder drive_order_with (int node, const char *verb, int value);

/* Returns the length, with the carriage return. */
gsize drive_order_encode (const DriveOrder *order, char text[DRIVE_LONGEST_LINE]);

/* Reads a line as a drive does: case and spaces do not count. */
gboolean drive_order_decode (const char *text, DriveOrder *order);

/* Gathers bytes into a line. Start with it zeroed. */
typedef struct {
  char text[DRIVE_LONGEST_LINE];
  gsize length;
  gboolean complete;
} DriveLine;

/* Returns TRUE when `end` has ended a line, or when it is too long to be one. The text has no line
 * end and no flow control. */
gboolean drive_line_add (DriveLine *line, guint8 byte, char end);

gboolean drive_line_is_ok (const DriveLine *line);
gboolean drive_line_number (const DriveLine *line, int *number);
