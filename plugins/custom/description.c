/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "custom/description.h"

#include <glib/gi18n-lib.h>

#include "custom/values.h"
#include "custom/words.h"

#define SECTIONS "device|lines|packets|channel"
#define TRANSPORTS "serial|ble|classic|tcp-connect|tcp-listen"
#define FRAME_KEYS "end|counter-wrap|counter-step|checksum"
/* What the simulator offers its characteristics in, if the description does not say. */
#define USUAL_SERVICE "fff0"

/* In the order of SECTIONS. */
static const char *const section_keys[] = {
  "name|transport|baud|framing|service|notify|write|start|stop|start-delay|start-again|rate|stream",
  "columns|separator|prefix|ignore|" FRAME_KEYS,
  "sync|header|sample|samples|trailer|length|byte-order|" FRAME_KEYS
  "|checksum-from|checksum-order",
  "unit|kind|scale|offset|range",
};

static const char *const kinds[] = {
  ENT_KIND_OTHER,
  ENT_KIND_ACCELERATION,
  ENT_KIND_ANGULAR_VELOCITY,
  ENT_KIND_BELT,
  ENT_KIND_CO2,
  ENT_KIND_DIGITAL,
  ENT_KIND_ECG,
  ENT_KIND_EMG,
  ENT_KIND_FLOW,
  ENT_KIND_HEART_RATE,
  ENT_KIND_MAGNETIC_FIELD,
  ENT_KIND_O2,
  ENT_KIND_POSITION,
  ENT_KIND_PRESSURE,
  ENT_KIND_RR_INTERVAL,
  ENT_KIND_SOUND,
  ENT_KIND_VOLUME,
  NULL,
};

static void
reject_key (const IniEntry *entry, guint section)
{
  g_auto (GStrv) sections = g_strsplit (SECTIONS, "|", -1);
  g_autofree char *key = words_shorten (entry->key);
  g_autofree char *advice = words_advise (section_keys[section], entry->key);

  for (guint other = 0; other < G_N_ELEMENTS (section_keys); other++)
    if (words_find (section_keys[other], entry->key) >= 0)
      ini_fail (entry, _ ("“%s” belongs in [%s], not in [%s]."), key, sections[other],
                sections[section]);
  if (words_find ("path|address|host|bind|port|pin", entry->key) >= 0)
    ini_fail (entry,
              _ ("“%s” differs from unit to unit, so it is a setting of the device, beside "
                 "“description”. Remove it here."),
              key);
  ini_fail (entry, _ ("[%s] has no key “%s”. %s"), sections[section], key, advice);
}

static void
check_section (const IniEntry *section)
{
  int place = words_find (SECTIONS, section->key);

  if (place < 0) {
    g_autofree char *name = words_shorten (section->key);
    g_autofree char *advice = words_advise (SECTIONS, section->key);

    ini_fail (section, _ ("There is no section [%s]. %s"), name, advice);
    return;
  }
  if (words_equal (section->key, "channel") != (*section->value != '\0'))
    ini_fail (section, _ ("Write [device], [lines], [packets], or [channel NAME] with a name."));
  for (guint i = 0; i < section->entries->len && !section->ini->error; i++) {
    const IniEntry *entry = section->entries->pdata[i];

    if (words_find (section_keys[place], entry->key) < 0)
      reject_key (entry, place);
    if (!*entry->value && !words_equal (entry->key, "unit"))
      ini_fail (entry, _ ("“%s” has no value. Give one, or remove the line."), entry->key);
  }
}

/* A text that must match a pattern. */
static char *
read_shaped (const IniEntry *entry, const char *pattern, const char *fallback, const char *advice)
{
  char *text = value_text (entry, fallback);

  if (entry && text &&
      !g_regex_match_simple (pattern, text, G_REGEX_CASELESS | G_REGEX_DOLLAR_ENDONLY, 0))
    ini_fail (entry, _ ("“%s” cannot be “%s”. %s"), entry->key, text, advice);
  return text;
}

static char *
read_uuid (const IniEntry *entry, const char *fallback, const char *advice)
{
  g_autofree char *text = read_shaped (
      entry, "^((0x)?[0-9a-f]{4}|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12})$", fallback, advice);

  return text ? g_ascii_strdown (text + (g_ascii_strncasecmp (text, "0x", 2) == 0 ? 2 : 0), -1)
              : NULL;
}

