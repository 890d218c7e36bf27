/* SPDX-License-Identifier: GPL-3.0-or-later */

/* json-glib leaks a few nodes on some malformed texts. Its frames do not show in a fast unwinding,
 * so no suppression can name it. Instead, leaks are not looked for in what its parser allocates. */

#include <dlfcn.h>
#include <json-glib/json-glib.h>

static void
call_sanitizer (const char *name)
{
  void (*function) (void) = dlsym (RTLD_DEFAULT, name);

  if (function)
    function ();
}

gboolean
json_parser_load_from_data (JsonParser *parser, const char *data, gssize length, GError **error)
{
  __typeof__ (json_parser_load_from_data) *load = dlsym (RTLD_NEXT, __func__);

  call_sanitizer ("__lsan_disable");
  gboolean loaded = load (parser, data, length, error);
  call_sanitizer ("__lsan_enable");
  return loaded;
}
