/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "gas-mask/module.h"
#include "gas-mask/port.h"
#include "gas-mask/sensors.h"

#define EARLY_COUNTER 0x0043
#define CAPACITY_PACKETS 1000000
#define CLOCK_AT_START_MS 1466000000000

/* The stored activity, which outlives a connection. */
typedef struct {
  double start;       /* by ent_now() */
  GArray *packets[2]; /* by MASK_FLOW and MASK_GAS */
} Memory;

typedef struct {
  EntSimulator *simulator;
  const EntSettings *settings;
  MaskPort *port;
  GError **error;
  double link_free; /* when the radio has sent all of a transfer so far */
  gboolean testing;
  Sensors sensors;
} Firmware;

static void
memory_free (gpointer data)
{
  Memory *memory = data;

  g_array_unref (memory->packets[MASK_FLOW]);
  g_array_unref (memory->packets[MASK_GAS]);
  g_free (memory);
}

static double
setting (const Firmware *firmware, const char *key)
{
  return ent_settings_number (firmware->settings, key);
}

static guint32
count_stored_flow (const Firmware *firmware)
{
  return (guint32) lround (setting (firmware, "stored") * setting (firmware, "rate") /
                           MASK_SAMPLES);
}

/* The activity is made up when it is first asked for. */
static const Memory *
recall (Firmware *firmware)
{
  Memory *memory = ent_simulator_kept (firmware->simulator);
  Sensors sensors = { firmware->simulator, MASK_ACTIVITY };
  double rate = setting (firmware, "rate");
  guint32 n_packets = count_stored_flow (firmware);

  if (memory)
    return memory;
  memory = g_new (Memory, 1);
  memory->start = ent_now () - setting (firmware, "stored-ago") - n_packets / rate * MASK_SAMPLES;
  memory->packets[MASK_FLOW] = g_array_new (FALSE, FALSE, sizeof (MaskPacket));
  memory->packets[MASK_GAS] = g_array_new (FALSE, FALSE, sizeof (MaskPacket));
  while (memory->packets[MASK_FLOW]->len < n_packets) {
    MaskPacket packets[2];
    guint count =
        sensors_sample (&sensors, memory->start + (double) sensors.n_samples / rate, packets);

    for (guint i = 0; i < count; i++)
      g_array_append_val (memory->packets[packets[i].code], packets[i]);
  }
  ent_simulator_keep (firmware->simulator, memory, memory_free);
  ent_simulator_start_clock (firmware->simulator);
  return memory;
}

/* This and the functions below return FALSE when the connection is to end. */
static gboolean
send_now (Firmware *firmware, MaskPacket packet)
{
  guint8 bytes[MASK_PACKET_SIZE];

  if (g_str_equal (ent_settings_text (firmware->settings, "firmware"), "early"))
    packet.counter = EARLY_COUNTER;
  mask_encode (&packet, bytes);
  return ent_simulator_send (firmware->simulator, firmware->port->link, bytes, sizeof bytes,
                             firmware->error);
}

static gboolean
send_at (Firmware *firmware, MaskPacket packet, double ready)
{
  double due;
  EntFate fate = ent_simulator_schedule (firmware->simulator, ready, &due);

  return ent_sleep_until (due, ent_simulator_cancellable (firmware->simulator)) &&
         fate != ENT_FATE_DISCONNECTED && (fate == ENT_FATE_LOST || send_now (firmware, packet));
}

static gboolean
transfer (Firmware *firmware, MaskPacket packet)
{
  firmware->link_free += 1 / setting (firmware, "transfer-rate");
  return send_at (firmware, packet, firmware->link_free);
}

