/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n-lib.h>

#include "belt-hub/module.h"
#include "belt-hub/ward.h"
#include "common/belts.h"
#include "common/messages.h"

#define READ_SIZE 256
#define POLL_S 0.1
#define QUIET_S 0.15
/* To register a belt, the hub has to find it on the air. */
#define REGISTRATION_TIMEOUTS 3
#define LONGEST_CLEARING_S 3.0
#define LONGEST_GOODBYE_S 0.5
/* Failures in a row, with no reading between them. */
#define MOST_FAILURES 8
#define MOST_UNMARKED 6

typedef enum {
  END_NOT_YET,
  END_CLEARED,   /* on purpose, with nothing lost */
  END_ABANDONED, /* on purpose, but the hub is still running */
  END_OUT_OF_STEP,
  END_SILENT,
  END_BROKEN, /* the link has failed */
} End;

typedef struct {
  EntDevice *device;
  EntLink *link;
  Ward *ward;
  double timeout;
  double retry;

  gboolean uses_marks;
  gboolean has_delivered;
  guint n_failures;
  guint n_unmarked;
  double quiet; /* how long a silence shows that the rounds have ended */
  double last_heard;
  double retry_at;
  double leave_by; /* infinite until the device is cancelled */
  double last_warning;
} Hub;

static gboolean
is_leaving (Hub *hub)
{
  if (isinf (hub->leave_by) && g_cancellable_is_cancelled (ent_device_cancellable (hub->device)))
    hub->leave_by = ent_now () + LONGEST_GOODBYE_S;
  return isfinite (hub->leave_by);
}

/* Clears a hub whose place in the round is unknown. A command in mid-round is taken for an
 * acknowledgement, so one follows each acknowledgement until the hub falls silent. */
static gboolean
clear_blindly (Hub *hub, gboolean may_be_waiting, GError **error)
{
  static const guint8 both[] = { HUB_NORMAL, HUB_CLEAR };
  double deadline = ent_now () + LONGEST_CLEARING_S;
  guint8 bytes[READ_SIZE];
  gssize size;

  do {
    if (!ent_link_write (hub->link, both + !may_be_waiting, 1 + may_be_waiting, error))
      return FALSE;
    size = ent_link_read (hub->link, bytes, sizeof bytes, hub->quiet, NULL, error);
    may_be_waiting = size > 0 && hub_is_value (bytes[size - 1]);
    if (size > 0 && (ent_now () > deadline || (is_leaving (hub) && ent_now () > hub->leave_by)))
      return ent_fail (error, ENT_ERROR_PROTOCOL,
                       _ ("The device on %s does not stop sending when told to. Check that it is a "
                          "belt hub. A single belt needs the module “belt”."),
                       ent_link_peer (hub->link));
  } while (size > 0);
  return size == 0;
}

static void
deliver (Hub *hub, HubRounds *rounds)
{
  for (guint i = 0; i < rounds->proven->len; i++)
    ward_take_reading (hub->ward, hub->link, &g_array_index (rounds->proven, HubReading, i));
  if (rounds->proven->len > 0) {
    hub->has_delivered = TRUE;
    hub->n_failures = 0;
    hub->quiet = CLAMP (2 * rounds->round_length, QUIET_S, fmax (QUIET_S, hub->timeout));
  }
  g_array_set_size (rounds->proven, 0);

  /* The answers count once their mark has come. */
  if (rounds->asked->len > 0 || rounds->marks_due > 0 || rounds->refused->len == 0)
    return;
  for (guint i = 0; i < rounds->refused->len; i++)
    ward_take_refusal (hub->ward, rounds->refused->data[i]);
  g_byte_array_set_size (rounds->refused, 0);
  hub->retry_at = ent_now () + hub->retry;
  if (rounds->list->len == 0)
    ent_device_status (hub->device,
                       _ ("The hub on %s reaches none of its belts. Switch them on, and check "
                          "“ids”."),
                       ent_link_peer (hub->link));
}

static gboolean
is_idle (const HubRounds *rounds)
{
  return rounds->list->len == 0 && rounds->asked->len == 0 && rounds->marks_due == 0;
}

/* Has absent belts registered, and the list cleared on leaving. Both wait for a round that ends in
 * an acknowledgement, but not for ever. */
static End
make_plans (Hub *hub, HubRounds *rounds)
{
  double now = ent_now ();

  rounds->wants_clear = is_leaving (hub);
  if (is_idle (rounds))
    return rounds->wants_clear || now > hub->retry_at ? END_CLEARED : END_NOT_YET;
  if (rounds->clearing)
    return END_NOT_YET;
  if (now > hub->leave_by || (rounds->wanted->len > 0 && now > hub->retry_at))
    return END_ABANDONED;
  if (now > hub->retry_at && rounds->asked->len == 0) {
    ward_find_absent (hub->ward, rounds->list, rounds->wanted);
    hub->retry_at = now + fmax (hub->retry, 2 * hub->timeout);
  }
  return END_NOT_YET;
}

