/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gstdio.h>
#include <unistd.h>

#include "core/error.h"
#include "transport/local.h"
#include "transport/serial.h"

#define PATIENCE_S 20.0

typedef struct {
  char *folder;
  char *path;
} Desk;

static void
set_up (Desk *desk, gconstpointer data)
{
  desk->folder = g_dir_make_tmp ("entrain-serial-XXXXXX", NULL);
  desk->path = g_build_filename (desk->folder, "port", NULL);
}

static void
tear_down (Desk *desk, gconstpointer data)
{
  /* Fails if a simulator has left its link behind. */
  g_assert_no_errno (g_rmdir (desk->folder));
  g_free (desk->path);
  g_free (desk->folder);
}

static void
assert_every_byte_passes (EntLink *from, EntLink *to)
{
  guint8 sent[256];
  guint8 got[sizeof sent];

  for (gsize i = 0; i < sizeof sent; i++)
    sent[i] = (guint8) i;
  g_assert_true (ent_link_write (from, sent, sizeof sent, NULL));
  for (gssize n = 0, done = 0; done < (gssize) sizeof got; done += n) {
    n = ent_link_read (to, got + done, sizeof got - done, PATIENCE_S, NULL, NULL);
    g_assert_cmpint (n, >, 0);
  }
  g_assert_cmpmem (got, sizeof got, sent, sizeof sent);
}

static void
assert_refused (const char *path, GQuark domain, int code, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (ent_serial_open (path, 9600, NULL, NULL, &error));
  g_assert_error (error, domain, code);
  g_assert_nonnull (strstr (error->message, path));
  g_assert_nonnull (strstr (error->message, words));
}

static void
test_raw (Desk *desk, gconstpointer data)
{
  g_autoptr (EntLink) device = ent_serial_offer (desk->path, 9600, NULL, NULL);
  g_autoptr (EntLink) driver = ent_serial_open (desk->path, 9600, NULL, NULL, NULL);
  guint8 echo;

  assert_every_byte_passes (device, driver);
  assert_every_byte_passes (driver, device);
  g_assert_cmpint (ent_link_read (device, &echo, 1, 0.02, NULL, NULL), ==, 0);
  g_assert_cmpint (ent_link_read (driver, &echo, 1, 0.02, NULL, NULL), ==, 0);

  g_assert_false (ent_link_peer_is_simulated (driver));
  ent_link_mark_simulated (device);
  g_assert_true (ent_link_peer_is_simulated (driver));
}

static void
test_nobody_listening (Desk *desk, gconstpointer data)
{
  g_autoptr (EntLink) device = ent_serial_offer (desk->path, 9600, NULL, NULL);
  static const guint8 stale[1 << 18];

  g_assert_true (ent_link_write (device, stale, sizeof stale, NULL));

  g_autoptr (EntLink) driver = ent_serial_open (desk->path, 9600, NULL, NULL, NULL);
  assert_every_byte_passes (device, driver);
}

static void
test_cable_pulled (Desk *desk, gconstpointer data)
{
  for (guint round = 0; round < 2; round++) {
    EntLink *device = ent_serial_offer (desk->path, 9600, NULL, NULL);
    g_autoptr (EntLink) driver = ent_serial_open (desk->path, 9600, NULL, NULL, NULL);
    g_autoptr (GError) error = NULL;
    guint8 byte = 0;

    assert_every_byte_passes (device, driver);
    ent_link_close (device);
    g_assert_cmpint (ent_link_read (driver, &byte, 1, PATIENCE_S, NULL, &error), ==, -1);
    g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED);
    g_assert_nonnull (strstr (error->message, "Plug its cable in again"));
    g_assert_false (ent_link_write (driver, &byte, 1, NULL));
    assert_refused (desk->path, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "Plug its cable in");
  }
}

static void
test_one_at_a_time (Desk *desk, gconstpointer data)
{
  g_autoptr (EntLink) device = ent_serial_offer (desk->path, 9600, NULL, NULL);
  g_autoptr (EntLink) driver = ent_serial_open (desk->path, 9600, NULL, NULL, NULL);
  g_autoptr (GError) error = NULL;
  guint8 byte = 7;

  g_assert_true (ent_link_write (device, &byte, 1, NULL));
  assert_refused (desk->path, G_IO_ERROR, G_IO_ERROR_BUSY, "in use");
  g_assert_null (ent_serial_offer (desk->path, 9600, NULL, &error));
  g_assert_nonnull (strstr (error->message, "Another simulator"));
  g_assert_cmpint (ent_link_read (driver, &byte, 1, PATIENCE_S, NULL, NULL), ==, 1);
}

static void
test_no_port (Desk *desk, gconstpointer data)
{
  g_autofree char *kept = NULL;

  g_assert_true (g_file_set_contents (desk->path, "notes", -1, NULL));
  assert_refused (desk->path, ENT_ERROR, ENT_ERROR_SETUP, "not a serial port");
  assert_refused (desk->folder, ENT_ERROR, ENT_ERROR_SETUP, "not a serial port");
  g_assert_null (ent_serial_offer (desk->path, 9600, NULL, NULL));
  g_assert_true (g_file_get_contents (desk->path, &kept, NULL, NULL));
  g_assert_cmpstr (kept, ==, "notes");
  g_unlink (desk->path);
}

static void
test_no_permission (Desk *desk, gconstpointer data)
{
  g_autoptr (EntLink) device = ent_serial_offer (desk->path, 9600, NULL, NULL);
  g_autofree char *terminal = realpath (desk->path, NULL);
  gboolean is_root = geteuid () == 0;

  g_assert_no_errno (g_chmod (terminal, 0));
  if (is_root)
    g_assert_no_errno (seteuid (G_MAXUINT16 - 1));
  assert_refused (terminal, ENT_ERROR, ENT_ERROR_SETUP, "no permission");
  if (is_root)
    g_assert_no_errno (seteuid (0));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add ("/serial/raw", Desk, NULL, set_up, test_raw, tear_down);
  g_test_add ("/serial/nobody-listening", Desk, NULL, set_up, test_nobody_listening, tear_down);
  g_test_add ("/serial/cable-pulled", Desk, NULL, set_up, test_cable_pulled, tear_down);
  g_test_add ("/serial/one-at-a-time", Desk, NULL, set_up, test_one_at_a_time, tear_down);
  g_test_add ("/serial/no-port", Desk, NULL, set_up, test_no_port, tear_down);
  g_test_add ("/serial/no-permission", Desk, NULL, set_up, test_no_permission, tear_down);
  return g_test_run ();
}
