/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "cli/sends.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#include "acquire/modules.h"
#include "cli/cli.h"
#include "core/text.h"

typedef struct {
  char *text; /* as it was typed */
  guint device;
  const EntModule *module;
  const EntCommandSpec *command;
  char *argument;
  double delay;
  gboolean tried;
  gboolean sent;
} Send;

struct _EntSends {
  GPtrArray *all; /* of Send, the earliest first */
};

static void
send_free (Send *send)
{
  g_free (send->text);
  g_free (send->argument);
  g_free (send);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Send, send_free)

static gboolean
find_device (Send *send, const EntSetup *setup, const char *name, GError **error)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < setup->devices->len; i++) {
    const EntDeviceConfig *config = setup->devices->pdata[i];

    if (g_str_equal (config->name, name)) {
      send->device = i;
      send->module = config->module;
      return TRUE;
    }
    g_string_append_printf (names, "%s%s", i > 0 ? ", " : "", config->name);
  }
  return ent_fail (error, ENT_ERROR_USAGE, _ ("There is no device “%s”. The devices are: %s"), name,
                   names->str);
}

/* Cuts "@SECONDS" off. An argument may hold an "@" of its own. */
static gboolean
cut_delay (Send *send, char *request, GError **error)
{
  char *at = strrchr (request, '@');
  const char *equals = strchr (request, '=');
  double delay = 0;
  gboolean is_number = at && ent_parse_number (at + 1, &delay);

  if (!at || (!is_number && equals && equals < at))
    return TRUE;
  if (!is_number || delay < 0)
    return ent_fail (error, ENT_ERROR_USAGE, _ ("“@” takes seconds from 0 up, not “%s”"), at + 1);
  send->delay = delay;
  *at = '\0';
  return TRUE;
}

static gboolean
parse (Send *send, const EntSetup *setup, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (send->text, ":", 2);

  if (g_strv_length (parts) != 2)
    return ent_fail (error, ENT_ERROR_USAGE, _ ("Write DEVICE:COMMAND[=ARGUMENT][@SECONDS]"));
  if (!find_device (send, setup, parts[0], error) || !cut_delay (send, parts[1], error))
    return FALSE;

  char *equals = strchr (parts[1], '=');
  if (equals) {
    send->argument = g_strdup (equals + 1);
    *equals = '\0';
  }
  send->command = ent_module_find_command (send->module, parts[1], send->argument, error);
  return send->command != NULL;
}

static int
compare_delays (gconstpointer a, gconstpointer b)
{
  const Send *first = *(Send *const *) a;
  const Send *second = *(Send *const *) b;

  return (first->delay > second->delay) - (first->delay < second->delay);
}

EntSends *
ent_sends_new (GStrv texts, const EntSetup *setup, GError **error)
{
  g_autoptr (EntSends) sends = g_new (EntSends, 1);

  sends->all = g_ptr_array_new_with_free_func ((GDestroyNotify) send_free);
  for (guint i = 0; texts && texts[i]; i++) {
    g_autoptr (Send) send = g_new0 (Send, 1);

    send->text = g_utf8_make_valid (texts[i], -1);
    if (!parse (send, setup, error)) {
      g_prefix_error (error, "--send %s: ", send->text);
      return NULL;
    }
    g_ptr_array_add (sends->all, g_steal_pointer (&send));
  }
  /* The sort is stable, so commands of one moment go in the order given. */
  g_ptr_array_sort (sends->all, compare_delays);
  return g_steal_pointer (&sends);
}

void
ent_sends_free (EntSends *sends)
{
  g_ptr_array_unref (sends->all);
  g_free (sends);
}

void
ent_sends_tell_cautions (const EntSends *sends)
{
  for (guint i = 0; i < sends->all->len; i++) {
    const Send *send = sends->all->pdata[i];

    if (send->command->caution)
      ent_cli_say (_ ("Caution for %s: %s"), send->text,
                   ent_module_translate (send->module, send->command->caution));
  }
}

char *
ent_sends_dispatch (EntSends *sends, EntRecorder *recorder, guint index, double elapsed)
{
  for (guint i = 0; i < sends->all->len; i++) {
    Send *send = sends->all->pdata[i];
    g_autoptr (GError) error = NULL;

    if (send->device != index || send->tried || !(elapsed >= send->delay))
      continue;

    /* Only once: a command that moves a machine must not come at a time nobody chose. */
    send->tried = TRUE;
    send->sent = ent_recorder_command (recorder, index, send->command->id, send->argument, &error);
    return send->sent ? g_strdup_printf (_ ("Sent %s"), send->text)
                      : g_strdup_printf (_ ("Cannot send %s: %s"), send->text, error->message);
  }
  return NULL;
}

gboolean
ent_sends_are_waiting (const EntSends *sends)
{
  for (guint i = 0; i < sends->all->len; i++)
    if (!((const Send *) sends->all->pdata[i])->tried)
      return TRUE;
  return FALSE;
}

gboolean
ent_sends_check (const EntSends *sends, GError **error)
{
  g_autoptr (GString) unsent = g_string_new (NULL);

  for (guint i = 0; i < sends->all->len; i++) {
    const Send *send = sends->all->pdata[i];

    if (!send->sent)
      g_string_append_printf (unsent, "%s%s", unsent->len > 0 ? ", " : "", send->text);
  }
  return unsent->len == 0 || ent_fail (error, ENT_ERROR_FAILED,
                                       _ ("The recording ended without sending %s"), unsent->str);
}
