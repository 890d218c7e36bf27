/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "bitalino/inputs.h"
#include "bitalino/module.h"

#define PACKETS_PER_S 100
#define MOST_FRAMES 10
#define TRIGGER_PERIOD_S 10.0
#define TRIGGER_START_S 1.0
#define MIDDLE_V 1.65
#define PZT_PERCENT_PER_L 40.0
#define PZT_AT_REST_PERCENT (-24.0)

typedef struct {
  EntSimulator *simulator;
  EntLink *link;
  GRand *dice;
  char version_line[32];
  BitalinoVersion version;
  BitalinoInput inputs[BITALINO_PORTS];
  BitalinoState state;
  gboolean awaits_duty;
  guint rate;
  guint ports; /* 0 while idle */
  guint64 n_frames;
  EntFate fate; /* of the next packet */
  double due;
} Board;

static EntLink *
await_driver (EntSimulator *simulator, GError **error)
{
  static const EntCharacteristicSpec characteristics[] = {
    { BITALINO_SERVICE, BITALINO_COMMANDS, "write|indicate" },
    { BITALINO_SERVICE, BITALINO_FRAMES, "notify" },
    { NULL },
  };
  static const EntPeripheralSpec peripheral = { "BITalino BLE", ENT_UART_NONE, characteristics };
  BitalinoLink kind = bitalino_chosen_link (ent_simulator_settings (simulator));

  if (kind == BITALINO_SERIAL)
    return ent_simulator_open_serial (simulator, BITALINO_BAUD, error);
  if (kind == BITALINO_CLASSIC)
    return ent_simulator_accept_classic (simulator, "BITalino", error);

  g_autoptr (EntLink) link = ent_simulator_accept_ble (simulator, &peripheral, error);
  if (!link || !ent_ble_open_pipe (link, BITALINO_COMMANDS, BITALINO_FRAMES, error))
    return NULL;
  return g_steal_pointer (&link);
}

/* The nth sensor of each kind is on the nth muscle or axis. */
static guint16
measure (Board *board, guint port, double time)
{
  const BitalinoInput *input = &board->inputs[port];
  guint nth = 0;
  double value;

  for (guint i = 0; i < port; i++)
    nth += board->inputs[i].sensor == input->sensor;
  switch (input->sensor) {
  case BITALINO_EMG:
    value = ent_simulator_sample (board->simulator, ENT_SIGNAL_EMG, nth, time);
    break;
  case BITALINO_ECG:
    value = ent_simulator_sample (board->simulator, ENT_SIGNAL_ECG, 0, time);
    break;
  case BITALINO_ACC:
    value = ent_simulator_sample (board->simulator, ENT_SIGNAL_ACC_X + nth % 3, nth / 3, time);
    break;
  case BITALINO_PZT:
    value = PZT_AT_REST_PERCENT +
            PZT_PERCENT_PER_L * ent_simulator_sample (board->simulator, ENT_SIGNAL_VOLUME, 0, time);
    break;
  case BITALINO_MICROPHONE:
    value = ent_simulator_sample (board->simulator, ENT_SIGNAL_SOUND, nth, time);
    break;
  default:
    value = MIDDLE_V + ent_simulator_sample (board->simulator, ENT_SIGNAL_ECG, 0, time);
  }
  return bitalino_input_code (input, value);
}

static guint
frames_per_packet (const Board *board)
{
  return MAX (1, board->rate / PACKETS_PER_S);
}

static double
frame_time (const Board *board, guint64 number)
{
  return ent_simulator_true_time (board->simulator, (double) number / board->rate);
}

static void
schedule_packet (Board *board)
{
  double ready = frame_time (board, board->n_frames + frames_per_packet (board) - 1);

  board->fate = ent_simulator_schedule (board->simulator, ready, &board->due);
}

static gsize
write_frame (Board *board, guint8 *bytes)
{
  guint64 number = board->n_frames++;
  gboolean trigger = fmod ((double) number / board->rate, TRIGGER_PERIOD_S) >= TRIGGER_START_S;
  BitalinoFrame frame = { number % BITALINO_SEQUENCE_TURN, trigger << 3 | board->state.digital };
  guint n_channels = 0;

  for (guint port = 0; port < BITALINO_PORTS; port++)
    if (board->ports >> port & 1)
      frame.analog[n_channels++] = measure (board, port, frame_time (board, number));
  bitalino_frame_write (&frame, n_channels, bytes);
  return bitalino_frame_size (n_channels);
}

