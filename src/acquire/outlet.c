/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "acquire/device.h"

#include <glib/gi18n-lib.h>

#include "core/facts.h"
#include "core/text.h"

static EntChannel *
describe_channel (const EntDeviceConfig *config, const EntChannelSpec *spec)
{
  EntChannel *channel = ent_channel_new (spec->name, spec->unit, spec->kind);
  const char *label = ent_device_config_label (config, channel);

  if (label) {
    g_free (channel->label);
    channel->label = g_strdup (label);
  }
  if (spec->low != 0 || spec->high != 0) {
    channel->low = spec->low;
    channel->high = spec->high;
  }
  return channel;
}

static EntStream *
describe_stream (const EntDevice *device, const EntStreamSpec *spec)
{
  const EntDeviceConfig *config = device->config;
  g_autofree char *own_name = ent_printable (spec->name);
  g_autofree char *name = g_strconcat (config->name, ".", own_name, NULL);
  EntStream *stream = ent_stream_new (name, config->module->id, ent_channel_array_new ());

  for (guint i = 0; i < spec->n_channels; i++)
    g_ptr_array_add (stream->channels, describe_channel (config, &spec->channels[i]));
  stream->nominal_rate = spec->rate > 0 ? spec->rate : NAN;
  g_variant_dict_insert (stream->attributes, "calibration_gain", "d",
                         spec->gain != 0 ? spec->gain : 1);
  g_variant_dict_insert (stream->attributes, "calibration_offset", "d", spec->offset);
  return stream;
}

/* The device's stored calibration, if it is for this stream. */
static EntCalibration *
calibrate_stream (EntDevice *device, EntStream *description)
{
  g_autoptr (EntCalibration) calibration = NULL;
  g_autoptr (GError) error = NULL;

  if (!ent_settings_flag (device->settings, "calibrated"))
    return NULL;
  if (!ent_calibration_load (device->config, device->simulated, &calibration, &error))
    ent_device_warn (device, _ ("It is recorded without its calibration. %s"), error->message);
  if (!calibration || !ent_calibration_attach (calibration, description))
    return NULL;

  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);
  g_free (device->calibration);
  device->calibration = ent_calibration_describe (calibration);
  return g_steal_pointer (&calibration);
}

static gboolean
same_number (double a, double b)
{
  return a == b || (isnan (a) && isnan (b));
}

static gboolean
same_attribute (const EntStream *a, const EntStream *b, const char *key)
{
  return same_number (ent_facts_number (a->attributes, key), ent_facts_number (b->attributes, key));
}

static gboolean
same_stream (const EntStream *a, const EntStream *b)
{
  if (a->channels->len != b->channels->len || !same_number (a->nominal_rate, b->nominal_rate) ||
      !same_attribute (a, b, "calibration_gain") || !same_attribute (a, b, "calibration_offset"))
    return FALSE;
  for (guint i = 0; i < a->channels->len; i++)
    if (!g_str_equal (ent_stream_channel (a, i)->name, ent_stream_channel (b, i)->name) ||
        !g_str_equal (ent_stream_channel (a, i)->unit, ent_stream_channel (b, i)->unit))
      return FALSE;
  return TRUE;
}

static EntOutlet *
outlet_new (EntDevice *device, const EntStreamSpec *spec, EntStream *description)
{
  EntOutlet *outlet = g_new0 (EntOutlet, 1);

  outlet->device = device;
  outlet->description = ent_stream_ref (description);
  outlet->live = ent_live_new (description);
  outlet->last_time = NAN;
  outlet->declaration = (EntDeclaration){
    .id = g_atomic_int_add (&device->hub->last_id, 1) + 1,
    .device = device->config->name,
    .description = description,
    .stamped = spec->timing == ENT_TIMING_STAMPED,
    .clock = spec->clock,
    .hold = spec->hold,
    .time_offset = ent_settings_number (device->settings, "offset"),
  };
  return outlet;
}

void
ent_outlet_free (EntOutlet *outlet)
{
  ent_stream_unref (outlet->description);
  ent_live_unref (outlet->live);
  g_clear_pointer (&outlet->calibration, ent_calibration_free);
  g_free (outlet);
}

/* The live view shows the latest declaration of each name. */
static void
show_live (EntDevice *device, EntOutlet *outlet)
{
  g_autoptr (GMutexLocker) lock = g_mutex_locker_new (&device->mutex);
  guint at = 0;

  while (at < device->lives->len &&
         !g_str_equal (ent_live_description (device->lives->pdata[at])->name,
                       outlet->description->name))
    at++;
  if (at < device->lives->len)
    g_ptr_array_remove_index (device->lives, at);
  g_ptr_array_insert (device->lives, (int) at, ent_live_ref (outlet->live));
  device->longest_period = fmax (device->longest_period, 1 / outlet->description->nominal_rate);
}

