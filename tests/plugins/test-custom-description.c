/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <string.h>

#include "custom/protocol.h"

#define DEVICE "[device]\ntransport = tcp-listen\n"
#define LINES DEVICE "[lines]\ncolumns = a\n"
#define CHANNEL LINES "[channel a]\n"
#define PACKETS DEVICE "[packets]\n"
#define A "\n[channel a]"

static Description *
parse (const char *text, gssize size, GError **error)
{
  g_autoptr (Ini) ini =
      ini_parse ("my.ini", (const guint8 *) text, size < 0 ? strlen (text) : (gsize) size);

  return description_new (ini, error);
}

static void
assert_refused (const char *text, gssize size, const char *pattern)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Description) description = parse (text, size, &error);
  g_autofree char *whole = g_strconcat ("my.ini*", pattern, "*", NULL);

  g_assert_error (error, ENT_ERROR, ENT_ERROR_SETUP);
  if (!g_pattern_match_simple (whole, error->message))
    g_test_fail_printf ("“%s” does not say “%s”", error->message, pattern);
}

static void
test_errors (void)
{
  static const char *const cases[][2] = {
    { "", "line 1: *starts with [device]" },
    { "baud = 9600", "line 1: *Put [device] above" },
    { "\n\n[device", "line 3: *neither a [section]" },
    { "[devcie]", "line 1: *Did you mean “device”?" },
    { "[device]\n\n", "line 1: *lacks “transport”" },
    { "[device]\ntransport = tcp", "line 2: *serial, ble, classic, tcp-connect, tcp-listen" },
    { "[device]\ntransport = serial", "line 1: *baud = 115200" },
    { "[device]\ntransport = serial\nbaud = 115.200", "line 3: *whole number" },
    { "[device]\ntransport = serial\nbaud = 300\nframing = 9N1", "line 4: *such as 8N1" },
    { "[device]\ntransport = ble\nnotify = 12345", "line 3: *UUID" },
    { "[device]\ntransport = ble\nservice = ffe0", "line 3: *“notify”" },
    { "[device]\ntransport = ble\nnotify = ffe1\nstart = 01", "line 1: *lacks “write”" },
    { DEVICE "baudrate = 9600", "line 3: *Did you mean “baud”? Use one of: name, " },
    { DEVICE "baud = 9600", "line 3: *only for “transport = serial”" },
    { DEVICE "port = 80", "line 3: *setting of the device" },
    { DEVICE "scale = 2", "line 3: *belongs in [channel]" },
    { DEVICE "rate = 1\nRate = 2", "line 4: *already given on line 3" },
    { DEVICE "rate = 0", "line 3: *from 0.01 to 100000" },
    { DEVICE "rate = 12,5", "line 3: *decimal point" },
    { DEVICE "rate = # unknown", "line 3: *no value" },
    { DEVICE "start = go", "line 3: *text in quotes" },
    { DEVICE "start = 1", "line 3: *pairs of hex" },
    { DEVICE "start = \"go", "line 3: *closing quote" },
    { DEVICE "start = \"go\\", "line 3: *escapes" },
    { DEVICE "start = \"\\xG1\"", "line 3: *escapes" },
    { DEVICE "stream = ../x", "line 3: *letters, digits" },
    { DEVICE "name = Gr\xfc\x6e", "line 3: *UTF-8" },
    { DEVICE, "line 1: *[lines] for text" },
    { LINES "[packets]", "line 5: *either" },
    { LINES, "line 4: *Add a section [channel a]" },
    { LINES "separator = .", "line 5: *cannot separate" },
    { LINES "end = \",\"", "line 5: *differ from the separator" },
    { LINES "counter-wrap = 256", "line 5: *no counter" },
    { LINES "checksum = crc16-modbsu", "line 5: *Did you mean “crc16-modbus”?" },
    { DEVICE "[lines]\ncolumns = a b", "line 4: *commas" },
    { DEVICE "[lines]\ncolumns = a,,b", "line 4: *empty" },
    { DEVICE "[lines]\ncolumns = a, A", "line 4: *Another channel" },
    { DEVICE "[lines]\ncolumns = counter, skip", "line 4: *no channel" },
    { DEVICE "[lines]\ncolumns = a, skip 256", "line 4: *at most 256 columns" },
    { DEVICE "[lines]\ncolumns = chest\n[channel chets]", "line 5: *Did you mean “chest”?" },
    { CHANNEL "[channel a]", "line 6: *already given on line 5" },
    { CHANNEL "[channel]", "line 6: *with a name" },
    { CHANNEL "scale = 0,5", "line 6: *decimal point" },
    { CHANNEL "scale = 0", "line 6: *erase" },
    { CHANNEL "scale = 1/0", "line 6: *fraction" },
    { CHANNEL "offset = nan", "line 6: *number" },
    { CHANNEL "range = 2 to 1", "line 6: *lowest and the highest" },
    { CHANNEL "kind = flwo", "line 6: *Did you mean “flow”?" },
    { CHANNEL "units = mm", "line 6: *Did you mean “unit”?" },
    { PACKETS "checksum = sum" A, "line 3: *lacks “sample”" },
    { PACKETS "sample = a" A, "line 4: *name and a type" },
    { PACKETS "sample = a i12" A, "line 4: *u8, i8, u16" },
    { PACKETS "sample = a i16" A, "line 3: *lacks “byte-order”" },
    { PACKETS "sample = a u8\nheader = b u8" A, "line 5: *belong in “sample”" },
    { PACKETS "sample = counter u8, a u8\nsamples = 2" A, "line 4: *belongs in “header”" },
    { PACKETS "sample = counter f32le, a u8" A, "line 4: *whole number" },
    { PACKETS "sample = a u8\nsync = AA\nlength = 3" A, "line 6: *add up to 2 bytes, not 3" },
    { PACKETS "sample = a u8, skip 4096\nsamples = 4096" A, "line 3: *At most 4096" },
    { PACKETS "sample = a u8\nchecksum = xor\nchecksum-from = 1" A, "line 6: *from 0 to 0" },
    { PACKETS "sample = a u8\nchecksum = nmea" A, "line 5: *“xor”" },
    { "[device]\ntransport = classic\n[packets]\nsample = a u16le" A, "line 3: *Give “sync”" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (cases[i][0], -1, cases[i][1]);
}

static void
test_limits (void)
{
  g_autoptr (GString) text = g_string_new (DEVICE "[lines]\ncolumns = ");
  g_autofree char *large = g_strnfill (INI_LARGEST_FILE + 1, '#');

  for (guint i = 0; i <= MOST_CHANNELS; i++)
    g_string_append_printf (text, "c%u, ", i);
  assert_refused (text->str, -1, "line 4: *at most 64 channels");
  assert_refused (large, -1, "at most 64 kB");
  assert_refused ("PK\3\4\0\0", 6, "plain text");
}

static void
assert_board (const char *text, gssize size)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (Description) description = parse (text, size, &error);

  g_assert_no_error (error);
  g_assert_cmpint (description->transport, ==, TRANSPORT_SERIAL);
  g_assert_cmpuint (description->baud, ==, 9600);
  g_assert_cmpstr (description->framing, ==, "7E2");
  g_assert_cmpfloat (description->rate, ==, 12.5);
  g_assert_cmpmem (description->start->str, description->start->len, "\2go #1\0\n", 8);
  g_assert_cmpstr (description->separator, ==, ";");
  g_assert_cmpstr (description->ignored->pdata[0], ==, "#");
  g_assert_cmpstr (description->channels[0].unit, ==, "µV");
  g_assert_cmpstr (description->channels[0].kind, ==, "emg");
  g_assert_cmpfloat (description->channels[0].scale, ==, -0.25);
  g_assert_cmpfloat (description->channels[0].low, ==, -2);
  g_assert_null (strchr (description->text, '\r'));
}

static void
test_as_people_save_it (void)
{
  static const char plain[] = "# Müller's board\n[device]\ntransport = serial\nbaud = 9600\n"
                              "framing = 7E2\nrate = 12.5\nstart = 02 \"go #1\\0\\n\"\n"
                              "[lines]\nseparator = ;\nignore = #\ncolumns = a\n"
                              "[channel a]\nunit = µV\nkind = emg\nscale = -1/4\nrange = -2 to 2\n";
  static const char *const encodings[] = { "UTF-8",    "WINDOWS-1252", "UTF-16",  "UTF-16LE",
                                           "UTF-16BE", "UTF-32",       "UTF-32BE" };

  for (gsize i = 0; i < G_N_ELEMENTS (encodings); i++) {
    gsize size;
    g_autofree char *saved = g_convert (plain, -1, encodings[i], "UTF-8", NULL, &size, NULL);

    assert_board (saved, size);
  }
  assert_board (
      "\xef\xbb\xbf[ Channel A ] ; first\r\n\tUNIT=\"µV\"\r\nKind:\u00a0EMG \r\n"
      "scale = \u22122.5e-1\rrange = -2 .. +2\r\n\r\n[DEVICE]\r\nTransport = 'Ｓerial'\r\n"
      "baud = 9600 # it's slow\r\nframing = 7e2\r\nrate = 12.5 hz\r\n"
      "start = 0x02, “go #1”, 000a\r\n[Lines]\r\nseparator = ; # as Excel has it\r\n"
      "ignore = \"#\"\r\ncolumns = a,\r\n\x1a",
      -1);
}

/* Whatever happens to a file, it is refused with its line, or its frames can be made and read. */
static void
test_mutations (void)
{
  static const char *const examples[] = { "example:ble-sensor", "example:serial-board" };
  static const char strays[] = "\n\n =,#;\"\\[]019x/-\xb5\xff";
  static const double zeros[LONGEST_FRAME];

  for (guint round = 0; round < 600; round++) {
    g_autoptr (Ini) example = ini_read (examples[round % 2]);
    g_autoptr (GError) error = NULL;
    g_autoptr (GString) frame = g_string_new (NULL);
    char *text = strstr (example->text, "[device]");

    for (guint n = 0; n < 2; n++)
      text[g_test_rand_int_range (0, strlen (text))] =
          strays[g_test_rand_int_range (0, sizeof strays - 1)];

    g_autoptr (Description) description = parse (text, -1, &error);
    if (description)
      encode_frame (description, 1, zeros, frame);
    g_assert_true (description ? frame->len > 0
                               : g_str_has_prefix (error->message, "my.ini, line ") &&
                                     g_utf8_validate (error->message, -1, NULL));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/custom/description/errors", test_errors);
  g_test_add_func ("/custom/description/limits", test_limits);
  g_test_add_func ("/custom/description/as-people-save-it", test_as_people_save_it);
  g_test_add_func ("/custom/description/mutations", test_mutations);
  return g_test_run ();
}
