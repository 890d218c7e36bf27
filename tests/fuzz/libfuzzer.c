/* SPDX-License-Identifier: GPL-3.0-or-later */

/* libFuzzer's way in. It leaves options with two dashes alone, such as --target=NAME. */

#include <signal.h>

#include "acquire/modules.h"
#include "fuzz.h"

#define OPTION "--target="

int LLVMFuzzerInitialize (const int *argc, char ***argv);
int LLVMFuzzerTestOneInput (const guint8 *data, gsize size);
gsize LLVMFuzzerCustomMutator (guint8 *data, gsize size, gsize room, guint seed);
gsize LLVMFuzzerMutate (guint8 *data, gsize size, gsize room);

static const FuzzTarget *chosen;

/* libFuzzer counts only the wall's time, but it takes SIGUSR1 as a request to stop in good order.
 */
static void
stop_at_processor_limit (int number)
{
  raise (SIGUSR1);
}

/* GLib ends a program with SIGTRAP, at which libFuzzer would not save the input. */
static void
abort_at_trap (int number)
{
  abort ();
}

int
LLVMFuzzerInitialize (const int *argc, char ***argv)
{
  for (int i = 1; i < *argc; i++)
    for (const FuzzTarget *target = fuzz_targets; target->name; target++)
      if (g_str_has_prefix ((*argv)[i], OPTION) &&
          g_str_equal ((*argv)[i] + strlen (OPTION), target->name))
        chosen = target;
  if (!chosen) {
    g_printerr ("Choose a target with " OPTION "NAME.\n");
    exit (2);
  }
  fuzz_init ();
  signal (SIGTRAP, abort_at_trap);
  signal (SIGXCPU, stop_at_processor_limit);
  /* libFuzzer takes stock of the code that it can cover before the first input. */
  ent_modules ();
  return 0;
}

int
LLVMFuzzerTestOneInput (const guint8 *data, gsize size)
{
  fuzz_run (chosen, (FuzzBytes){ data, size });
  return 0;
}

/* Changes to single bytes seldom make an extreme number, least of all in text. */
static gsize
put_extreme_text (guint8 *data, gsize size, gsize room, gsize at, guint dice)
{
  static const char *const numbers[] = {
    "0",          "-1",          "255",        "65536", "2147483647", "2147483648",
    "4294967295", "-2147483648", "4294967296", "1e9",   "1e15",       "9223372036854775807",
    "1e38",       "1e308",       "-1e308",     "1e999", "1e-9",       "1e-320",
    "nan",        "inf",         "null",       "[]",    "{}",         "\"\"",
  };
  const char *number = numbers[dice % G_N_ELEMENTS (numbers)];
  gsize length = strlen (number);

  while (at < size && !g_ascii_isdigit (data[at]))
    at++;
  while (at > 0 && (g_ascii_isdigit (data[at - 1]) || data[at - 1] == '.'))
    at--;

  gsize end = at;
  while (end < size && (g_ascii_isdigit (data[end]) || data[end] == '.'))
    end++;
  if (at == size || size - (end - at) + length > room)
    return LLVMFuzzerMutate (data, size, room);
  memmove (data + at + length, data + end, size - end);
  for (gsize i = 0; i < length; i++)
    data[at + i] = number[i];
  return size - (end - at) + length;
}

gsize
LLVMFuzzerCustomMutator (guint8 *data, gsize size, gsize room, guint seed)
{
  static const double numbers[] = { 0, -1, 1e9, 1e17, 1e308, -1e308, 1e-320, INFINITY, NAN };
  guint dice = seed * 2654435761U >> 8;

  if (size < sizeof (double) || seed % 16 > 2)
    return LLVMFuzzerMutate (data, size, room);

  gsize at = seed / 16 % (size - sizeof (double) + 1);
  if (seed % 16 > 0)
    return put_extreme_text (data, size, room, at, dice);
  memcpy (data + at, &numbers[dice % G_N_ELEMENTS (numbers)], sizeof (double));
  return size;
}