/* An entry that only one transport has a use for. */
static const IniEntry *
find_for (const Description *description, const IniEntry *section, const char *key,
          Transport transport)
{
  const IniEntry *entry = ini_find (section->entries, key);
  g_auto (GStrv) names = g_strsplit (TRANSPORTS, "|", -1);

  if (entry && description->transport != transport)
    ini_fail (entry, _ ("“%s” is only for “transport = %s”. Remove it, or change the transport."),
              key, names[transport]);
  return entry;
}

static void
read_ble (Description *description, const IniEntry *section)
{
  const char *advice = _ ("Give a UUID, such as ffe1 or 6e400003-b5a3-f393-e0a9-e50e24dcca9e.");
  const IniEntry *service = find_for (description, section, "service", TRANSPORT_BLE);
  const IniEntry *notify = find_for (description, section, "notify", TRANSPORT_BLE);
  const IniEntry *write = find_for (description, section, "write", TRANSPORT_BLE);

  if (!notify && !write) {
    static const EntUart uarts[] = { ENT_UART_NORDIC, ENT_UART_TERMINAL_IO };

    if (service && g_ascii_isxdigit (service->value[0]))
      ini_fail (service, _ ("Name the characteristic that sends the data with “notify”, or give "
                            "nordic-uart or terminal-io as the service."));
    description->uart = uarts[value_choice (service, "nordic-uart|terminal-io", 0)];
    return;
  }
  description->service = read_uuid (service, USUAL_SERVICE, advice);
  description->notify = read_uuid (ini_need (section, "notify", "ffe1"), NULL, advice);
  description->write = read_uuid (write, NULL, advice);
  if (description->start->len > 0 || description->stop->len > 0)
    ini_need (section, "write", "ffe2");
}

static void
read_device (Description *description, const IniEntry *section)
{
  const GPtrArray *entries = section->entries;
  g_autofree char *framing = NULL;

  description->transport = value_choice (ini_need (section, "transport", "serial"), TRANSPORTS, 0);
  description->name = value_text (ini_find (entries, "name"), "Custom device");
  description->stream = read_shaped (ini_find (entries, "stream"), "^[\\p{L}\\p{N}_-]{1,64}$",
                                     "signals", _ ("Use letters, digits, “-” and “_”."));
  description->rate = value_number (ini_find (entries, "rate"), "Hz", 0.01, 100000, 0);
  description->start = value_bytes (ini_find (entries, "start"));
  description->stop = value_bytes (ini_find (entries, "stop"));
  description->start_delay = value_number (ini_find (entries, "start-delay"), "s", 0, 60, 0);
  description->start_again = value_number (ini_find (entries, "start-again"), "s", 0, 3600, 3);

  if (description->transport == TRANSPORT_SERIAL)
    ini_need (section, "baud", "115200");
  description->baud =
      value_whole (find_for (description, section, "baud", TRANSPORT_SERIAL), 50, 12000000, 0);
  framing = read_shaped (
      find_for (description, section, "framing", TRANSPORT_SERIAL), "^[5-8][NEO][12]$", "8N1",
      _ ("Give data bits (5 to 8), parity (N, E or O) and stop bits (1 or 2), such as 8N1."));
  description->framing = g_ascii_strup (framing, -1);
  read_ble (description, section);
}

Channel *
description_channel (Description *description, const char *name)
{
  g_autofree char *wanted = g_utf8_casefold (name, -1);

  for (guint i = 0; i < description->n_channels; i++) {
    g_autofree char *known = g_utf8_casefold (description->channels[i].name, -1);

    if (g_str_equal (known, wanted))
      return &description->channels[i];
  }
  return NULL;
}

/* The channel comes with the range of its raw numbers, if they have one. */
static void
read_channel (Channel *channel, const IniEntry *section)
{
  g_autofree char *choices = g_strjoinv ("|", (GStrv) kinds);
  const IniEntry *scale = ini_find (section->entries, "scale");

  channel->described_on = section->line;
  channel->unit = value_text (ini_find (section->entries, "unit"), "");
  channel->kind = kinds[value_choice (ini_find (section->entries, "kind"), choices, 0)];
  channel->scale = value_number (scale, NULL, -INFINITY, INFINITY, 1);
  channel->offset =
      value_number (ini_find (section->entries, "offset"), NULL, -INFINITY, INFINITY, 0);
  if (channel->scale == 0)
    ini_fail (scale, _ ("A scale of 0 would erase the signal. Give the value of one count."));

  if (channel->low < channel->high) {
    double from = channel->scale * channel->low + channel->offset;
    double to = channel->scale * channel->high + channel->offset;

    channel->low = fmin (from, to);
    channel->high = fmax (from, to);
  }
  value_range (ini_find (section->entries, "range"), &channel->low, &channel->high);
}

