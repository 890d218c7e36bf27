/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "chest-simulator/motion.h"

#include <glib/gi18n-lib.h>

#include "common/messages.h"

/* About what a question and its answer take. None is begun this shortly before a turn. */
#define EXCHANGE_S 0.015
#define LATEST_TURN_S 0.05

static gboolean
choose_profile (Motion *motion, const EntSettings *settings, GError **error)
{
  double rate = ent_settings_number (settings, "rate");

  if (g_str_equal (ent_settings_text (settings, "motion"), "breathing"))
    return chest_profile_for_breathing (motion->stroke, rate, &motion->profile) ||
           ent_fail (error, ENT_ERROR_SETUP,
                     _ ("A stroke of %g mm at %g breaths a minute is slower than the drives' "
                        "1 mm/s. Raise “rate” to %g, or lengthen “stroke”."),
                     motion->stroke, rate, ceil (chest_slowest_rate (motion->stroke)));

  motion->profile = (ChestProfile){ ent_settings_integer (settings, "step-speed"),
                                    ent_settings_integer (settings, "step-acceleration") };
  double duration = chest_profile_duration (&motion->profile, motion->stroke);
  return duration <= motion->half_period ||
         ent_fail (error, ENT_ERROR_SETUP,
                   _ ("A step of %g mm takes %.2f s, but the next comes after %.2f s. Lower "
                      "“rate”, or raise “step-speed” and “step-acceleration”."),
                   motion->stroke, duration, motion->half_period);
}

gboolean
motion_init (Motion *motion, EntDevice *device, const Drives *drives, GError **error)
{
  const EntSettings *settings = ent_device_settings (device);
  g_autoptr (GArray) panels = ent_settings_integers (settings, "panels");

  *motion = (Motion){
    .device = device,
    .drives = drives,
    .stroke = ent_settings_number (settings, "stroke"),
    .half_period = 30 / ent_settings_number (settings, "rate"),
    .margin = ent_settings_number (settings, "margin"),
    .orders = g_array_new (FALSE, FALSE, sizeof (DriveOrder)),
  };
  for (guint i = 0; i < panels->len; i++)
    motion->moves[g_array_index (panels, int, i) - 1] = TRUE;
  if (panels->len == 0)
    return ent_fail (error, ENT_ERROR_SETUP, _ ("No panel would move. List some in “panels”."));
  return choose_profile (motion, settings, error);
}

void
motion_clear (Motion *motion)
{
  g_clear_pointer (&motion->orders, g_array_unref);
}

static int
increments (const Motion *motion, double mm)
{
  return (int) round (mm / motion->drives->mm_per_increment);
}

/* For every drive, or for those that move. The order's own node does not count. */
static void
queue (Motion *motion, gboolean for_all, DriveOrder order)
{
  for (guint i = 0; i < CHEST_N_PANELS; i++) {
    order.node = motion->drives->nodes[i];
    if (for_all || motion->moves[i])
      g_array_append_val (motion->orders, order);
  }
}

static void
queue_target (Motion *motion)
{
  queue (motion, FALSE,
         drive_order_with (0, "LA", motion->outward ? increments (motion, motion->stroke) : 0));
}

/* Each order must be confirmed before the next is sent, so no drive is enabled until all have
 * their limits. */
static void
queue_arming (Motion *motion)
{
  queue (motion, TRUE, drive_order_with (0, "ANSW", 2));
  queue (motion, TRUE, drive_order_with (0, "LL", increments (motion, motion->highest)));
  queue (motion, TRUE, drive_order_with (0, "LL", increments (motion, -motion->margin)));
  queue (motion, TRUE, drive_order_with (0, "APL", 1));
  queue (motion, FALSE, drive_order_with (0, "SP", motion->profile.speed));
  queue (motion, FALSE, drive_order_with (0, "AC", motion->profile.acceleration));
  queue (motion, FALSE, drive_order_with (0, "DEC", motion->profile.acceleration));
  queue (motion, FALSE, drive_order (0, "EN"));
  queue_target (motion);
}

static void
describe_profile (const Motion *motion)
{
  g_autofree char *speed = g_strdup_printf ("%d", motion->profile.speed);
  g_autofree char *acceleration = g_strdup_printf ("%d", motion->profile.acceleration);

  ent_device_describe (motion->device, "speed_mm_s", speed);
  ent_device_describe (motion->device, "acceleration_mm_s2", acceleration);
}