static End
judge_silence (Hub *hub, HubRounds *rounds)
{
  double silence = ent_now () - hub->last_heard;
  double patience = hub->timeout * (rounds->asked->len > 0 ? REGISTRATION_TIMEOUTS : 1);

  if (hub_rounds_are_over (rounds))
    return silence >= hub->quiet ? END_CLEARED : END_NOT_YET;
  return silence > patience && !is_idle (rounds) ? END_SILENT : END_NOT_YET;
}

static End
exchange (Hub *hub, HubRounds *rounds, GError **error)
{
  guint8 bytes[READ_SIZE];
  double arrival;

  if (!ent_link_write (hub->link, rounds->to_send->data, rounds->to_send->len, error))
    return END_BROKEN;
  g_byte_array_set_size (rounds->to_send, 0);
  deliver (hub, rounds);
  ward_obey_commands (hub->ward);

  gssize size = ent_link_read (hub->link, bytes, sizeof bytes, POLL_S, &arrival, error);
  if (size <= 0)
    return size < 0 ? END_BROKEN : judge_silence (hub, rounds);
  hub->last_heard = arrival;
  return hub_rounds_feed (rounds, bytes, size, arrival) ? END_NOT_YET : END_OUT_OF_STEP;
}

/* Registers the belts with a cleared hub, and records until it has to be cleared again. */
static End
follow_rounds (Hub *hub, GError **error)
{
  g_autoptr (GByteArray) ids = ward_order (hub->ward);
  g_autoptr (HubRounds) rounds =
      hub_rounds_new (ids, ward_stranger (hub->ward), hub->uses_marks, ward_lamps (hub->ward));
  End end = END_NOT_YET;

  hub->last_heard = ent_now ();
  hub->retry_at = hub->last_heard + hub->retry;
  while (end == END_NOT_YET) {
    end = make_plans (hub, rounds);
    if (end == END_NOT_YET)
      end = exchange (hub, rounds, error);
  }
  if (end != END_OUT_OF_STEP)
    hub_rounds_end (rounds);
  deliver (hub, rounds);
  hub->n_unmarked += !hub->has_delivered && rounds->asked->len == 0 && rounds->marks_due > 0;
  if (end != END_CLEARED || rounds->held->len > 0)
    ward_skip (hub->ward);
  return end;
}

static gboolean
weigh_failure (Hub *hub, End end, GError **error)
{
  const char *port = ent_link_peer (hub->link);

  if (hub->uses_marks && hub->n_unmarked >= MOST_UNMARKED) {
    hub->uses_marks = FALSE;
    hub->n_failures = 0;
    ent_device_describe (hub->device, "rounds", "unchecked");
    ent_device_warn (hub->device,
                     _ ("The hub on %s does not answer at the end of a round, so rounds cannot be "
                        "checked. A stray byte could mix up its belts. Check its firmware."),
                     port);
  } else if (++hub->n_failures > 1 && end == END_SILENT && hub->n_unmarked == 0) {
    return ent_fail (error, ENT_ERROR_PROTOCOL,
                     _ ("The hub on %s does not answer. Check its power and its cable."), port);
  } else if (hub->n_failures > MOST_FAILURES) {
    return ent_fail (error, ENT_ERROR_PROTOCOL,
                     _ ("The device on %s does not keep to the protocol. Check that it is a belt "
                        "hub, and check its cable."),
                     port);
  } else if (hub->has_delivered && is_time_to_warn (&hub->last_warning)) {
    ent_device_warn (hub->device,
                     _ ("The hub on %s fell out of step. Doubtful readings were left out, and its "
                        "belts are registered again. If this goes on, check its cable."),
                     port);
  }
  return TRUE;
}

static gboolean
record_hub (Hub *hub, GError **error)
{
  if (!clear_blindly (hub, FALSE, error))
    return FALSE;
  while (!is_leaving (hub)) {
    End end = follow_rounds (hub, error);

    if (end == END_BROKEN || (end != END_CLEARED && !clear_blindly (hub, TRUE, error)) ||
        (end >= END_OUT_OF_STEP && !weigh_failure (hub, end, error)))
      return FALSE;
  }
  return TRUE;
}

gboolean
hub_run (EntDevice *device, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  Ward *ward = ward_open (device, error);
  g_autoptr (EntLink) link = ward ? ent_device_open_serial (device, BELT_BAUD, NULL, error) : NULL;
  Hub hub = {
    .device = device,
    .link = link,
    .ward = ward,
    .timeout = ent_settings_number (settings, "timeout"),
    .retry = ent_settings_number (settings, "retry"),
    .uses_marks = TRUE,
    .quiet = QUIET_S,
    .leave_by = INFINITY,
  };

  if (!link)
    return FALSE;
  ent_link_ignore_cancellation (link);
  return record_hub (&hub, error);
}
