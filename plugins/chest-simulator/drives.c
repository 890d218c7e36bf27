/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "chest-simulator/drives.h"

#include <glib/gi18n-lib.h>

#include "common/messages.h"

#define QUIET_S 0.15
#define LONGEST_DRAIN_S 1.0

gboolean
drives_configure (Drives *drives, const EntSettings *settings, GError **error)
{
  g_autoptr (GArray) nodes = ent_settings_integers (settings, "nodes");

  if (nodes->len != CHEST_N_PANELS)
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("The chest simulator has %d drives, but “nodes” lists %u."), CHEST_N_PANELS,
                     nodes->len);
  memcpy (drives->nodes, nodes->data, sizeof drives->nodes);
  drives->mm_per_increment = ent_settings_number (settings, "resolution") / 1000;
  drives->timeout = ent_settings_number (settings, "timeout");
  return TRUE;
}

static gboolean
send_order (const Drives *drives, const DriveOrder *order, GError **error)
{
  char text[DRIVE_LONGEST_LINE];

  return ent_link_write (drives->link, text, drive_order_encode (order, text), error);
}

/* Whatever else is on the line could pass for the next drive's answer. */
static gboolean
expect_silence (const Drives *drives, double seconds, GError **error)
{
  DriveLine line = { 0 };
  guint8 bytes[DRIVE_LONGEST_LINE - 1];
  gssize size = ent_link_read (drives->link, bytes, sizeof bytes, seconds, NULL, error);

  for (gssize i = 0; i < size; i++)
    drive_line_add (&line, bytes[i], '\0');
  if (line.length == 0)
    return size >= 0;

  g_autofree char *quoted = quote_bytes (bytes, size);
  return ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("%s sent “%s” unasked. Check the cable, and that no two drives have the same "
                      "node number."),
                   ent_link_peer (drives->link), quoted);
}

static gboolean
ask (const Drives *drives, const DriveOrder *order, DriveLine *answer, GError **error)
{
  double deadline = ent_now () + drives->timeout;
  guint8 byte;
  gssize size;

  if (!expect_silence (drives, 0, error) || !send_order (drives, order, error))
    return FALSE;
  while ((size = ent_link_read (drives->link, &byte, 1, deadline - ent_now (), NULL, error)) > 0) {
    if (drive_line_add (answer, byte, '\n'))
      return expect_silence (drives, 0, error);
    if (ent_now () > deadline + drives->timeout)
      break;
  }
  return size >= 0 && ent_fail (error, ENT_ERROR_PROTOCOL,
                                _ ("Drive %d on %s does not answer. Check its power and its cable, "
                                   "and the settings “nodes” and “baud”."),
                                order->node, ent_link_peer (drives->link));
}

static gboolean
fail_answer (const Drives *drives, const DriveOrder *order, const DriveLine *answer, GError **error)
{
  g_autofree char *quoted = quote_bytes (answer->text, answer->length);

  return ent_fail (error, ENT_ERROR_PROTOCOL,
                   _ ("Drive %d on %s answered %s with “%s”. Check the drive and its cable."),
                   order->node, ent_link_peer (drives->link), order->verb, quoted);
}

gboolean
drives_order (const Drives *drives, const DriveOrder *order, GError **error)
{
  DriveLine answer = { 0 };

  return ask (drives, order, &answer, error) &&
         (drive_line_is_ok (&answer) || fail_answer (drives, order, &answer, error));
}

gboolean
drives_read_position (const Drives *drives, guint panel, double *mm, double *time, GError **error)
{
  DriveOrder order = drive_order (drives->nodes[panel], "POS");
  DriveLine answer = { 0 };
  double asked = ent_now ();
  int increments;

  if (!ask (drives, &order, &answer, error))
    return FALSE;
  if (!drive_line_number (&answer, &increments) ||
      fabs (increments * drives->mm_per_increment) > CHEST_SHAFT_MM)
    return fail_answer (drives, &order, &answer, error);
  *mm = increments * drives->mm_per_increment;
  *time = (asked + ent_now ()) / 2;
  return TRUE;
}

gboolean
drives_check_step (const Drives *drives, GError **error)
{
  double mm;
  double time;

  return drives_read_position (drives, 0, &mm, &time, error) &&
         expect_silence (drives, drives->timeout, error);
}

static gboolean
drain (const Drives *drives, GError **error)
{
  double deadline = ent_now () + LONGEST_DRAIN_S;
  guint8 bytes[DRIVE_LONGEST_LINE];
  gssize size;

  do
    size = ent_link_read (drives->link, bytes, sizeof bytes, QUIET_S, NULL, error);
  while (size > 0 && ent_now () < deadline);
  return size >= 0;
}

gboolean
drives_disable (const Drives *drives, GError **error)
{
  for (guint i = 0; i < CHEST_N_PANELS; i++) {
    DriveOrder order = drive_order (drives->nodes[i], "DI");

    if (!send_order (drives, &order, error))
      return FALSE;
  }
  return drain (drives, error);
}

char *
drives_confirm_disabled (const Drives *drives)
{
  GString *doubtful = g_string_new (NULL);

  for (guint i = 0; i < CHEST_N_PANELS; i++) {
    DriveOrder order = drive_order (drives->nodes[i], "DI");

    if (drives_order (drives, &order, NULL))
      continue;
    g_string_append_printf (doubtful, doubtful->len > 0 ? ", %d" : "%d", order.node);
    drain (drives, NULL);
  }
  return g_string_free (doubtful, doubtful->len == 0);
}