void
motion_arm (Motion *motion, const double mm[CHEST_N_PANELS])
{
  double furthest = 0;
  double way_home = 0;

  if (motion->armed)
    return;
  for (guint i = 0; i < CHEST_N_PANELS; i++) {
    if (mm[i] < -motion->margin || mm[i] > CHEST_LONGEST_STROKE_MM + motion->margin) {
      ent_device_warn (motion->device,
                       _ ("Not armed: drive %d is at %.2f mm, outside its travel. Push its panel "
                          "in, and switch the drive off and on."),
                       motion->drives->nodes[i], mm[i]);
      return;
    }
    furthest = fmax (furthest, mm[i]);
    way_home = fmax (way_home, motion->moves[i] ? fabs (mm[i]) : 0);
  }

  /* The first move takes the panels to zero, from wherever the last stop left them. */
  motion->armed = TRUE;
  motion->highest = CLAMP (furthest, motion->stroke, CHEST_LONGEST_STROKE_MM) + motion->margin;
  motion->outward = FALSE;
  motion->stroke_time =
      fmax (motion->half_period, chest_profile_duration (&motion->profile, way_home));
  motion->next_turn = NAN;
  queue_arming (motion);
  describe_profile (motion);
  ent_device_note (motion->device, _ ("Arming"));
}

gboolean
motion_stop (Motion *motion, GError **error)
{
  gboolean connected = drives_disable (motion->drives, error);
  g_autofree char *doubtful =
      motion->may_be_enabled ? drives_confirm_disabled (motion->drives) : NULL;

  if (doubtful)
    ent_device_warn (motion->device,
                     _ ("These drives did not confirm that they are disabled: %s. Cut their power "
                        "before touching the simulator."),
                     doubtful);
  else if (motion->armed)
    ent_device_log (motion->device, _ ("Disarmed: every drive is disabled."));
  motion->armed = FALSE;
  motion->may_be_enabled = doubtful != NULL;
  g_array_set_size (motion->orders, 0);
  ent_device_note (motion->device, doubtful ? _ ("Stop not confirmed") : _ ("Disarmed"));
  return connected;
}

gboolean
motion_watch (Motion *motion, guint panel, double mm, GError **error)
{
  if (!motion->armed || (mm >= -motion->margin && mm <= motion->highest))
    return TRUE;

  gboolean connected = motion_stop (motion, error);
  ent_device_warn (motion->device,
                   _ ("Drive %d left its limits of %g to %g mm, at %.2f mm, and the simulator was "
                      "disarmed. Check the drive before arming it again."),
                   motion->drives->nodes[panel], -motion->margin, motion->highest, mm);
  return connected;
}

gboolean
motion_prepare (Motion *motion, GError **error)
{
  if (motion->orders->len == 0)
    return TRUE;

  DriveOrder order = g_array_index (motion->orders, DriveOrder, 0);
  g_array_remove_index (motion->orders, 0);
  motion->may_be_enabled |= g_str_equal (order.verb, "EN");
  if (!drives_order (motion->drives, &order, error))
    return FALSE;
  if (motion->orders->len == 0 && isnan (motion->next_turn)) {
    motion->next_turn = ent_now ();
    ent_device_note (motion->device, _ ("Armed"));
    ent_device_log (motion->device, _ ("Armed: the panels start to move."));
  }
  return TRUE;
}

/* To catch up would cut the next stroke short, so the rhythm starts afresh. */
static void
excuse_lateness (Motion *motion)
{
  double late = ent_now () - motion->next_turn;

  if (late <= LATEST_TURN_S)
    return;
  motion->next_turn += late;
  if (is_time_to_warn (&motion->last_warning))
    ent_device_warn (motion->device,
                     _ ("The panels turned %.0f ms late. If this goes on, lower “rate” or move "
                        "fewer panels."),
                     1000 * late);
}

gboolean
motion_keep_time (Motion *motion, GError **error)
{
  if (!motion->armed || motion->orders->len > 0 || ent_now () + EXCHANGE_S < motion->next_turn ||
      !ent_sleep_until (motion->next_turn, ent_device_cancellable (motion->device)))
    return TRUE;

  excuse_lateness (motion);
  queue (motion, FALSE, drive_order (0, "M"));
  while (motion->orders->len > 0)
    if (!motion_prepare (motion, error))
      return FALSE;
  motion->next_turn += motion->stroke_time;
  motion->stroke_time = motion->half_period;
  motion->outward = !motion->outward;
  queue_target (motion);
  return TRUE;
}
