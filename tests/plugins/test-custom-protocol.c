/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "custom/protocol.h"

#define TCP "[device]\ntransport = tcp-listen\nrate = 100\n"
#define LINES(keys) TCP "[lines]\n" keys "\n[channel a, b]"
#define PACKETS(keys) TCP "[packets]\n" keys "\n[channel a, b]"
#define BYTES(text) (text), sizeof (text) - 1

typedef struct {
  Description *description;
  Decoder *decoder;
  GString *told; /* "1,2" for a sample, "_" for a lost frame and "|" for a restart */
} Bench;

static void
tell (const Reading *reading, gpointer data)
{
  Bench *bench = data;
  guint width = bench->description->n_channels;

  if (reading->restarted)
    g_string_append (bench->told, "| ");
  for (guint64 n = 0; n < reading->n_lost; n++)
    g_string_append (bench->told, "_ ");
  for (guint i = 0; i < bench->description->n_samples * width; i++)
    g_string_append_printf (bench->told, "%.10g%c", reading->rows[i], (i + 1) % width ? ',' : ' ');
}

static Bench *
bench_new (const char *text)
{
  g_autoptr (Ini) ini = g_str_has_prefix (text, "example:")
                            ? ini_read (text)
                            : ini_parse ("my.ini", (const guint8 *) text, strlen (text));
  g_autoptr (GError) error = NULL;
  Bench *bench = g_new (Bench, 1);

  *bench = (Bench){ description_new (ini, &error), .told = g_string_new (NULL) };
  g_assert_no_error (error);
  bench->decoder = decoder_new (bench->description, tell, bench);
  return bench;
}

static void
bench_free (Bench *bench)
{
  decoder_free (bench->decoder);
  description_free (bench->description);
  g_string_free (bench->told, TRUE);
  g_free (bench);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Bench, bench_free)

static char *
decode (const char *text, const char *bytes, gsize size, gsize piece)
{
  g_autoptr (Bench) bench = bench_new (text);

  for (gsize at = 0; at < size; at += piece)
    decoder_feed (bench->decoder, (const guint8 *) bytes + at, MIN (piece, size - at), 0);
  decoder_finish (bench->decoder);
  return g_strchomp (g_strdup (bench->told->str));
}

/* The check values of the catalogue of parametrised CRC algorithms, and sums done by hand. */
static void
test_checksums (void)
{
  static const guint32 checks[] = { 0xDD,   0x22,   0x23,   0x01DD,     0x31,       0x31,
                                    0xF4,   0xA1,   0xF7,   0x29B1,     0x31C3,     0x2189,
                                    0x906E, 0x4B37, 0xBB3D, 0xCBF43926, 0xE3069283, 0x0376E6E7 };

  for (gsize i = 0; i < G_N_ELEMENTS (checks); i++)
    g_assert_cmphex (checksum_compute (&checksums[i], (const guint8 *) "123456789", 9), ==,
                     checks[i]);
  g_assert_null (checksums[G_N_ELEMENTS (checks)].name);
}