static void
reject_channel (const Description *description, const IniEntry *section, const char *name)
{
  g_autoptr (GString) known = g_string_new (NULL);
  g_autofree char *shown = words_shorten (name);

  for (guint i = 0; i < description->n_channels; i++)
    g_string_append_printf (known, i > 0 ? "|%s" : "%s", description->channels[i].name);

  g_autofree char *advice = words_advise (known->str, name);
  ini_fail (section, _ ("Line %u lists no channel “%s”. %s"), description->channels[0].listed_on,
            shown, advice);
}

static void
read_channel_section (Description *description, const IniEntry *section)
{
  g_auto (GStrv) names = g_strsplit_set (section->value, ", \t\"", -1);

  for (guint i = 0; names[i] && !section->ini->error; i++) {
    Channel *channel = description_channel (description, names[i]);

    if (channel && channel->described_on > 0)
      ini_fail (section, _ ("“%s” was already given on line %u. Keep one of the two."), names[i],
                channel->described_on);
    else if (channel)
      read_channel (channel, section);
    else if (*names[i])
      reject_channel (description, section, names[i]);
  }
}

static void
read_channels (Description *description, Ini *ini)
{
  for (guint i = 0; i < ini->sections->len; i++)
    if (words_equal (((IniEntry *) ini->sections->pdata[i])->key, "channel"))
      read_channel_section (description, ini->sections->pdata[i]);

  for (guint i = 0; i < description->n_channels; i++) {
    const Channel *channel = &description->channels[i];

    if (channel->described_on == 0)
      ini_fail (&(IniEntry){ ini, channel->listed_on },
                _ ("Nothing says what “%s” is. Add a section [channel %s], or write “skip” or "
                   "“counter” in its place."),
                channel->name, channel->name);
  }
}

static void
read_sections (Description *description, Ini *ini)
{
  const IniEntry *device = ini_find (ini->sections, "device");
  const IniEntry *lines = ini_find (ini->sections, "lines");
  const IniEntry *packets = ini_find (ini->sections, "packets");

  if (!device) {
    ini_fail (&(IniEntry){ ini, 1 },
              _ ("A description starts with [device], and a line such as: transport = serial"));
    return;
  }
  read_device (description, device);
  if (lines && packets)
    ini_fail (lines->line > packets->line ? lines : packets,
              _ ("A device sends either [lines] or [packets]. Keep one of the two."));
  else if (lines)
    layout_read_lines (description, lines);
  else if (packets)
    layout_read_packets (description, packets);
  else
    ini_fail (device, _ ("Nothing says what this device sends. Add a section [lines] for text, or "
                         "[packets] for binary data."));
  read_channels (description, ini);
}

Description *
description_new (Ini *ini, GError **error)
{
  g_autoptr (Description) description = g_new0 (Description, 1);

  description->fields = g_array_new (FALSE, FALSE, sizeof (Field));
  description->ignored = g_ptr_array_new_with_free_func (g_free);
  for (guint i = 0; i < ini->sections->len; i++)
    check_section (ini->sections->pdata[i]);
  if (!ini->error)
    read_sections (description, ini);
  if (ini->error) {
    g_propagate_error (error, g_steal_pointer (&ini->error));
    return NULL;
  }
  description->text = g_strdup (ini->text);
  return g_steal_pointer (&description);
}

Description *
description_load (const EntSettings *settings, GError **error)
{
  const char *path = ent_settings_text (settings, "description");

  if (!path || !*path) {
    ent_fail (error, ENT_ERROR_SETUP,
              _ ("Set “description” to the file that describes the device, or to "
                 "example:serial-board or example:ble-sensor."));
    return NULL;
  }

  g_autoptr (Ini) ini = ini_read (path);
  return description_new (ini, error);
}

void
description_free (Description *description)
{
  char *texts[] = { description->text,    description->name,      description->stream,
                    description->framing, description->service,   description->notify,
                    description->write,   description->separator, description->prefix };
  GString *bytes[] = { description->start, description->stop, description->end, description->sync };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    g_free (texts[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (bytes); i++)
    if (bytes[i])
      g_string_free (bytes[i], TRUE);
  for (guint i = 0; i < description->n_channels; i++) {
    g_free (description->channels[i].name);
    g_free (description->channels[i].unit);
  }
  g_array_unref (description->fields);
  g_ptr_array_unref (description->ignored);
  g_free (description);
}
