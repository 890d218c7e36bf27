/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "trigno/port.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "common/messages.h"

#define CONNECT_TIMEOUT_S 3.0
#define READ_SIZE 65536
#define INSPECTED_ROWS 256
/* A working sensor's noise never reads exactly 0 for this long. */
#define DROP_OUT_S 0.1
/* More absurd numbers than one sensor's three axes mean that the row itself is foreign. */
#define MOST_SPOILT_VALUES 3
/* Among more rows than this with absurd numbers, the sound ones are sound by luck. */
#define MOST_SPOILT_ROWS 2
/* And so may be the first few of a connection, if garbage follows. */
#define LUCKY_ROWS 32
/* How long to wait for a read to end on a row's end again, as the server's packets do. */
#define LONGEST_DOUBT_S 0.5

typedef enum {
  ROW_SOUND,
  ROW_SPOILT, /* a few bad values, or any number of non-finite ones */
  ROW_FOREIGN,
} RowState;

typedef struct {
  float values[TRIGNO_MOST_COLUMNS];
  RowState state;
  guint n_foreign; /* absurd values that are finite */
  guint live;
} Row;

guint
trigno_n_axes (TrignoKind kind)
{
  return kind == TRIGNO_EMG ? 1 : 3;
}

TrignoPort *
trigno_port_open (EntDevice *device, TrignoFamily family, TrignoKind kind, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  EntLink *link =
      ent_tcp_connect (ent_settings_text (settings, "host"),
                       ent_settings_integer (settings, "port") + trigno_port_offset (family, kind),
                       CONNECT_TIMEOUT_S, ent_device_cancellable (device), error);
  TrignoPort *port;

  if (!link)
    return NULL;
  port = g_new0 (TrignoPort, 1);
  port->device = device;
  port->link = link;
  port->kind = kind;
  port->per_slot = trigno_columns_per_slot (family, kind);
  port->n_columns = port->per_slot * TRIGNO_N_SLOTS;
  port->held = g_byte_array_new ();
  port->reads = g_array_new (FALSE, FALSE, sizeof (TrignoRead));
  return port;
}

void
trigno_port_close (TrignoPort *port)
{
  ent_link_close (port->link);
  g_byte_array_unref (port->held);
  g_array_unref (port->reads);
  g_free (port);
}

static gsize
row_size (const TrignoPort *port)
{
  return port->n_columns * sizeof (float);
}

static gsize
n_whole_rows (const TrignoPort *port)
{
  return port->held->len / row_size (port);
}

gssize
trigno_port_read (TrignoPort *port, double timeout, GError **error)
{
  guint8 bytes[READ_SIZE];
  TrignoRead read;
  gssize size = ent_link_read (port->link, bytes, sizeof bytes, timeout, &read.arrival, error);

  if (size > 0) {
    g_byte_array_append (port->held, bytes, size);
    read.n_rows = (double) port->held->len / (double) row_size (port);
    g_array_append_val (port->reads, read);
    port->last_arrival = read.arrival;
  }
  return size;
}

/* Returns how many of its values are absurd. */
static guint
decode_row (const TrignoPort *port, gsize index, gboolean big_endian, Row *row)
{
  guint n_absurd = 0;

  trigno_decode_row (port->held->data + index * row_size (port), port->n_columns, big_endian,
                     row->values);
  row->live = 0;
  row->n_foreign = 0;
  for (guint column = 0; column < port->n_columns; column++) {
    float value = row->values[column];

    if (trigno_is_absurd (port->kind, value)) {
      n_absurd++;
      row->n_foreign += isfinite (value) != 0;
    } else if (value != 0) {
      row->live |= 1U << column / port->per_slot;
    }
  }

  row->state = row->n_foreign > MOST_SPOILT_VALUES ? ROW_FOREIGN : ROW_SOUND;
  /* A stray value in a column that is not recorded harms nothing. */
  for (guint i = 0; n_absurd > 0 && row->state == ROW_SOUND && i < port->n_sensors; i++)
    for (guint axis = 0; axis < trigno_n_axes (port->kind); axis++)
      if (trigno_is_absurd (port->kind, row->values[port->slots[i] * port->per_slot + axis]))
        row->state = ROW_SPOILT;
  return n_absurd;
}

gsize
trigno_port_inspect (const TrignoPort *port, gboolean big_endian, guint *live)
{
  gsize n_absurd = 0;
  Row row;

  for (gsize i = 0; i < MIN (n_whole_rows (port), INSPECTED_ROWS); i++) {
    guint n = decode_row (port, i, big_endian, &row);

    n_absurd += n;
    if (n == 0)
      *live |= row.live;
  }
  return n_absurd;
}

static void
append_samples (TrignoPort *port, const Row *row, GArray *samples)
{
  float scale = port->kind == TRIGNO_EMG ? 1000 : 1; /* V to mV */
  float values[3 * TRIGNO_N_SLOTS];
  guint n_values = 0;

  for (guint i = 0; i < port->n_sensors; i++) {
    gboolean is_zero = TRUE;

    for (guint axis = 0; axis < trigno_n_axes (port->kind); axis++) {
      float value = scale * row->values[port->slots[i] * port->per_slot + axis];

      is_zero = is_zero && value == 0;
      values[n_values++] = value;
    }
    port->n_zeros[i] = is_zero ? port->n_zeros[i] + 1 : 0;
  }
  g_array_append_vals (samples, values, n_values);
}

