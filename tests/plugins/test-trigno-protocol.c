/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <math.h>

#include "trigno/rate.h"

#define MOST_FRAMES 1000

static void
test_rows (void)
{
  static const guint8 little[] = { 0x00, 0x00, 0x80, 0x3f, 0x6f, 0x12, 0x83, 0xba };
  static const guint8 big[] = { 0x3f, 0x80, 0x00, 0x00, 0xba, 0x83, 0x12, 0x6f };
  guint8 bytes[sizeof big];
  float row[2];

  trigno_decode_row (little, 2, FALSE, row);
  g_assert_true (row[0] == 1 && row[1] == -0.001F);
  trigno_encode_row (row, 2, TRUE, bytes);
  g_assert_cmpmem (bytes, sizeof bytes, big, sizeof big);

  g_assert_false (trigno_is_absurd (TRIGNO_EMG, 0) || trigno_is_absurd (TRIGNO_AUX, -2000));
  g_assert_true (trigno_is_absurd (TRIGNO_EMG, 2000) && trigno_is_absurd (TRIGNO_AUX, NAN) &&
                 trigno_is_absurd (TRIGNO_AUX, -INFINITY) && trigno_is_absurd (TRIGNO_AUX, 1e-38F));
}

static void
test_lines_in_any_split (void)
{
  static const char wire[] = "\r\nOK \r\n\r\n\r\nUPSAMPLING ON\r\n\r\nrest";

  for (gsize piece = 1; piece < sizeof wire; piece++) {
    g_autoptr (GString) text = g_string_new (NULL);
    g_autoptr (GString) lines = g_string_new (NULL);

    for (gsize at = 0; at < strlen (wire); at += piece) {
      g_string_append_len (text, wire + at, MIN (piece, strlen (wire) - at));
      for (char *line; (line = trigno_take_line (text)); g_free (line))
        g_string_append_printf (lines, "%s|", line);
    }
    g_assert_cmpstr (lines->str, ==, "OK|UPSAMPLING ON|");
    g_assert_cmpstr (text->str, ==, "rest");
  }
}

static void
test_answers (void)
{
  g_assert_cmpint (trigno_classify ("Delsys Trigno System Digital Protocol Version 2.6"), ==,
                   TRIGNO_LINE_BANNER);
  g_assert_cmpint (trigno_classify ("Cannot Complete"), ==, TRIGNO_LINE_REFUSAL);
  g_assert_cmpint (trigno_classify ("SENSOR 3 PAIR COMPLETE"), ==, TRIGNO_LINE_NEWS);
  g_assert_cmpint (trigno_classify ("STOPPED"), ==, TRIGNO_LINE_STOPPED);
  g_assert_cmpint (trigno_classify ("\x01\x02"), ==, TRIGNO_LINE_GARBAGE);
  g_assert_cmpint (trigno_answer_flag ("upsampling off", "ON", "OFF"), ==, 0);
  g_assert_cmpint (trigno_answer_flag (NULL, "ON", "OFF"), ==, TRIGNO_UNKNOWN);
  g_assert_cmpfloat (trigno_answer_number ("MODE 9"), ==, 9);
  g_assert_cmpfloat (trigno_answer_number ("0,0135"), ==, 0.0135);
  g_assert_cmpfloat (trigno_answer_number ("1e99"), ==, TRIGNO_UNKNOWN);
  g_assert_cmpfloat (trigno_answer_number ("OK"), ==, TRIGNO_UNKNOWN);
}

/* Plays frames, each port with its own jitter and both with a 2 s stall, until the count is sure.
 */
static void
count (GRand *dice, const guint *truth, guint expected_emg, double jitter, double slowness,
       guint *per_frame)
{
  static TrignoRead reads[TRIGNO_N_KINDS][MOST_FRAMES];
  TrignoCount counts[] = { { reads[0], 0, expected_emg }, { reads[1], 0, 2 } };
  double stall_at = g_rand_double_range (dice, -0.5, 2);

  for (guint frame = 0; frame < MOST_FRAMES; frame++) {
    for (TrignoKind kind = 0; kind < TRIGNO_N_KINDS; kind++) {
      double due = frame * TRIGNO_FRAME_S * slowness + jitter * g_rand_double (dice);

      if (due >= stall_at && due < stall_at + 2)
        due = stall_at + 2;
      if (frame > 0)
        due = fmax (due, reads[kind][frame - 1].arrival + 1e-5);
      reads[kind][counts[kind].n_reads++] = (TrignoRead){ (frame + 1) * truth[kind], due };
    }
    if (trigno_count_rates (counts, TRIGNO_FRAME_S, per_frame))
      return;
  }
  g_assert_not_reached ();
}

static void
test_rates (void)
{
  static const guint truths[][TRIGNO_N_KINDS] = { { 27, 2 }, { 26, 2 }, { 15, 2 }, { 17, 2 },
                                                  { 29, 2 }, { 24, 1 }, { 20, 1 }, { 59, 2 } };
  static const guint claims[] = { 27, 26, 17 };
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);

  for (guint trial = 0; trial < 480; trial++) {
    const guint *truth = truths[trial % G_N_ELEMENTS (truths)];
    guint per_frame[TRIGNO_N_KINDS];

    count (dice, truth, claims[trial % G_N_ELEMENTS (claims)], trial % 5 * 0.0125, 1, per_frame);
    g_assert_cmpuint (per_frame[TRIGNO_EMG], ==, truth[TRIGNO_EMG]);
    g_assert_cmpuint (per_frame[TRIGNO_AUX], ==, truth[TRIGNO_AUX]);
  }
}

/* A network that cannot keep up at first must not pass for a lower rate. */
static void
test_rates_when_congested (void)
{
  g_autoptr (GRand) dice = g_rand_new_with_seed (2);

  for (guint trial = 0; trial < 60; trial++) {
    const guint truth[] = { 26 + trial % 2, 2 };
    guint per_frame[TRIGNO_N_KINDS];

    count (dice, truth, 27, 0.02, 1 + trial * 0.025, per_frame);
    g_assert_cmpmem (per_frame, sizeof per_frame, truth, sizeof truth);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/trigno/rows", test_rows);
  g_test_add_func ("/trigno/lines-in-any-split", test_lines_in_any_split);
  g_test_add_func ("/trigno/answers", test_answers);
  g_test_add_func ("/trigno/rates", test_rates);
  g_test_add_func ("/trigno/rates-when-congested", test_rates_when_congested);
  return g_test_run ();
}
