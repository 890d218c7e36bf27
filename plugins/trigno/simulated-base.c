/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "trigno/simulated-base.h"

#include <glib/gi18n-lib.h>

static const TrignoMode classic_mode = { 26, 2, 3, "g", 9 };

static guint
sensor_bits (const EntSettings *settings, const char *key)
{
  g_autoptr (GArray) numbers = ent_settings_integers (settings, key);
  guint bits = 0;

  for (guint i = 0; i < numbers->len; i++)
    bits |= 1U << (g_array_index (numbers, int, i) - 1);
  return bits;
}

gboolean
simulated_base_init (SimulatedBase *base, const EntSettings *settings, GError **error)
{
  const char *server = ent_settings_text (settings, "server");

  *base = (SimulatedBase){
    .avanti = g_str_equal (server, "avanti"),
    .knows_questions = g_str_equal (server, "avanti") || g_str_equal (server, "classic"),
    .silent = g_str_equal (server, "silent"),
    .paired =
        ent_settings_has (settings, "paired") ? sensor_bits (settings, "paired") : G_MAXUINT16,
    .dead = sensor_bits (settings, "dead"),
    .mode_number = ent_settings_integer (settings, "mode"),
    .mode = classic_mode,
    .index_base = ent_settings_integer (settings, "index-base"),
    .compatible = ent_settings_flag (settings, "compatibility"),
    .upsampled = ent_settings_flag (settings, "upsample"),
    .big_endian = ent_settings_flag (settings, "big-endian"),
  };
  return !base->avanti || trigno_mode_find (base->mode_number, &base->mode) ||
         ent_fail (error, ENT_ERROR_SETUP,
                   _ ("The Trigno simulator has no mode %d. Choose 0-23, 40, 50-67 or 84."),
                   base->mode_number);
}

guint
simulated_base_rows (const SimulatedBase *base, TrignoFamily family, TrignoKind kind)
{
  if (kind == TRIGNO_AUX)
    return base->compatible ? TRIGNO_AUX_PER_FRAME : base->mode.aux_per_frame;
  return base->compatible ? trigno_compatible_emg_rows (family, base->upsampled)
                          : base->mode.emg_per_frame;
}

typedef struct {
  const char *question;
  const char *text; /* NULL if the answer is the number */
  guint number;
} Answer;

static char *
look_up (const Answer *answers, gsize n_answers, const char *question)
{
  for (gsize i = 0; i < n_answers; i++)
    if (g_str_equal (answers[i].question, question))
      return answers[i].text ? g_strdup (answers[i].text)
                             : g_strdup_printf ("%u", answers[i].number);
  return NULL;
}

static char *
answer_for_sensor (const SimulatedBase *base, guint number, const char *question)
{
  g_autofree char *serial = g_strdup_printf ("SID-SIMULATED-%u", number);
  const Answer answers[] = {
    { "PAIRED?", "YES" },
    { "ACTIVE?", base->dead >> (number - 1) & 1 ? "NO" : "YES" },
    { "TYPE?", base->avanti ? "O" : "D" },
    { "SERIAL?", serial },
    { "RANGE?", "HIGH" },
    { "CHANNELCOUNT?", NULL, 1 + base->mode.n_aux_channels },
    { "CHANNEL 1 UNITS?", "V" },
    { "CHANNEL 2 UNITS?", base->mode.n_aux_channels ? base->mode.aux_unit : "INVALID COMMAND" },
  };
  const Answer avanti_answers[] = {
    { "MODE?", NULL, base->mode_number },
    { "STARTINDEX?", NULL, number - 1 + base->index_base },
    { "EMGCHANNELCOUNT?", NULL, 1 },
    { "AUXCHANNELCOUNT?", NULL, base->mode.n_aux_channels },
  };
  char *answer;

  if (!(base->paired >> (number - 1) & 1))
    return g_str_equal (question, "PAIRED?") ? g_strdup ("NO") : NULL;
  answer = look_up (answers, G_N_ELEMENTS (answers), question);
  return answer || !base->avanti
             ? answer
             : look_up (avanti_answers, G_N_ELEMENTS (avanti_answers), question);
}

static char *
answer_question (const SimulatedBase *base, const char *question)
{
  const Answer answers[] = {
    { "ENDIANNESS?", base->big_endian ? "BIG" : "LITTLE" },
    { "UPSAMPLING?", base->upsampled ? "UPSAMPLING ON" : "UPSAMPLING OFF" },
    { "BACKWARDS COMPATIBILITY?", base->compatible ? "YES" : "NO" },
    { "FRAME INTERVAL?", G_STRINGIFY (TRIGNO_FRAME_S) },
    /* The sensors' own rate, as on the real server, whatever the ports carry. */
    { "MAX SAMPLES EMG?", NULL, base->mode.emg_per_frame },
    { "MAX SAMPLES AUX?", NULL, base->mode.aux_per_frame },
    { "TRIGGER?", "START OFF STOP OFF" },
    { "MASTER?", "YES" },
    { "SLAVE?", "NO" },
  };
  g_auto (GStrv) words = g_strsplit (question, " ", 3);
  guint64 number;

  if (g_strv_length (words) == 3 && g_str_equal (words[0], "SENSOR") &&
      g_ascii_string_to_unsigned (words[1], 10, 1, TRIGNO_N_SLOTS, &number, NULL))
    return answer_for_sensor (base, number, words[2]);
  return look_up (answers, G_N_ELEMENTS (answers), question);
}

static char *
configure (SimulatedBase *base, const char *command)
{
  const struct {
    const char *on;
    const char *off;
    gboolean *flag;
  } switches[] = {
    { "ENDIAN BIG", "ENDIAN LITTLE", &base->big_endian },
    { "UPSAMPLE ON", "UPSAMPLE OFF", &base->upsampled },
    { "BACKWARDS COMPATIBILITY ON", "BACKWARDS COMPATIBILITY OFF", &base->compatible },
  };

  for (guint i = 0; i < G_N_ELEMENTS (switches); i++) {
    if (!g_str_equal (command, switches[i].on) && !g_str_equal (command, switches[i].off))
      continue;
    if (base->streaming)
      return g_strdup ("CANNOT COMPLETE");
    *switches[i].flag = g_str_equal (command, switches[i].on);
    return g_strdup ("OK");
  }
  return NULL;
}

char *
simulated_base_obey (SimulatedBase *base, const char *command)
{
  g_autofree char *upper = g_ascii_strup (command, -1);
  g_autofree char *reply = NULL;

  if (g_str_equal (upper, "START") || g_str_equal (upper, "STOP")) {
    base->streaming = g_str_equal (upper, "START");
    reply = g_strdup ("OK");
  } else if (g_str_equal (upper, "QUIT")) {
    base->quitting = TRUE;
    reply = g_strdup ("BYE");
  } else if (base->knows_questions) {
    reply = g_str_has_suffix (upper, "?") ? answer_question (base, upper) : configure (base, upper);
  }
  return base->silent ? NULL : g_strdup (reply ? reply : "INVALID COMMAND");
}
