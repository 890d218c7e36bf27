/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Both ends of a link in one process, with the simulator in BlueZ's place. */

#include "core/error.h"
#include "transport/bluetooth.h"
#include "transport/found.h"
#include "transport/local.h"
#include "transport/uuid.h"

#define PATIENCE_S 20.0
/* Several times what one grant of credits buys. */
#define STREAM_SIZE 20000

static const EntCharacteristicSpec strap[] = {
  { "180d", "2a37", "notify" },
  { "180d", "2a39", "write" },
  { "180f", "2a19", "read", (const guint8 *) "\x55", 1 },
  { NULL },
};

typedef struct {
  char *address;
  GCancellable *stop;
  EntPeripheral *peripheral;
  EntLink *driver;
  EntLink *device;
} Pair;

static void
connect_pair (Pair *pair, gboolean classic)
{
  g_autoptr (GError) error = NULL;
  EntBluetoothTarget target = { pair->address };

  pair->driver = (classic ? ent_classic_connect : ent_ble_connect) (&target, pair->stop, &error);
  g_assert_no_error (error);
  pair->device = pair->peripheral->accept (pair->peripheral, NULL);
}

/* Without a spec it is classic. */
static void
set_up (Pair *pair, gconstpointer spec)
{
  pair->address = g_strdup_printf ("c2:00:00:%02x:%02x:%02x", g_random_int_range (0, 256),
                                   g_random_int_range (0, 256), g_random_int_range (0, 256));
  pair->stop = g_cancellable_new ();
  pair->peripheral = spec ? ent_ble_peripheral_new (spec, NULL, pair->address, NULL, NULL)
                          : ent_classic_peripheral_new ("Test", NULL, pair->address, NULL, NULL);
  connect_pair (pair, spec == NULL);
}

static void
close_pair (Pair *pair)
{
  g_clear_pointer (&pair->driver, ent_link_close);
  g_clear_pointer (&pair->device, ent_link_close);
}

static void
tear_down (Pair *pair, gconstpointer spec)
{
  close_pair (pair);
  pair->peripheral->free (pair->peripheral);
  g_object_unref (pair->stop);
  g_free (pair->address);
}

static void
assert_next (EntLink *link, const char *text)
{
  guint8 packet[ENT_BLE_MAX_PACKET];
  gssize size = ent_link_read (link, packet, sizeof packet, PATIENCE_S, NULL, NULL);

  g_assert_cmpmem (packet, size, text, strlen (text));
}

static void
assert_fails (EntLink *link, int code)
{
  g_autoptr (GError) error = NULL;
  guint8 byte;

  g_assert_cmpint (ent_link_read (link, &byte, 1, PATIENCE_S, NULL, &error), ==, -1);
  g_assert_error (error, G_IO_ERROR, code);
}

static void
test_packets (Pair *pair, gconstpointer spec)
{
  g_autoptr (GBytes) battery = ent_ble_fetch (pair->driver, "2A19", NULL);
  g_autoptr (GError) error = NULL;

  g_assert_cmpmem (g_bytes_get_data (battery, NULL), g_bytes_get_size (battery), "\x55", 1);
  ent_ble_send (pair->device, "2a37", "unheard", 7, NULL);
  g_assert_true (ent_ble_subscribe (pair->driver, "2a37", NULL));
  g_assert_true (ent_ble_is_subscribed (pair->device, "2a37"));
  ent_ble_send (pair->device, "2a37", "one", 3, NULL);
  ent_ble_send (pair->device, "2a37", "one", 3, NULL);
  assert_next (pair->driver, "one");
  assert_next (pair->driver, "one");
  g_assert_true (ent_ble_came_from (pair->driver, "00002a37-0000-1000-8000-00805F9B34FB"));

  g_assert_true (ent_ble_send (pair->driver, "2a39", "reset", 5, NULL));
  assert_next (pair->device, "reset");
  g_assert_false (ent_ble_subscribe (pair->driver, "2a53", &error));
  g_assert_error (error, ENT_ERROR, ENT_ERROR_SETUP);
}

/* Returns once the packet has reached the driver's queue. */
static void
send_and_settle (Pair *pair, const char *text)
{
  g_assert_true (ent_ble_subscribe (pair->driver, "2a37", NULL));
  ent_ble_send (pair->device, "2a37", text, strlen (text), NULL);
  g_assert_true (ent_link_wait (&pair->driver, 1, PATIENCE_S, NULL));
}

static void
test_stamped_on_arrival (Pair *pair, gconstpointer spec)
{
  double sent = ent_now ();
  double arrival;
  guint8 byte;

  send_and_settle (pair, "x");
  double settled = ent_now ();
  ent_sleep_until (settled + 0.02, NULL);
  g_assert_cmpint (ent_link_read (pair->driver, &byte, 1, 0, &arrival, NULL), ==, 1);
  g_assert_true (arrival > sent && arrival < settled);
}

static void
test_stop_loses_nothing (Pair *pair, gconstpointer spec)
{
  send_and_settle (pair, "last");
  g_cancellable_cancel (pair->stop);
  assert_next (pair->driver, "last");
  assert_fails (pair->driver, G_IO_ERROR_CANCELLED);
  g_assert_true (ent_ble_send (pair->driver, "2a39", "bye", 3, NULL));
  g_clear_pointer (&pair->driver, ent_link_close);
  assert_next (pair->device, "bye");
  assert_fails (pair->device, G_IO_ERROR_CONNECTION_CLOSED);
}