static gboolean
send_headers (Firmware *firmware, const Memory *memory)
{
  guint32 n_flow = memory->packets[MASK_FLOW]->len;
  guint32 duration_ms = (guint32) lround (1e3 * n_flow * MASK_SAMPLES / setting (firmware, "rate"));
  guint64 now_ms = CLOCK_AT_START_MS + llround (1e3 * (ent_now () - memory->start));

  return transfer (firmware, (MaskPacket){ MASK_ACTIVITY, MASK_TIMES, 1,
                                           .times = { CLOCK_AT_START_MS, now_ms } }) &&
         transfer (
             firmware,
             (MaskPacket){ MASK_ACTIVITY, MASK_SIZES, 2,
                           .sizes = { duration_ms, { n_flow, memory->packets[MASK_GAS]->len } } });
}

static gboolean
send_stored (Firmware *firmware, const Memory *memory, const MaskPacket *request)
{
  const GArray *stored = memory->packets[request->code == MASK_ASK_FLOW ? MASK_FLOW : MASK_GAS];

  for (gsize i = 0; i < MASK_WINDOW && request->ask.first + i < stored->len; i++)
    if (request->ask.wanted[i] &&
        !transfer (firmware, g_array_index (stored, MaskPacket, request->ask.first + i)))
      return FALSE;
  return TRUE;
}

static gboolean
send_activity (Firmware *firmware, const MaskPacket *request)
{
  const Memory *memory = recall (firmware);

  firmware->link_free = ent_now ();
  return transfer (firmware, (MaskPacket){ MASK_ACTIVITY, MASK_START, .tag = request->counter }) &&
         (request->code == MASK_ASK_START ? send_headers (firmware, memory)
                                          : send_stored (firmware, memory, request)) &&
         transfer (firmware, (MaskPacket){ MASK_ACTIVITY, MASK_END, .tag = request->counter });
}

static gboolean
switch_test (Firmware *firmware, const MaskPacket *request)
{
  gboolean testing = request->code == MASK_ASK_START;

  if (testing && !firmware->testing) {
    firmware->sensors = (Sensors){ firmware->simulator, MASK_TEST };
    ent_simulator_start_clock (firmware->simulator);
  }
  firmware->testing = testing;
  return send_now (firmware, (MaskPacket){ MASK_TEST, testing ? MASK_START : MASK_END,
                                           .tag = request->counter });
}

static gboolean
obey (Firmware *firmware, const MaskPacket *request)
{
  if (request->code < MASK_ASK_FLOW)
    return TRUE;
  if (request->code == MASK_ASK_BATTERY)
    return send_now (firmware, (MaskPacket){ MASK_STATE, MASK_BATTERY,
                                             .battery = (guint8) setting (firmware, "battery") });
  if (request->code == MASK_ASK_MEMORY)
    return send_now (firmware,
                     (MaskPacket){ MASK_STATE, MASK_MEMORY,
                                   .memory = { count_stored_flow (firmware), CAPACITY_PACKETS } });
  return request->kind == MASK_TEST ? switch_test (firmware, request)
                                    : send_activity (firmware, request);
}

static gboolean
send_next_sample (Firmware *firmware)
{
  double time = ent_simulator_true_time (firmware->simulator, (double) firmware->sensors.n_samples /
                                                                  setting (firmware, "rate"));
  MaskPacket packets[2];
  guint count = sensors_sample (&firmware->sensors, time, packets);

  for (guint i = 0; i < count; i++)
    if (!send_at (firmware, packets[i], time))
      return FALSE;
  return TRUE;
}

static gboolean
step (Firmware *firmware)
{
  MaskPacket request;
  int result = mask_port_receive (firmware->port, firmware->testing ? 0 : INFINITY, &request,
                                  firmware->error);

  return result > 0 ? obey (firmware, &request) : result == 0 && send_next_sample (firmware);
}

gboolean
mask_simulate (EntSimulator *simulator, GError **error)
{
  static const EntPeripheralSpec peripheral = { "Gas mask", ENT_UART_TERMINAL_IO };
  g_autoptr (MaskPort) port =
      mask_port_open (ent_simulator_accept_ble (simulator, &peripheral, error), error);
  Firmware firmware = { simulator, ent_simulator_settings (simulator), port, error };

  while (port && step (&firmware))
    continue;
  return !*error;
}