EntOutlet *
ent_device_open_stream (EntDevice *device, const EntStreamSpec *spec)
{
  g_return_val_if_fail (spec->name && spec->n_channels > 0, NULL);
  g_return_val_if_fail (spec->n_channels <= ENT_BLOCK_MAX_VALUES, NULL);

  g_autoptr (EntStream) description = describe_stream (device, spec);
  g_autoptr (EntCalibration) calibration = calibrate_stream (device, description);
  EntOutlet *outlet = NULL;

  for (guint i = 0; i < device->outlets->len && !outlet; i++) {
    EntOutlet *known = device->outlets->pdata[i];

    if (g_str_equal (known->description->name, description->name) &&
        same_stream (known->description, description))
      outlet = known;
  }
  if (!outlet) {
    outlet = outlet_new (device, spec, description);
    outlet->calibration = g_steal_pointer (&calibration);
    g_ptr_array_add (device->outlets, outlet);
  }
  if (spec->lamp)
    ent_live_set_lamp (outlet->live, spec->lamp);
  ent_outlet_set_state (outlet, ENT_SENSOR_UNJUDGED, NULL);
  show_live (device, outlet);
  return outlet;
}

void
ent_outlet_set_state (EntOutlet *outlet, EntSensorState state, const char *words)
{
  g_autofree char *shown = words ? ent_printable (words) : NULL;

  ent_live_set_state (outlet->live, state, shown);
}

static void
follow_segment (EntOutlet *outlet)
{
  if (outlet->segment == outlet->device->segment)
    return;
  outlet->segment = outlet->device->segment;
  outlet->n_rows = 0;
  outlet->resuming = !isnan (outlet->last_time);
  ent_live_clock_init (&outlet->clock, outlet->description->nominal_rate);
}

/* Returns the rows themselves, or a calibrated copy that `copy` then owns. */
static const float *
calibrate_rows (const EntOutlet *outlet, const float *rows, gsize n_rows, float **copy)
{
  gsize count = n_rows * outlet->description->channels->len;

  if (!outlet->calibration)
    return rows;
  *copy = g_new (float, count);
  for (gsize i = 0; i < count; i++)
    (*copy)[i] = ent_calibration_apply (outlet->calibration, rows[i]);
  return *copy;
}

static void
write_to_sink (EntOutlet *outlet, const float *rows, gsize n_rows, double time)
{
  EntHub *hub = outlet->device->hub;
  g_autoptr (GRWLockReaderLocker) lock = g_rw_lock_reader_locker_new (&hub->lock);
  guint width = outlet->description->channels->len;
  gsize most = ENT_BLOCK_MAX_VALUES / width;

  if (!hub->sink)
    return;
  if (outlet->declared_generation != hub->generation)
    hub->sink->declare_stream (hub->sink, &outlet->declaration);
  outlet->declared_generation = hub->generation;

  for (gsize done = 0; done < n_rows; done += most)
    hub->sink->write_block (hub->sink, &(EntSampleBlock){ outlet->declaration.id, outlet->segment,
                                                          outlet->n_rows + done, time,
                                                          MIN (most, n_rows - done), width,
                                                          rows + done * width });
}

static void
show_rows (EntOutlet *outlet, const float *rows, gsize n_rows, double last_time, double lost_time)
{
  double period = outlet->clock.period;

  if (outlet->resuming)
    lost_time = fmax (0, last_time - n_rows * period - outlet->last_time);
  if (outlet->resuming || lost_time > 0)
    ent_live_break (outlet->live);
  ent_live_append (outlet->live, rows, n_rows, last_time + outlet->declaration.time_offset, period);

  outlet->resuming = FALSE;
  outlet->last_time = last_time;
  outlet->n_rows += n_rows;
  outlet->lost_time += lost_time;
  ent_device_note_delivery (outlet->device, outlet->lost_time);
}

void
ent_outlet_push (EntOutlet *outlet, const float *rows, gsize n_rows, double arrival)
{
  g_return_if_fail (!outlet->declaration.stamped);

  if (n_rows == 0)
    return;

  g_autofree float *copy = NULL;
  rows = calibrate_rows (outlet, rows, n_rows, &copy);
  follow_segment (outlet);
  write_to_sink (outlet, rows, n_rows, arrival);

  double lost_time =
      ent_live_clock_advance (&outlet->clock, n_rows, arrival - outlet->declaration.hold);
  show_rows (outlet, rows, n_rows, outlet->clock.last_time, lost_time);
}

void
ent_outlet_push_at (EntOutlet *outlet, const float *row, double time)
{
  g_return_if_fail (outlet->declaration.stamped);

  g_autofree float *copy = NULL;
  row = calibrate_rows (outlet, row, 1, &copy);
  follow_segment (outlet);
  write_to_sink (outlet, row, 1, time);
  show_rows (outlet, row, 1, time, 0);
}

void
ent_outlet_skip (EntOutlet *outlet, gsize n_rows)
{
  if (n_rows == 0)
    return;
  follow_segment (outlet);
  outlet->n_rows += n_rows;
  outlet->resuming = !isnan (outlet->last_time);
  ent_live_clock_skip (&outlet->clock, n_rows);
}
