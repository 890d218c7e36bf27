/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "trigno/survey.h"

#include <glib/gi18n-lib.h>

#define EMG_RANGE_MV 11.0
#define CLASSIC_ACC_RANGE_G 9.0
#define MOST_LEGACY_CHANNELS 4
#define SHORTEST_FRAME_S 0.001
#define LONGEST_FRAME_S 0.1

/* The coupling rig's sensors, for servers that cannot list theirs. */
#define RIG_FIRST_EMG_SENSOR 8

static const char *const list_keys[] = { [TRIGNO_EMG] = "emg", [TRIGNO_AUX] = "acc" };

static int
read_count (const char *answer)
{
  return (int) trigno_answer_number (answer);
}

static int
read_yes (const char *answer)
{
  return trigno_answer_flag (answer, "YES", "NO");
}

static int
read_on (const char *answer)
{
  return MAX (trigno_answer_flag (answer, "ON", "OFF"), read_yes (answer));
}

static int
read_big (const char *answer)
{
  return trigno_answer_flag (answer, "BIG", "LITTLE");
}

static int
read_low (const char *answer)
{
  return trigno_answer_flag (answer, "LOW", "HIGH");
}

static int
read_avanti (const char *answer)
{
  return answer ? trigno_answer_is (answer, "O") : TRIGNO_UNKNOWN;
}

static int
read_in_g (const char *answer)
{
  return answer && strstr (answer, "/s") ? 0 : trigno_answer_flag (answer, "g", "Q");
}

static int
ask (TrignoCommands *commands, const char *question, int (*read) (const char *answer))
{
  g_autofree char *answer = trigno_ask (commands, question);

  return read (answer);
}

static char *
ask_sensor (TrignoCommands *commands, guint sensor, const char *question)
{
  g_autofree char *whole = g_strdup_printf ("SENSOR %u %s", sensor + 1, question);

  return trigno_ask (commands, whole);
}

static void
ask_paired (TrignoSurvey *survey, TrignoCommands *commands)
{
  for (guint i = 0; i < TRIGNO_N_SLOTS; i++) {
    g_autofree char *answer =
        i == 0 || survey->lists_sensors ? ask_sensor (commands, i, "PAIRED?") : NULL;

    survey->sensors[i] = (TrignoSensor){
      read_yes (answer), TRIGNO_UNKNOWN, TRIGNO_UNKNOWN, TRIGNO_UNKNOWN,
      TRIGNO_UNKNOWN,    TRIGNO_UNKNOWN, TRIGNO_UNKNOWN, TRIGNO_UNKNOWN,
    };
    survey->lists_sensors |= survey->sensors[i].paired != TRIGNO_UNKNOWN;
  }
}

static void
ask_base (TrignoSurvey *survey, TrignoCommands *commands)
{
  g_autofree char *frame = trigno_ask (commands, "FRAME INTERVAL?");
  g_autofree char *trigger = trigno_ask (commands, "TRIGGER?");
  g_autofree char *upper_trigger = g_ascii_strup (trigger ? trigger : "", -1);

  survey->frame = trigno_answer_number (frame);
  if (survey->frame < SHORTEST_FRAME_S || survey->frame > LONGEST_FRAME_S)
    survey->frame = TRIGNO_FRAME_S;
  survey->awaits_trigger = strstr (upper_trigger, "START ON") != NULL;
  survey->big_endian = ask (commands, "ENDIANNESS?", read_big);
  survey->compatible = ask (commands, "BACKWARDS COMPATIBILITY?", read_on);
  survey->upsampled = ask (commands, "UPSAMPLING?", read_on);
  survey->most_rows[TRIGNO_EMG] = ask (commands, "MAX SAMPLES EMG?", read_count);
  survey->most_rows[TRIGNO_AUX] = ask (commands, "MAX SAMPLES AUX?", read_count);
}