static void
test_worked_frames (void)
{
  static const struct {
    const char *description;
    const char *bytes;
    gsize size;
    const char *told;
  } cases[] = {
    { "example:serial-board", BYTES ("# breathing board 1.0\r\n0,512,-3.25\r\n1,530,12.50\r\n"),
      "15.60000038,-3.25 16.5,12.5" },
    { "example:ble-sensor", BYTES ("\xa5\x5a\7\0\x08\0\0\0\xfc\0\x10\1\0\0\x80\x64\x91\x19"),
      "1,0,-0.5 2,0.00048828125,-16" },
    /* The first line may be the end of one, and the last is not over. */
    { LINES ("columns = a, b"), BYTES ("23,4\n5,6\r7 , 8,\r\n\n9,1"), "5,6 7,8" },
    { LINES ("columns = a, b"), BYTES ("\nA:1, b = 2\nb:1,a:2\n1e2,nan\novf,+.5\n"),
      "1,2 _ 100,nan nan,0.5" },
    { LINES ("columns = skip, a, skip, b\nseparator = space"), BYTES ("\n X:  1\tY: 2 \n"), "1,2" },
    { LINES ("columns = a, b\nseparator = tab\nend = \";\""), BYTES (";1\t2;\r\n3\t4;"),
      "1,2 3,4" },
    { LINES ("columns = a, b\nprefix = D"),
      BYTES ("D,1,2\nT,7,7\nD3,4\n\xfe"
             "D,5,6\nD,7,8\n"),
      "1,2 3,4 _ 7,8" },
    { LINES ("columns = a, skip 5, b, skip 7\nprefix = $GPGGA\nchecksum = nmea"),
      BYTES ("$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n"), "123519,8" },
    /* Messages are no loss. Torn, split and joined lines are. */
    { LINES ("columns = a, b"),
      BYTES ("\n1,2\nWiFi error 4\n3,4\n5x,6\n7,8\n9,\n1\n2,3\n4,56,7\n8,9\n"),
      "1,2 3,4 _ 7,8 _ 2,3 _ _ 8,9" },
    { LINES ("columns = a, b"),
      BYTES ("\n1,2\n3,4\0"
             "5\n6,7\n"),
      "1,2 _ 6,7" },
    /* A counter tells loss, repeats, its own damage, and a restart. */
    { LINES ("columns = counter, a, b\ncounter-wrap = 100"),
      BYTES ("\n98,1,1\n99,2,2\n99,2,2\n2,3,3\n3,4,4\n"), "1,1 2,2 _ _ 3,3 4,4" },
    { LINES ("columns = counter, a, b"), BYTES ("\n10,1,1\n41,2,2\n12,3,3\n13,4,4\n0,5,5\n1,6,6\n"),
      "1,1 _ 3,3 4,4 | 5,5 6,6" },
    { LINES ("columns = counter, a, b\ncounter-step = 10\ncounter-wrap = 65536"),
      BYTES ("\n32760,1,1\n-32766,2,2\n-32746,3,3\n-32736,4,4\n"), "1,1 2,2 _ 3,3 4,4" },
    { PACKETS ("sample = a i24, b u24\nbyte-order = big"), BYTES ("\x80\0\1\xff\xff\xfe"),
      "-8388607,16777214" },
    { PACKETS ("sample = a int32_t, skip, b u16be\nbyte-order = little"),
      BYTES ("\xfe\xff\xff\xff?\1\2"), "-2,258" },
    { PACKETS ("sample = a f32le, b f64be"), BYTES ("\0\0\xc0\x3f\xc0\x04\0\0\0\0\0\0"),
      "1.5,-2.5" },
    { PACKETS ("sample = a i8, b u32le"), BYTES ("\xff\0\0\0\x80"), "-1,2147483648" },
    /* A steady value that equals the sync byte must not be taken for it. */
    { PACKETS ("sync = \"S\"\nsample = a u8, b u8"), BYTES ("SS1SS1SS1SS1SS1SS1SS1S"), "" },
    { PACKETS ("sync = \"S\"\nheader = counter u8\nsample = a u8, b u8"),
      BYTES ("S0S1S0S2S0S3S0S4S0S5S0S6S0"), "83,48 83,48 83,48 83,48 83,48 83,48" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    for (gsize piece = 1; piece <= cases[i].size; piece += 1 + piece / 4) {
      g_autofree char *told = decode (cases[i].description, cases[i].bytes, cases[i].size, piece);

      g_assert_cmpstr (told, ==, cases[i].told);
    }
  }
}

static void
test_notifications (void)
{
  g_autoptr (Bench) bench = bench_new ("[device]\ntransport = ble\n[packets]\n"
                                       "sample = a u8, b u8\nchecksum = sum\n[channel a, b]");
  static const char *const notifications[] = { "\1\2\3", "\2\2\4\2\3\5", "\7\7", "\3\3\7",
                                               "\4\4\10" };

  for (gsize i = 0; i < G_N_ELEMENTS (notifications); i++)
    decoder_feed (bench->decoder, (const guint8 *) notifications[i], strlen (notifications[i]), 0);
  g_assert_cmpstr (bench->told->str, ==, "1,2 2,2 2,3 _ 4,4 ");
}

/* Stray bytes in a frame or before it, bytes cut from it, or all of it. */
static void
spoil (GString *frame, GRand *dice, gboolean binary)
{
  guint at = g_rand_int_range (dice, 0, frame->len);
  guint how = g_rand_int_range (dice, 0, 3);

  for (int n = g_rand_int_range (dice, 1, 40); how == 0 && n > 0; n--)
    g_string_insert_c (frame, at, g_rand_int_range (dice, binary ? 0 : 128, 256));
  if (how == 1)
    g_string_erase (frame, at, 1);
  else if (how == 2)
    g_string_truncate (frame, 0);
}

/* Frame n holds n and n²/7, so a wrong sample shows, and so does one that is out of its place. */
static void
test_damage (gconstpointer text)
{
  const guint n_frames = 4000;
  const guint spoilt_every = 25;
  g_autoptr (Bench) bench = bench_new (text);
  g_autoptr (GRand) dice = g_rand_new_with_seed (1);
  g_autoptr (GString) wire = g_string_new (NULL);
  guint n_samples = 0;
  guint n = 0;

  for (guint i = 0; i < n_frames; i++) {
    g_autoptr (GString) frame = g_string_new (NULL);

    encode_frame (bench->description, i, (double[]){ i, i * i / 7 % 30000 }, frame);
    if (i % spoilt_every == spoilt_every / 2)
      spoil (frame, dice, bench->description->binary);
    g_string_append_len (wire, frame->str, frame->len);
  }

  g_autofree char *whole = decode (text, wire->str, wire->len, wire->len);
  g_autofree char *split = decode (text, wire->str, wire->len, 7);
  g_auto (GStrv) told = g_strsplit (whole, " ", -1);

  g_assert_cmpstr (whole, ==, split);
  for (GStrv word = told; *word; word++, n++) {
    guint a = g_ascii_strtoull (*word, NULL, 10);
    g_autofree char *right = g_strdup_printf ("%u,%u", a, a * a / 7 % 30000);

    if (g_str_equal (*word, "_"))
      continue;
    g_assert_cmpstr (*word, ==, right);
    /* With no counter some loss goes uncounted, but none may be made up. */
    g_assert_cmpuint (n, <=, a);
    g_assert_true (n == a || bench->description->counter_wrap == 0);
    n = a;
    n_samples++;
  }
  g_assert_cmpuint (n, ==, n_frames);
  g_assert_cmpuint (n_samples, >=, n_frames - 2 * n_frames / spoilt_every);
}

static void
test_explanations (void)
{
  static const struct {
    const char *description;
    const char *bytes;
    gsize size;
    const char *pattern;
  } cases[] = {
    { LINES ("columns = a, b"), BYTES ("1;2\n3;4\n"), "*“3;4”*number 1, not 2." },
    { LINES ("columns = a, b\nseparator = ;"), BYTES ("\n1,5;2\n"), "*Column 1, “1,5”, is not a*" },
    { LINES ("columns = a, b"), BYTES ("1,2 3,4 "), "*“1,2 3,4 ”. No line end*" },
    { LINES ("columns = a, b"), BYTES ("\n\xf0\x80\n"), "*“\\xf0\\x80”. It is not text." },
    { LINES ("columns = a, b\nprefix = D"), BYTES ("\n1,2\n"), "*prefix “D”." },
    { LINES ("columns = a, b\nchecksum = nmea"), BYTES ("$1,2*00\n"), "*should be 2F." },
    { LINES ("columns = counter, a, b"), BYTES ("\n5,1,2\n5,3,4\n"), "*from 5 to 5*" },
    { PACKETS ("sync = AA 55\nsample = a u8, b u8"), BYTES ("hello"), "*“68 65 6C 6C 6F”*AA 55*" },
    { PACKETS ("sync = \"<>\"\nsample = a u8, b u8"), BYTES ("<>123<>123<>123"),
      "*after 5 bytes, but a packet has 4." },
    { PACKETS ("sync = \"<\"\nsample = a u8, b u8, skip 7\nchecksum = crc16-arc\nbyte-order = big"),
      BYTES ("<123456789\x37\x4b"),
      "*checksum = crc16-modbus, checksum-from = 1, checksum-order = little." },
    { PACKETS ("sync = \"S\"\nsample = a u8, b u8"), BYTES ("S1SS1SS1SS1SS1SS1SS1SS1S"),
      "*not certain where*" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (Bench) bench = bench_new (cases[i].description);

    decoder_feed (bench->decoder, (const guint8 *) cases[i].bytes, cases[i].size, 0);

    g_autofree char *why = decoder_explain (bench->decoder);
    if (!why || !g_pattern_match_simple (cases[i].pattern, why))
      g_test_fail_printf ("“%s” does not say “%s”", why, cases[i].pattern);
  }
}

static void
test_endless_line (void)
{
  g_autofree char *digits = g_strnfill (3 * LONGEST_FRAME, '0');
  g_autofree char *wire = g_strconcat ("\n1,2\n3,", digits, "4\n5,6\n", NULL);
  g_autofree char *told = decode (LINES ("columns = a, b"), wire, strlen (wire), 100);

  g_assert_cmpstr (told, ==, "1,2 _ 5,6");
}

#define TWO_NUMBERS "sample = a u16, b i24\nbyte-order = little\n"

int
main (int argc, char **argv)
{
  static const char *const damaged[][2] = {
    { "lines", LINES ("columns = counter, a, b\nchecksum = nmea\nprefix = $D") },
    { "lines-uncounted", LINES ("columns = a, b\nchecksum = crc16-arc") },
    { "crc", PACKETS (TWO_NUMBERS "sync = A5 5A\nheader = counter u8\nchecksum = crc16-x25") },
    { "crc-alone", PACKETS (TWO_NUMBERS "trailer = counter u16\nchecksum = crc32") },
    { "sum", PACKETS (TWO_NUMBERS "sync = A5\nheader = counter u8\nchecksum = sum") },
    { "sync-alone", PACKETS (TWO_NUMBERS "sync = A5 5A") },
    { "sync-and-end", PACKETS (TWO_NUMBERS "sync = A0\nheader = counter u8\nend = C0") },
  };

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/custom/checksums", test_checksums);
  g_test_add_func ("/custom/worked-frames", test_worked_frames);
  g_test_add_func ("/custom/notifications", test_notifications);
  g_test_add_func ("/custom/explanations", test_explanations);
  g_test_add_func ("/custom/endless-line", test_endless_line);
  for (gsize i = 0; i < G_N_ELEMENTS (damaged); i++) {
    g_autofree char *path = g_strconcat ("/custom/damage/", damaged[i][0], NULL);

    g_test_add_data_func (path, damaged[i][1], test_damage);
  }
  return g_test_run ();
}
