/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "radio.h"

#include <sys/eventfd.h>

#include "fibres.h"
#include "pipes.h"
#include "rig.h"
#include "transport/ble-private.h"

#define SUBSCRIPTION_POLL_S 0.005

typedef struct _Radio Radio;

struct _Radio {
  EntBleLink ble;
  Radio *far; /* NULL once it has gone */
  Fibre *reader;
};

gboolean
radio_watch (EntLink *link)
{
  Radio *radio = (Radio *) link;

  radio->reader = fibre_self ();
  return !radio->far;
}

static gboolean
radio_send (EntBleLink *ble, EntCharacteristic *to, const guint8 *bytes, gsize size, GError **error)
{
  Radio *far = ((Radio *) ble)->far;
  Rig *rig = fibre_data ();

  if (!far)
    return fail_hung_up (error);
  if (ble->end->is_simulator && !to->subscribed)
    return TRUE;

  g_autoptr (GVariant) value =
      g_variant_ref_sink (g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, bytes, size, 1));
  ent_inbox_put (far->ble.inbox, to->uuid, value);
  fibre_wake (far->reader);
  /* What goes through a pipe is entered as a whole, by ent_simulator_send(). */
  if (ble->end->is_simulator && to != ble->credits.granted_through && !rig->writer)
    rig_note_sent (rig, &(Packet){ to->uuid, bytes, size });
  return TRUE;
}

static gboolean
subscribe (EntBleLink *ble, EntCharacteristic *to, GError **error)
{
  to->subscribed = TRUE;
  return TRUE;
}

static gboolean
await_subscription (EntBleLink *ble, EntCharacteristic *to, GError **error)
{
  while (!to->subscribed)
    if (!((Radio *) ble)->far ||
        !ent_sleep_until (ent_now () + SUBSCRIPTION_POLL_S, ble->link.cancellable))
      return fail_hung_up (error);
  return TRUE;
}

static void
radio_close (EntBleLink *ble)
{
  Radio *far = ((Radio *) ble)->far;

  if (!far)
    return;
  far->far = NULL;
  ent_inbox_end (far->ble.inbox);
  fibre_wake (far->reader);
}

static void
join_radios (const char *address, gconstpointer offered, GCancellable *cancellables[2],
             EntLink *ends[2])
{
  static const EntBleEnd kinds[] = { { FALSE, radio_send, subscribe, radio_close },
                                     { TRUE, radio_send, await_subscription, radio_close } };
  Radio *radios[] = { g_new0 (Radio, 1), g_new0 (Radio, 1) };
  GPtrArray *characteristics = (GPtrArray *) offered;

  for (guint i = 0; i < characteristics->len; i++)
    ((EntCharacteristic *) characteristics->pdata[i])->subscribed = FALSE;
  for (guint i = 0; i < 2; i++) {
    ent_ble_link_init (&radios[i]->ble, &kinds[i], address, ent_inbox_new (), characteristics,
                       cancellables[i]);
    radios[i]->far = radios[1 - i];
    ends[i] = &radios[i]->ble.link;
    /* A link with no name opens no socket to say that it is simulated. */
    g_clear_pointer (&ends[i]->near_name, g_free);
  }
}

static void
add_characteristics (GPtrArray *characteristics, const EntCharacteristicSpec *spec)
{
  for (; spec && spec->uuid; spec++) {
    g_auto (GStrv) flags = g_strsplit (spec->flags, "|", -1);

    g_ptr_array_add (characteristics, ent_characteristic_new (spec->uuid, "", flags));
  }
}

EntPeripheral *
ent_ble_peripheral_new (const EntPeripheralSpec *spec, const char *adapter, const char *address,
                        GCancellable *cancellable, GError **error)
{
  GPtrArray *characteristics = ent_characteristic_array_new ();

  add_characteristics (characteristics, ent_uart_characteristics (spec->uart));
  add_characteristics (characteristics, spec->characteristics);
  /* They last as long as the simulator. */
  g_object_set_data_full (G_OBJECT (cancellable), "characteristics", characteristics,
                          (GDestroyNotify) g_ptr_array_unref);
  return peripheral_new (address, characteristics, cancellable);
}

EntLink *
ent_ble_connect (const EntBluetoothTarget *target, GCancellable *cancellable, GError **error)
{
  return peripheral_call (target->address, join_radios, cancellable, error);
}

GBytes *
ent_ble_fetch (EntLink *link, const char *uuid, GError **error)
{
  fail_hung_up (error);
  return NULL;
}

/* Nobody polls an inbox's descriptor here, so these two system calls are saved. */

int
eventfd_write (int fd, eventfd_t value)
{
  return 0;
}

int
eventfd_read (int fd, eventfd_t *value)
{
  *value = 0;
  return 0;
}