/* Each wait for an ignored question is long, so such a question is not put again. */
static void
ask_sensors (TrignoSurvey *survey, EntDevice *device, TrignoCommands *commands)
{
  static const struct {
    const char *question; /* %d is the first auxiliary channel */
    int (*read) (const char *answer);
    gsize field;
    const char *kept_as;
  } questions[] = {
    { "STARTINDEX?", read_count, offsetof (TrignoSensor, start_index) },
    { "EMGCHANNELCOUNT?", read_count, offsetof (TrignoSensor, n_emg) },
    { "AUXCHANNELCOUNT?", read_count, offsetof (TrignoSensor, n_aux) },
    { "TYPE?", read_avanti, offsetof (TrignoSensor, avanti), "type" },
    { "MODE?", read_count, offsetof (TrignoSensor, mode), "mode" },
    { "CHANNEL %d UNITS?", read_in_g, offsetof (TrignoSensor, aux_in_g) },
    { "RANGE?", read_low, offsetof (TrignoSensor, low_range) },
    { "SERIAL?", .kept_as = "serial" },
  };

  for (guint q = 0; q < G_N_ELEMENTS (questions); q++)
    for (guint i = 0; i < TRIGNO_N_SLOTS; i++) {
      TrignoSensor *sensor = &survey->sensors[i];
      g_autofree char *question = NULL;
      g_autofree char *answer = NULL;

      if (sensor->paired != 1 || (questions[q].read == read_in_g && sensor->n_aux == 0))
        continue;
      question = g_strdup_printf (questions[q].question, sensor->n_emg < 0 ? 2 : sensor->n_emg + 1);
      answer = ask_sensor (commands, i, question);
      if (commands->ignored)
        break;
      if (questions[q].read)
        G_STRUCT_MEMBER (int, sensor, questions[q].field) = questions[q].read (answer);
      if (questions[q].kept_as && answer) {
        g_autofree char *key = g_strdup_printf ("sensor%u_%s", i + 1, questions[q].kept_as);
        g_autofree char *value = g_utf8_make_valid (answer, -1);

        ent_device_describe (device, key, value);
      }
    }
}

/* Other types number their modes differently. */
static gboolean
find_mode (const TrignoSensor *sensor, TrignoMode *mode)
{
  return sensor->avanti != 0 && trigno_mode_find (sensor->mode, mode);
}

static gboolean
measures (const TrignoSensor *sensor, TrignoKind kind)
{
  TrignoMode mode;

  if (kind == TRIGNO_EMG)
    return sensor->n_emg != 0;
  if (sensor->n_aux != TRIGNO_UNKNOWN && sensor->n_aux < 3)
    return FALSE;
  if (sensor->aux_in_g != TRIGNO_UNKNOWN)
    return sensor->aux_in_g;
  return !find_mode (sensor, &mode) || g_str_equal (mode.aux_unit, "g");
}

static void
choose (TrignoSurvey *survey, TrignoKind kind, guint sensor)
{
  survey->chosen[kind][survey->n_chosen[kind]++] = sensor;
}

static void
discover (TrignoSurvey *survey, TrignoKind kind)
{
  for (guint i = 0; i < TRIGNO_N_SLOTS; i++)
    if (survey->lists_sensors
            ? survey->sensors[i].paired == 1 && measures (&survey->sensors[i], kind)
            : (i >= RIG_FIRST_EMG_SENSOR) == (kind == TRIGNO_EMG))
      choose (survey, kind, i);
}

static void
choose_listed (TrignoSurvey *survey, TrignoKind kind, const EntSettings *settings,
               GPtrArray *problems)
{
  g_autoptr (GArray) numbers = ent_settings_integers (settings, list_keys[kind]);

  for (guint i = 0; i < numbers->len; i++) {
    int number = g_array_index (numbers, int, i);
    const TrignoSensor *sensor = &survey->sensors[number - 1];
    const char *problem = NULL;

    if (sensor->paired == 0)
      problem = _ ("Sensor %d is not paired.");
    else if (!measures (sensor, kind))
      problem = kind == TRIGNO_EMG ? _ ("Sensor %d has no EMG channel in its present mode.")
                                   : _ ("Sensor %d has no accelerometer in its present mode.");
    else
      choose (survey, kind, number - 1);

    if (problem) {
      g_autofree char *text = g_strdup_printf (problem, number);

      if (!g_ptr_array_find_with_equal_func (problems, text, g_str_equal, NULL))
        g_ptr_array_add (problems, g_steal_pointer (&text));
    }
  }
}

