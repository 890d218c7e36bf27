/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "core/error.h"
#include "transport/local.h"

#define PATIENCE_S 30.0

typedef struct {
  guint16 port;
  GCancellable *cancellable; /* of the client alone */
  EntListener *listener;
  EntLink *client;
  EntLink *server;
} Pair;

static void
set_up (Pair *pair, gconstpointer data)
{
  g_autoptr (GError) error = NULL;

  pair->port = ent_tcp_find_free_ports (1);
  pair->cancellable = g_cancellable_new ();
  pair->listener = ent_tcp_listen ("127.0.0.1", pair->port, NULL, &error);
  g_assert_no_error (error);
  pair->client = ent_tcp_connect ("127.0.0.1", pair->port, PATIENCE_S, pair->cancellable, &error);
  g_assert_no_error (error);
  pair->server = ent_listener_accept (pair->listener, PATIENCE_S, &error);
  g_assert_no_error (error);
}

static void
tear_down (Pair *pair, gconstpointer data)
{
  g_clear_pointer (&pair->server, ent_link_close);
  g_clear_pointer (&pair->client, ent_link_close);
  g_clear_pointer (&pair->listener, ent_listener_close);
  g_object_unref (pair->cancellable);
}

static void
assert_names (const Pair *pair, const GError *error, const char *cause)
{
  g_autofree char *address = g_strdup_printf ("127.0.0.1:%u", pair->port);

  g_assert_nonnull (strstr (error->message, address));
  g_assert_nonnull (strstr (error->message, cause));
}

static void
test_exchange (Pair *pair, gconstpointer data)
{
  guint8 bytes[8];
  double before = ent_now ();
  double arrival;

  g_assert_cmpint (ent_link_read (pair->client, bytes, 8, 0.02, NULL, NULL), ==, 0);
  g_assert_cmpfloat (ent_now () - before, >=, 0.02);

  before = ent_now ();
  g_assert_true (ent_link_write (pair->server, "abc", 3, NULL));
  g_assert_cmpint (ent_link_read (pair->client, bytes, 8, INFINITY, &arrival, NULL), ==, 3);
  g_assert_cmpmem (bytes, 3, "abc", 3);
  g_assert_true (arrival >= before && arrival <= ent_now ());
}

static void
test_hang_up (Pair *pair, gconstpointer data)
{
  g_autoptr (GError) error = NULL;
  guint8 bytes[8];

  ent_link_write (pair->server, "abc", 3, NULL);
  g_clear_pointer (&pair->server, ent_link_close);
  g_assert_cmpint (ent_link_read (pair->client, bytes, 8, PATIENCE_S, NULL, &error), ==, 3);
  g_assert_cmpint (ent_link_read (pair->client, bytes, 8, PATIENCE_S, NULL, &error), ==, -1);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED);
  assert_names (pair, error, "closed the connection");
}

static void
test_cancel_keeps_arrivals (Pair *pair, gconstpointer data)
{
  g_autoptr (GError) error = NULL;
  guint8 bytes[8];

  ent_link_write (pair->server, "abc", 3, NULL);
  ent_link_wait (&pair->client, 1, PATIENCE_S, NULL);
  g_cancellable_cancel (pair->cancellable);
  g_assert_true (ent_link_wait (&pair->client, 1, INFINITY, NULL));

  ent_link_write (pair->server, "later", 5, NULL);
  g_assert_cmpint (ent_link_read (pair->client, bytes, 8, INFINITY, NULL, &error), ==, 3);
  g_assert_cmpint (ent_link_read (pair->client, bytes, 8, INFINITY, NULL, &error), ==, -1);
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false (ent_link_wait (&pair->client, 1, INFINITY, NULL));

  g_assert_true (ent_link_write (pair->client, "bye", 3, NULL));
  g_assert_cmpint (ent_link_read (pair->server, bytes, 8, PATIENCE_S, NULL, NULL), ==, 3);
}

static gpointer
cancel_soon (gpointer cancellable)
{
  g_usleep (20000);
  g_cancellable_cancel (cancellable);
  return NULL;
}

/* The peer never reads, so only cancellation can end the write. */
static void
test_cancel_wakes (Pair *pair, gconstpointer data)
{
  const gsize size = 64 << 20;
  g_autofree guint8 *bytes = g_malloc0 (size);
  g_autoptr (GError) error = NULL;
  GThread *thread = g_thread_new (NULL, cancel_soon, pair->cancellable);

  g_assert_false (ent_link_write (pair->client, bytes, size, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false (ent_sleep_until (INFINITY, pair->cancellable));
  g_thread_join (thread);
}

static void
test_in_use (Pair *pair, gconstpointer data)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (ent_tcp_listen ("127.0.0.1", pair->port, NULL, &error));
  g_assert_error (error, ENT_ERROR, ENT_ERROR_SETUP);
  assert_names (pair, error, "in use");
}

static void
test_refused_then_reopened (Pair *pair, gconstpointer data)
{
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&pair->server, ent_link_close);
  g_clear_pointer (&pair->listener, ent_listener_close);
  g_assert_null (ent_tcp_connect ("127.0.0.1", pair->port, PATIENCE_S, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED);
  assert_names (pair, error, "refused");

  pair->listener = ent_tcp_listen ("127.0.0.1", pair->port, NULL, NULL);
  g_assert_nonnull (pair->listener);
}

static void
test_nobody_calls (Pair *pair, gconstpointer data)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (ent_listener_accept (pair->listener, 0.01, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT);
  assert_names (pair, error, "Nothing has connected");
}

static void
test_mark (Pair *pair, gconstpointer data)
{
  g_assert_false (ent_link_peer_is_simulated (pair->client));
  ent_link_mark_simulated (pair->server);
  g_assert_true (ent_link_peer_is_simulated (pair->client));
  g_assert_false (ent_link_peer_is_simulated (pair->server));
  g_clear_pointer (&pair->server, ent_link_close);
  g_assert_false (ent_link_peer_is_simulated (pair->client));
}

/* An empty name is refused before any resolver is asked. */
static void
test_unknown_host (void)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (ent_tcp_connect ("", 1, PATIENCE_S, NULL, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_HOST_NOT_FOUND);
}

int
main (int argc, char **argv)
{
  static const struct {
    const char *path;
    void (*run) (Pair *pair, gconstpointer data);
  } tests[] = {
    { "/tcp/exchange", test_exchange },
    { "/tcp/hang-up", test_hang_up },
    { "/tcp/cancel-keeps-arrivals", test_cancel_keeps_arrivals },
    { "/tcp/cancel-wakes", test_cancel_wakes },
    { "/tcp/in-use", test_in_use },
    { "/tcp/refused-then-reopened", test_refused_then_reopened },
    { "/tcp/nobody-calls", test_nobody_calls },
    { "/tcp/mark", test_mark },
  };

  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Pair, NULL, set_up, tests[i].run, tear_down);
  g_test_add_func ("/tcp/unknown-host", test_unknown_host);
  return g_test_run ();
}