static gboolean
send_packet (Board *board, GError **error)
{
  double stray = ent_settings_number (ent_simulator_settings (board->simulator), "stray");
  guint8 bytes[MOST_FRAMES * BITALINO_LONGEST_FRAME + 1];
  gboolean delivered = board->fate == ENT_FATE_DELIVERED;
  gsize size = 0;

  for (guint i = 0; i < frames_per_packet (board); i++)
    size += write_frame (board, bytes + size);
  if (g_rand_double_range (board->dice, 0, 100) < stray) {
    gsize at = g_rand_int_range (board->dice, 0, (int) size);

    memmove (bytes + at + 1, bytes + at, size++ - at);
    bytes[at] = g_rand_int (board->dice);
  }
  schedule_packet (board);
  return !delivered || ent_simulator_send (board->simulator, board->link, bytes, size, error);
}

static gboolean
obey_when_idle (Board *board, guint8 command, GError **error)
{
  static const guint rates[] = { 1, 10, 100, 1000 };
  guint8 state[BITALINO_LONGEST_STATE];

  if (command == BITALINO_ASK_VERSION)
    return ent_simulator_send (board->simulator, board->link, board->version_line,
                               strlen (board->version_line), error);
  if (command == BITALINO_ASK_STATE && !board->version.legacy) {
    bitalino_state_write (&board->state, board->version.state_size, state);
    return ent_simulator_send (board->simulator, board->link, state, board->version.state_size,
                               error);
  }
  if (command % 4 == 0) {
    board->state.threshold = command >> 2;
  } else if (command % 4 == 3) {
    board->rate = rates[command >> 6];
  } else {
    board->ports = command >> 2;
    board->n_frames = 0;
    ent_simulator_start_clock (board->simulator);
    schedule_packet (board);
  }
  return TRUE;
}

static gboolean
obey (Board *board, guint8 command, GError **error)
{
  gboolean revolution = !board->version.legacy;

  if (board->awaits_duty) {
    board->state.pwm = command;
    board->awaits_duty = FALSE;
  } else if (revolution && command == 0xa3) {
    board->awaits_duty = TRUE;
  } else if (revolution && (command & 0xf3) == 0xb3) {
    board->state.digital = (command >> 1 & 2) | (command >> 3 & 1);
  } else if (board->ports == 0) {
    return obey_when_idle (board, command, error);
  } else if (command == BITALINO_STOP || (revolution && command == 0xff)) {
    board->ports = 0;
  }
  return TRUE;
}

static gboolean
play (Board *board, GError **error)
{
  for (;;) {
    guint8 commands[ENT_BLE_MAX_PACKET];
    double timeout = board->ports ? fmax (0, board->due - ent_now ()) : INFINITY;
    gssize size = ent_link_read (board->link, commands, sizeof commands, timeout, NULL, error);

    if (size < 0)
      return FALSE;
    for (gssize i = 0; i < size; i++)
      if (!obey (board, commands[i], error))
        return FALSE;
    if (board->ports == 0 || ent_now () < board->due)
      continue;
    if (board->fate == ENT_FATE_DISCONNECTED)
      return TRUE;
    if (!send_packet (board, error))
      return FALSE;
  }
}

gboolean
bitalino_simulate (EntSimulator *simulator, GError **error)
{
  const EntSettings *settings = ent_simulator_settings (simulator);
  g_autoptr (GRand) dice = g_rand_new_with_seed (ent_settings_integer (settings, "seed"));
  g_autoptr (EntLink) link = NULL;
  Board board = {
    .simulator = simulator,
    .dice = dice,
    .state.battery =
        lround (ent_settings_number (settings, "battery") / BITALINO_BATTERY_V_PER_CODE),
    .rate = 1000,
  };
  gsize length = g_snprintf (board.version_line, sizeof board.version_line, "BITalino_v%s\n",
                             ent_settings_text (settings, "firmware"));

  bitalino_version_find ((const guint8 *) board.version_line, length, &board.version);
  if (!bitalino_inputs_read (settings, board.version.legacy, board.inputs, error))
    return FALSE;
  /* A driver may ask for other ports than the settings name. */
  for (guint port = 0; port < BITALINO_PORTS; port++)
    if (!board.inputs[port].used)
      board.inputs[port] = (BitalinoInput){ TRUE, BITALINO_RAW, 0, 2 * MIDDLE_V / BITALINO_CODES };
  board.link = link = await_driver (simulator, error);
  return link && play (&board, error);
}