/* A run cannot be repeated, so one missing sensor does not hold up the others. */
static gboolean
choose_sensors (TrignoSurvey *survey, EntDevice *device, const char *peer, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  gboolean listed = ent_settings_has (settings, "emg") || ent_settings_has (settings, "acc");
  g_autoptr (GPtrArray) problems = g_ptr_array_new_null_terminated (1, g_free, TRUE);
  g_autofree char *text = NULL;

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
    if (listed)
      choose_listed (survey, kind, settings, problems);
    else
      discover (survey, kind);

  text = problems->len
             ? g_strjoinv (" ", (char **) problems->pdata)
             : g_strdup (listed ? _ ("No sensor is chosen.") : _ ("No sensor is paired."));
  if (survey->n_chosen[TRIGNO_EMG] + survey->n_chosen[TRIGNO_AUX] == 0)
    return ent_fail (error, ENT_ERROR_SETUP,
                     _ ("There is nothing to record from %s. %s Set the sensors up in the Trigno "
                        "Control Utility, or change “emg” and “acc”."),
                     peer, text);
  if (problems->len > 0)
    ent_device_warn (device,
                     _ ("%s Only the other channels are recorded. Set the sensors up in the Trigno "
                        "Control Utility, or change “emg” and “acc”."),
                     text);
  return TRUE;
}

gboolean
trigno_survey (TrignoSurvey *survey, EntDevice *device, TrignoCommands *commands, GError **error)
{
  *survey = (TrignoSurvey){ 0 };
  ask_paired (survey, commands);
  ask_base (survey, commands);
  ask_sensors (survey, device, commands);
  return trigno_commands_check (commands, error) &&
         choose_sensors (survey, device, ent_link_peer (commands->link), error);
}

TrignoFamily
trigno_best_family (const TrignoSurvey *survey)
{
  gboolean has_indices = FALSE;
  gboolean fits_legacy = TRUE;

  for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++)
    for (guint i = 0; i < survey->n_chosen[kind]; i++) {
      const TrignoSensor *sensor = &survey->sensors[survey->chosen[kind][i]];

      has_indices |= sensor->start_index != TRIGNO_UNKNOWN || sensor->avanti == 1;
      fits_legacy &= sensor->n_emg >= 0 && sensor->n_aux >= 0 &&
                     sensor->n_emg + sensor->n_aux <= MOST_LEGACY_CHANNELS;
    }
  /* Without upsampling, the Avanti port thins EMG out to 1111 Hz. */
  if (fits_legacy && survey->compatible == 1 && survey->upsampled == 0)
    return TRIGNO_LEGACY;
  return has_indices ? TRIGNO_AVANTI : TRIGNO_LEGACY;
}

guint
trigno_expected_rows (const TrignoSurvey *survey, TrignoFamily family, TrignoKind kind)
{
  /* With compatibility on, MAX SAMPLES gives the sensors' rate and not the port's. */
  if (survey->compatible == 0 && survey->most_rows[kind] > 0)
    return survey->most_rows[kind];
  return kind == TRIGNO_EMG ? trigno_compatible_emg_rows (family, survey->upsampled != 0)
                            : TRIGNO_AUX_PER_FRAME;
}

double
trigno_sensor_range (const TrignoSensor *sensor, TrignoKind kind)
{
  TrignoMode mode;

  if (kind == TRIGNO_EMG)
    return sensor->low_range == 1 ? EMG_RANGE_MV / 2 : EMG_RANGE_MV;
  if (find_mode (sensor, &mode))
    return mode.acc_range;
  return sensor->avanti == 1 || sensor->n_aux > 3 ? 0 : CLASSIC_ACC_RANGE_G;
}

int
trigno_slot (const TrignoSurvey *survey, guint sensor, int base)
{
  int index = survey->sensors[sensor].start_index;

  return index == TRIGNO_UNKNOWN ? (int) sensor : index - base;
}

/* In order of weight: every sensor is inside the row, on live data, and in its own slot. */
static int
score_base (const TrignoSurvey *survey, guint live, int base)
{
  const int weight = TRIGNO_N_SLOTS + 1;
  int score = 0;

  for (guint i = 0; i < TRIGNO_N_SLOTS; i++) {
    int slot = trigno_slot (survey, i, base);

    if (slot >= 0 && slot < TRIGNO_N_SLOTS && survey->sensors[i].paired == 1)
      score += weight * weight + weight * (int) (live >> slot & 1) + (slot == (int) i);
  }
  return score;
}

int
trigno_index_base (const TrignoSurvey *survey, guint live)
{
  return score_base (survey, live, 0) > score_base (survey, live, 1) ? 0 : 1;
}