static void
warn_of_drop_outs (TrignoPort *port, const gboolean *dropped)
{
  g_autoptr (GString) numbers = g_string_new (NULL);
  guint n = 0;

  for (guint i = 0; i < port->n_sensors; i++)
    if (dropped[i] && is_time_to_warn (&port->last_zero_warning[i]))
      g_string_append_printf (numbers, n++ ? ", %u" : "%u", port->sensors[i]);
  if (n > 0)
    ent_device_warn (
        port->device,
        g_dngettext (GETTEXT_PACKAGE,
                     "Sensor %s sends exact zeros for %s: a drop-out. Check that it is "
                     "on, charged and in range, or try the other “ports”.",
                     "Sensors %s send exact zeros for %s: a drop-out. Check that they "
                     "are on, charged and in range, or try the other “ports”.",
                     n),
        numbers->str, port->kind == TRIGNO_EMG ? _ ("EMG") : _ ("acceleration"));
}

static void
push (TrignoPort *port, GArray *samples, double arrival)
{
  guint width = port->n_sensors * trigno_n_axes (port->kind);

  if (samples->len > 0 && width > 0)
    ent_outlet_push (port->outlet, &g_array_index (samples, float, 0), samples->len / width,
                     arrival);
  g_array_set_size (samples, 0);
}

/* Delivers the first held rows, each with the arrival of the read that completed it. */
static void
deliver_rows (TrignoPort *port, gsize n_rows)
{
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (float));
  gsize drop_out_rows = (gsize) ceil (DROP_OUT_S * port->rate);
  gboolean dropped[TRIGNO_N_SLOTS] = { FALSE };
  gsize next = 0;
  Row row;

  for (guint r = 0; r < port->reads->len; r++) {
    const TrignoRead *read = &g_array_index (port->reads, TrignoRead, r);

    for (; next < MIN ((gsize) read->n_rows, n_rows); next++) {
      decode_row (port, next, port->big_endian, &row);
      if (row.state != ROW_SOUND) {
        push (port, samples, read->arrival);
        ent_outlet_skip (port->outlet, 1);
        continue;
      }
      append_samples (port, &row, samples);
      for (guint i = 0; i < port->n_sensors; i++)
        dropped[i] |= port->n_zeros[i] == drop_out_rows;
    }
    push (port, samples, read->arrival);
  }
  warn_of_drop_outs (port, dropped);
}

static void
forget_rows (TrignoPort *port, gsize n_rows)
{
  guint n_spent = 0;

  g_byte_array_remove_range (port->held, 0, n_rows * row_size (port));
  for (guint r = 0; r < port->reads->len; r++) {
    TrignoRead *read = &g_array_index (port->reads, TrignoRead, r);

    read->n_rows -= (double) n_rows;
    n_spent += read->n_rows < 1;
  }
  g_array_remove_range (port->reads, 0, n_spent);
}

/* The rows before any sign of garbage. Garbage can begin with a likely number, so a row in which
 * an empty slot springs to life just before it is not trusted either. */
static gsize
count_sound_rows (TrignoPort *port)
{
  gboolean is_start = port->live == 0;
  guint live_before = port->live;
  Row row;

  for (gsize i = 0; i < n_whole_rows (port); i++) {
    decode_row (port, i, port->big_endian, &row);
    if (row.state != ROW_SOUND && is_start && i < LUCKY_ROWS) {
      port->live = 0;
      return 0;
    }
    if (row.state != ROW_SOUND) {
      gboolean sprang = i > 0 && live_before != 0 && port->live != live_before;

      port->live = sprang ? live_before : port->live;
      return i - sprang;
    }
    live_before = port->live;
    port->live |= row.live;
  }
  return n_whole_rows (port);
}

/* Whether the held rows look moved: foreign, or with data in slots that were empty. */
static gboolean
rows_have_moved (const TrignoPort *port)
{
  guint n_spoilt = 0;
  Row row;

  for (gsize i = 0; i < n_whole_rows (port); i++) {
    decode_row (port, i, port->big_endian, &row);
    n_spoilt += row.state == ROW_SPOILT && row.n_foreign > 0;
    if (row.state == ROW_FOREIGN || n_spoilt > MOST_SPOILT_ROWS ||
        (port->live != 0 && row.live & ~port->live))
      return TRUE;
  }
  return FALSE;
}

/* Rows have no marker. Bad values in their place cost only their rows, but after stray bytes only
 * a new connection finds the start of a row again. */
static gboolean
handle_garbage (TrignoPort *port, GError **error)
{
  gboolean ends_on_row = port->held->len % row_size (port) == 0;
  double doubt = port->last_arrival - g_array_index (port->reads, TrignoRead, 0).arrival;

  port->out_of_step = rows_have_moved (port) || (!ends_on_row && doubt > LONGEST_DOUBT_S);
  if (port->out_of_step)
    return ent_fail (error, ENT_ERROR_PROTOCOL,
                     _ ("%s sent garbage, not rows of Trigno samples. It was left out. Check that "
                        "this is the Trigno's data port, and the “endian” setting."),
                     ent_link_peer (port->link));
  if (!ends_on_row)
    return TRUE;

  if (is_time_to_warn (&port->last_garbage_warning))
    ent_device_warn (port->device,
                     _ ("%s sent garbage: values that no sensor can measure. Those rows were left "
                        "out. If this goes on, restart the Trigno Control Utility."),
                     ent_link_peer (port->link));
  deliver_rows (port, n_whole_rows (port));
  forget_rows (port, n_whole_rows (port));
  return TRUE;
}

gboolean
trigno_port_deliver (TrignoPort *port, GError **error)
{
  gsize n_rows = n_whole_rows (port);

  if (port->outlet && !port->out_of_step) {
    n_rows = count_sound_rows (port);
    deliver_rows (port, n_rows);
  }
  forget_rows (port, n_rows);
  return n_whole_rows (port) == 0 || handle_garbage (port, error);
}
