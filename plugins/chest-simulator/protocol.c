/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "chest-simulator/protocol.h"

#define XON 0x11
#define XOFF 0x13

DriveOrder
drive_order (int node, const char *verb)
{
  DriveOrder order = { node };

  g_strlcpy (order.verb, verb, sizeof order.verb);
  return order;
}

DriveOrder
drive_order_with (int node, const char *verb, int value)
{
  DriveOrder order = drive_order (node, verb);

  order.has_value = TRUE;
  order.value = value;
  return order;
}

gsize
drive_order_encode (const DriveOrder *order, char text[DRIVE_LONGEST_LINE])
{
  if (order->has_value)
    return g_snprintf (text, DRIVE_LONGEST_LINE, "%d%s%d\r", order->node, order->verb,
                       order->value);
  return g_snprintf (text, DRIVE_LONGEST_LINE, "%d%s\r", order->node, order->verb);
}

static gboolean
parse_number (const char *text, int *number)
{
  gint64 parsed;

  if (!g_ascii_string_to_signed (text, 10, G_MININT, G_MAXINT, &parsed, NULL))
    return FALSE;
  *number = (int) parsed;
  return TRUE;
}

gboolean
drive_order_decode (const char *text, DriveOrder *order)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  g_autofree char *joined = g_strjoinv ("", words);
  char *rest;
  gsize length = 0;

  *order = (DriveOrder){ (int) g_ascii_strtoull (joined, &rest, 10) };
  while (g_ascii_isalpha (*rest) && length < sizeof order->verb - 1)
    order->verb[length++] = g_ascii_toupper (*rest++);
  order->has_value = *rest != '\0';
  return length > 0 && (!order->has_value || parse_number (rest, &order->value));
}

gboolean
drive_line_add (DriveLine *line, guint8 byte, char end)
{
  if (line->complete)
    *line = (DriveLine){ 0 };
  if (byte != '\r' && byte != '\n' && byte != XON && byte != XOFF)
    line->text[line->length++] = (char) byte;
  line->complete = byte == (guint8) end || line->length == sizeof line->text - 1;
  return line->complete;
}

gboolean
drive_line_is_ok (const DriveLine *line)
{
  return line->length == 2 && g_str_equal (line->text, "OK");
}

gboolean
drive_line_number (const DriveLine *line, int *number)
{
  return strlen (line->text) == line->length && parse_number (line->text, number);
}