static void
test_drops (Pair *pair, gconstpointer spec)
{
  for (guint round = 0; round < 3; round++) {
    g_assert_false (ent_ble_is_subscribed (pair->device, "2a37"));
    g_assert_true (ent_ble_subscribe (pair->driver, "2a37", NULL));
    ent_ble_send (pair->device, "2a37", "last", 4, NULL);
    g_clear_pointer (&pair->device, ent_link_close);
    assert_next (pair->driver, "last");
    assert_fails (pair->driver, G_IO_ERROR_CONNECTION_CLOSED);
    close_pair (pair);
    connect_pair (pair, FALSE);
  }
}

static void
test_second_driver (Pair *pair, gconstpointer spec)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (ent_ble_connect (&(EntBluetoothTarget){ pair->address }, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_BUSY);
  send_and_settle (pair, "still here");
  assert_next (pair->driver, "still here");
}

static void
pour (EntLink *link)
{
  g_autofree guint8 *bytes = g_malloc (STREAM_SIZE);

  for (gsize i = 0; i < STREAM_SIZE; i++)
    bytes[i] = i % 251;
  g_assert_true (ent_link_write (link, bytes, STREAM_SIZE, NULL));
}

static void
drain (EntLink *link)
{
  for (gsize done = 0; done < STREAM_SIZE;) {
    guint8 bytes[7];
    gssize size =
        ent_link_read (link, bytes, MIN (sizeof bytes, STREAM_SIZE - done), PATIENCE_S, NULL, NULL);

    g_assert_cmpint (size, >, 0);
    for (gssize i = 0; i < size; i++)
      g_assert_cmpuint (bytes[i], ==, done++ % 251);
  }
}

static gpointer
play_uart (gpointer link)
{
  g_assert_true (ent_ble_open_uart (link, NULL));
  drain (link);
  pour (link);
  return NULL;
}

static void
test_uart (Pair *pair, gconstpointer spec)
{
  GThread *device = g_thread_new ("device", play_uart, pair->device);

  g_assert_true (ent_ble_open_uart (pair->driver, NULL));
  pour (pair->driver);
  drain (pair->driver);
  g_thread_join (device);
}

static void
test_classic (Pair *pair, gconstpointer spec)
{
  pour (pair->device);
  drain (pair->driver);
  g_assert_false (ent_link_peer_is_simulated (pair->driver));
  ent_link_mark_simulated (pair->device);
  g_assert_true (ent_link_peer_is_simulated (pair->driver));
  g_clear_pointer (&pair->device, ent_link_close);
  assert_fails (pair->driver, G_IO_ERROR_CONNECTION_CLOSED);
}

static void
test_matching (void)
{
  EntFound *found = ent_found_new ("C2:00:00:00:00:01", "bitalino-41");

  g_strfreev (found->services);
  found->services = g_strsplit (ent_uuid ("180d"), " ", -1);
  g_assert_true (ent_found_matches (found, "fefb|180D"));
  g_assert_true (ent_found_matches (found, "BITalino"));
  g_assert_false (ent_found_matches (found, "fefb||Polar"));
  g_assert_false (ent_found_matches (found, NULL));
  ent_found_free (found);
}

static void
test_uuid_spellings (void)
{
  const char *texts[] = {
    "2a37",
    "2A37",
    "2a38",
    "00002A37-0000-1000-8000-00805F9B34FB",
    "00002a37-0000-1000-8000-008025000000",
    "00012a37-0000-1000-8000-00805f9b34fb",
    "00002",
    "",
  };

  for (gsize a = 0; a < G_N_ELEMENTS (texts); a++)
    for (gsize b = 0; b < G_N_ELEMENTS (texts); b++)
      g_assert_cmpint (ent_uuid_is (ent_uuid (texts[a]), texts[b]), ==,
                       ent_uuid (texts[a]) == ent_uuid (texts[b]));
}

int
main (int argc, char **argv)
{
  static const EntPeripheralSpec plain = { "Test", ENT_UART_NONE, strap };
  static const EntPeripheralSpec terminal = { "Test", ENT_UART_TERMINAL_IO };
  static const EntPeripheralSpec nordic = { "Test", ENT_UART_NORDIC };

  g_test_init (&argc, &argv, NULL);
  g_test_add ("/ble/packets", Pair, &plain, set_up, test_packets, tear_down);
  g_test_add ("/ble/stamped", Pair, &plain, set_up, test_stamped_on_arrival, tear_down);
  g_test_add ("/ble/stop", Pair, &plain, set_up, test_stop_loses_nothing, tear_down);
  g_test_add ("/ble/drops", Pair, &plain, set_up, test_drops, tear_down);
  g_test_add ("/ble/second-driver", Pair, &plain, set_up, test_second_driver, tear_down);
  g_test_add ("/ble/terminal-io", Pair, &terminal, set_up, test_uart, tear_down);
  g_test_add ("/ble/nordic-uart", Pair, &nordic, set_up, test_uart, tear_down);
  g_test_add ("/classic", Pair, NULL, set_up, test_classic, tear_down);
  g_test_add_func ("/matching", test_matching);
  g_test_add_func ("/uuid-spellings", test_uuid_spellings);
  return g_test_run ();
}
