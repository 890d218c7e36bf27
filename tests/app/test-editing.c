/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <json-glib/json-glib.h>

#include "analyst.h"
#include "app/review/offsets-dialog.h"
#include "app/rig/form-dialog.h"
#include "session/writer.h"

/* The runner's impacts come at 0.25 s and every half second on: 3 g, then 2 g, in turn. */
#define SECONDS 30
#define N_STEPS (2 * SECONDS)
#define TRIGGER_S 4.0
#define LAG_S 0.12

static double
impacts (double time)
{
  double from_impact = (fmod (time, 0.5) - 0.25) / 0.03;

  return 1 + (fmod (time, 1) < 0.5 ? 2 : 1) * exp (-from_impact * from_impact);
}

static double
airflow (double time)
{
  return 60 * sin (G_PI * (time - 0.6));
}

static double
trigger (double time)
{
  return time >= TRIGGER_S;
}

static double
late_trigger (double time)
{
  return trigger (time - LAG_S);
}

/* 1 mV at 130 Hz, under drift and hum. */
static double
muscle (double time)
{
  return sin (2 * G_PI * 130 * time) + 5 * sin (2 * G_PI * 0.3 * time) +
         2 * sin (2 * G_PI * 50 * time);
}

static void
add_stream (EntRecording *recording, const char *name, EntChannel *channel, double rate,
            double seconds, double (*signal) (double))
{
  EntStream *stream = ent_stream_new (name, "test", ent_channel_array_new ());
  gsize count = (gsize) (rate * seconds);
  double *times = g_new (double, count);
  double *values = g_new (double, count);

  for (gsize i = 0; i < count; i++) {
    times[i] = (double) i / rate;
    values[i] = signal (times[i]);
  }
  g_ptr_array_add (stream->channels, channel);
  stream->nominal_rate = rate;
  ent_stream_take_samples (stream, count, times, values);
  ent_recording_add_stream (recording, stream);
}

static char *
write_session (const char *name, double seconds)
{
  g_autoptr (EntRecording) recording = ent_recording_new ();
  g_autoptr (GError) error = NULL;
  char *path = desk_path (name);

  add_stream (recording, "imu.emg", ent_channel_new ("soleus", "mV", ENT_KIND_EMG), 2000, seconds,
              muscle);
  add_stream (recording, "imu.acc", ent_channel_new ("trunk_acc", "g", ENT_KIND_ACCELERATION), 200,
              seconds, impacts);
  add_stream (recording, "imu.sync", ent_channel_new ("sync", "", ENT_KIND_DIGITAL), 200, seconds,
              trigger);
  add_stream (recording, "mask.sync", ent_channel_new ("line", "", ENT_KIND_DIGITAL), 200, seconds,
              late_trigger);
  add_stream (recording, "mask.flow", ent_channel_new ("flow", "L/min", ENT_KIND_FLOW), 100,
              seconds, airflow);
  g_variant_dict_insert (recording->subject, "mass_kg", "d", 70.0);
  ent_session_write (recording, path, &error);
  g_assert_no_error (error);
  return path;
}

static EntWindow *
open_session (const char *path)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  EntWindow *window = desk_open_window ();

  ent_window_open (window, &file, 1);
  desk_wait_until (is_settled (window));
  return window;
}

static EntWindow *
open_tuned (const char *path)
{
  EntWindow *window = open_session (path);

  type (desk_find (window, "radius"), "entry", "0.3");
  type (desk_find (window, "threshold"), "entry", "1.5");
  desk_wait_until (is_settled (window));
  desk_draw (window);
  return window;
}

static EntEdits *
edits (EntWindow *window)
{
  return ent_document_edits (document (window));
}

static EntTrial *
trial (EntWindow *window, guint index)
{
  return &g_array_index (edits (window)->trials, EntTrial, index);
}

static void
click (gpointer root, const char *id)
{
  g_signal_emit_by_name (desk_find (root, id), "clicked");
}

static void
act (EntWindow *window, const char *action)
{
  g_assert_true (gtk_widget_activate_action (GTK_WIDGET (chart (window)), action, NULL));
}

static void
take_tool (EntWindow *window, const char *id)
{
  click (window, id);
  desk_draw (window);
  desk_draw (window);
}

/* On the first strip. */
static void
point_at (EntWindow *window, double time, const char *rest)
{
  double left = ent_strip_chart_time_at (chart (window), 0);

  point (chart (window), (time - left) / (ent_strip_chart_time_at (chart (window), 1) - left), 60,
         rest);
}

static void
drag (EntWindow *window, double from, double to)
{
  point_at (window, from, "mousedown 1");
  point_at (window, (from + to) / 2, "");
  point_at (window, to, "mouseup 1");
}

static void
press (const char *keys)
{
  g_autofree char *command = g_strconcat ("xdotool key ", keys, NULL);

  g_assert_true (g_spawn_command_line_sync (command, NULL, NULL, NULL, NULL));
}

static char *
checksum (const char *path)
{
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, FALSE, NULL);
  g_autoptr (GBytes) bytes = g_mapped_file_get_bytes (file);

  return g_compute_checksum_for_bytes (G_CHECKSUM_SHA256, bytes);
}

static gboolean
is_saved (EntWindow *window)
{
  g_autoptr (EntSettings) blank = ent_document_new_options ();
  g_autoptr (EntNotes) saved =
      ent_notes_load (ent_document_original (document (window)), blank, NULL);

  return saved && ent_edits_equal (saved->edits, edits (window)) &&
         ent_options_agree (blank, saved->options, ent_document_options (document (window)));
}

/* Every number at the top of the result. */
static void
compare_with_command_line (EntWindow *window, const char *path, const char *id)
{
  g_autofree char *program = g_test_build_filename (G_TEST_BUILT, "..", "entrain-cli", NULL);
  const char *command[] = { program, "analyze", id, path, "--json", NULL };
  g_autofree char *output = NULL;
  guint compared = 0;

  desk_wait_until (is_settled (window) && is_saved (window));
  g_assert_true (
      g_spawn_sync (NULL, (char **) command, NULL, 0, NULL, NULL, &output, NULL, NULL, NULL));

  g_autoptr (JsonNode) printed = json_from_string (output, NULL);
  const GPtrArray *items =
      ent_document_latest (document (window), ent_analysis_find (id))->result->values->children;
  for (guint i = 0; i < items->len; i++) {
    const EntItem *item = items->pdata[i];

    if (item->type != ENT_ITEM_NUMBER || isnan (item->number))
      continue;
    g_assert_cmpfloat_with_epsilon (
        json_object_get_double_member (json_node_get_object (printed), item->key), item->number,
        1e-6 * (1 + fabs (item->number)));
    compared++;
  }
  g_assert_cmpuint (compared, >, 1);
}

static void
correct_by_pointer (EntWindow *window)
{
  take_tool (window, "tool_correct");
  point_at (window, 2.25, "click 1");
  desk_wait_until (peaks (window) == N_STEPS - 1);

  /* The low impacts go, and the correction outlasts that. One is put back, beside its peak. */
  type (desk_find (window, "threshold"), "entry", "2.5");
  desk_wait_until (peaks (window) == N_STEPS / 2 - 1);
  point_at (window, 5.7, "click 1");
  desk_wait_until (peaks (window) == N_STEPS / 2);
  g_assert_cmpfloat_with_epsilon (g_array_index (edits (window)->events, EntEventEdit, 1).time,
                                  5.75, 0.006);
  desk_wait_until (is_settled (window));
}

static void
draw_spans_by_pointer (EntWindow *window)
{
  take_tool (window, "tool_exclude");
  drag (window, 7, 8);
  desk_wait_until (peaks (window) == N_STEPS / 2 - 1);
  drag (window, 8, 9);
  desk_wait_until (peaks (window) == N_STEPS / 2 - 2);
  g_assert_cmpuint (edits (window)->excluded->len, ==, 1);

  take_tool (window, "tool_trial");
  drag (window, 6, 3);
  desk_wait_until (edits (window)->trials->len == 1);
  g_assert_cmpfloat_with_epsilon (trial (window, 0)->span.start, 3, 0.03);
  g_assert_cmpfloat (ent_timeline_span (ent_strip_chart_timeline (chart (window))).start, ==, 0);
}

static void
test_pointer (void)
{
  if (skip_without_xdotool ())
    return;

  g_autofree char *path = write_session ("pointer.h5", SECONDS);
  g_autofree char *before = checksum (path);
  EntWindow *window = open_tuned (path);

  type (window, "shown_end", "0:10");
  correct_by_pointer (window);
  draw_spans_by_pointer (window);
  compare_with_command_line (window, path, "steps");
  compare_with_command_line (window, path, "lrc");

  g_autoptr (EntEdits) made = ent_edits_copy (edits (window));
  for (int i = 0; i < 6; i++)
    click (window, "undo_button");
  desk_wait_until (is_settled (window));
  g_assert_cmpint (peaks (window), ==, N_STEPS);
  g_assert_cmpuint (edits (window)->events->len, ==, 0);
  for (int i = 0; i < 6; i++)
    click (window, "redo_button");
  g_assert_false (gtk_widget_is_sensitive (desk_find (window, "redo_button")));
  desk_wait_until (is_saved (window));
  desk_close_window (window);

  window = open_session (path);
  g_assert_true (ent_edits_equal (made, edits (window)));
  g_assert_cmpint (peaks (window), ==, N_STEPS / 2 - 2);
  desk_close_window (window);

  g_autofree char *after = checksum (path);
  g_assert_cmpstr (after, ==, before);
}

static void
test_keyboard (void)
{
  if (skip_without_xdotool ())
    return;

  g_autofree char *path = write_session ("keyboard.h5", SECONDS);
  EntWindow *window = open_tuned (path);

  /* Without a window manager, keys go to the window under the pointer. */
  point (desk_find (window, "title"), 1, 1, "");
  press ("c ctrl+Right Return");
  desk_wait_until (peaks (window) == N_STEPS - 1);
  g_assert_cmpfloat_with_epsilon (ent_strip_chart_cursor (chart (window)), 15.25, 0.006);
  press ("ctrl+z");
  desk_wait_until (peaks (window) == N_STEPS);
  press ("ctrl+shift+z shift+Down ctrl+Right Delete");
  desk_wait_until (edits (window)->events->len == 2);
  g_assert_true (
      g_str_has_prefix (g_array_index (edits (window)->events, EntEventEdit, 1).trace, "breath:"));

  press ("x Return shift+Right shift+Right shift+Right Return");
  desk_wait_until (edits (window)->excluded->len == 1);
  compare_with_command_line (window, path, "breaths");
  press ("shift+Left Delete");
  desk_wait_until (edits (window)->excluded->len == 0);
  desk_close_window (window);
}

static void
test_a_drag_is_one_step (void)
{
  if (skip_without_xdotool ())
    return;

  g_autofree char *path = write_session ("drag.h5", SECONDS);
  EntWindow *window = open_tuned (path);
  GtkRange *slider = desk_find (desk_find (window, "threshold"), "slider");
  int width = gtk_widget_get_width (GTK_WIDGET (slider));
  int middle = gtk_widget_get_height (GTK_WIDGET (slider)) / 2;

  point (slider, 0.2 * width, middle, "mousedown 1");
  desk_wait_until (gtk_range_get_value (slider) < 1);
  point (slider, 0.7 * width, middle, "");
  desk_wait_until (gtk_range_get_value (slider) > 1.8);
  point (slider, width, middle, "mouseup 1");
  desk_wait_until (peaks (window) == 0);
  click (window, "undo_button");
  g_assert_cmpfloat (gtk_range_get_value (slider), ==, 1.5);
  desk_close_window (window);
}

static void
test_trials (void)
{
  g_autofree char *path = write_session ("trials.h5", SECONDS);
  EntWindow *window = open_tuned (path);

  click (window, "list_button");
  desk_draw (window);
  click (window, "add_trial");
  type (window, "shown_start", "20");
  click (window, "add_trial");

  GtkWidget *row =
      gtk_widget_get_first_child (desk_find (desk_find (window, "edit_list"), "trials"));
  type (row, "label", "<b>=1+1");
  type (row, "end", "5");
  type (row, "start", "7");
  type (window, "common_distance", "-3");
  g_assert_true (isnan (trial (window, 1)->distance));
  type (window, "common_distance", "25,5");
  g_assert_cmpfloat (trial (window, 0)->span.start, ==, 0);
  g_assert_cmpfloat (trial (window, 0)->distance + trial (window, 1)->distance, ==, 51);

  click (row, "analyse_button");
  desk_wait_until (is_settled (window) && desk_shows (window, "Analyse “<b>=1+1”"));
  g_assert_cmpint (peaks (window), ==, 10);
  click (window, "list_button");
  desk_draw (window);
  type (row, "end", "6");
  desk_wait_until (peaks (window) == 12);
  click (row, "delete_button");
  desk_wait_until (peaks (window) == N_STEPS);
  desk_close_window (window);
}

static gpointer
await_dialog (GType dialog_type)
{
  desk_wait_until (desk_toplevel (dialog_type));
  return desk_toplevel (dialog_type);
}

static void
fill_form (const char *key, const char *text)
{
  gpointer dialog = await_dialog (ENT_TYPE_FORM_DIALOG);

  gtk_editable_set_text (desk_find (dialog, key), text);
  click (dialog, "apply_button");
}

static void
test_dialogs (void)
{
  g_autofree char *path = write_session ("dialogs.h5", SECONDS);
  EntWindow *window = open_tuned (path);
  double mass = 0;

  act (window, "review.offsets");
  gpointer dialog = await_dialog (ENT_TYPE_OFFSETS_DIALOG);
  gtk_drop_down_set_selected (desk_find (dialog, "reference"), 2);
  click (dialog, "measure_button");
  desk_wait_until (gtk_widget_is_sensitive (desk_find (dialog, "apply_button")));
  click (dialog, "apply_button");
  gtk_window_close (dialog);
  g_assert_cmpfloat_with_epsilon (ent_edits_offset (edits (window), "mask"), -LAG_S, 0.006);

  act (window, "review.subject");
  fill_form ("mass_kg", "64");
  g_variant_dict_lookup (ent_document_recording (document (window))->subject, "mass_kg", "d",
                         &mass);
  g_assert_cmpfloat (mass, ==, 64);

  click (window, "options_button");
  fill_form ("surrogates", "199");
  g_assert_cmpint (ent_settings_integer (ent_document_options (document (window)), "surrogates"),
                   ==, 199);
  gtk_check_button_set_active (desk_find (window, "quadruped"), TRUE);
  compare_with_command_line (window, path, "lrc");

  for (int i = 0; i < 4; i++)
    act (window, "review.undo");
  g_assert_false (gtk_check_button_get_active (desk_find (window, "quadruped")));
  g_assert_cmpfloat (ent_recording_span (ent_document_recording (document (window))).start, ==, 0);
  desk_close_window (window);
}

/* The first of the recording's channels, after the traces of steps and breaths. */
static EntStrip *
first_channel (EntWindow *window)
{
  return ent_strip_chart_strips (chart (window))->pdata[2];
}

static gboolean
is_filtered (EntWindow *window)
{
  return first_channel (window)->note &&
         g_str_has_prefix (first_channel (window)->note, "Display only");
}

static void
start_filtering (EntWindow *window)
{
  gtk_menu_button_popup (desk_find (desk_find (window, "review_view"), "channels_button"));
  click (window, "filter");

  gpointer dialog = await_dialog (ENT_TYPE_FORM_DIALOG);
  gtk_drop_down_set_selected (desk_find (dialog, "notch"), 1);
  gtk_switch_set_active (desk_find (dialog, "envelope"), TRUE);
  fill_form ("high-pass", "20");
}

static void
test_display (void)
{
  g_autofree char *path = write_session ("display.h5", SECONDS);
  EntWindow *window = open_session (path);

  g_assert_cmpfloat_with_epsilon (
      ent_curve_value_at (ent_strip_curve (first_channel (window), 0), 1.0011), muscle (1.001),
      1e-9);
  start_filtering (window);
  desk_wait_until (is_filtered (window));
  /* What is left is the mean of a rectified sine. */
  g_assert_cmpfloat_with_epsilon (
      ent_curve_value_at (ent_strip_curve (first_channel (window), 0), 15), 2 / G_PI, 0.01);
  g_assert_false (ent_document_can_move (document (window), -1));
  gtk_check_button_set_active (desk_find (window, "shown"), FALSE);
  g_assert_cmpstr (first_channel (window)->title, ==, "trunk_acc");
  act (window, "review.subject");
  fill_form ("code", "A");
  desk_wait_until (is_saved (window));
  desk_close_window (window);

  window = open_session (path);
  g_assert_cmpstr (first_channel (window)->title, ==, "trunk_acc");
  gtk_menu_button_popup (desk_find (desk_find (window, "review_view"), "channels_button"));
  gtk_check_button_set_active (desk_find (window, "shown"), TRUE);
  desk_wait_until (is_filtered (window));
  click (window, "filter");
  fill_form ("low-pass", "1500");
  desk_wait_until (strstr (first_channel (window)->note, "below 1000 Hz"));
  desk_close_window (window);
}

static void
test_damaged_file (void)
{
  g_autofree char *path = write_session ("damaged.h5", SECONDS);
  g_autofree char *notes = desk_path ("damaged.analysis.json");
  g_autofree char *aside = g_strconcat (notes, ".damaged", NULL);

  g_assert_true (g_file_set_contents (notes, "{\"format\": \"entr", -1, NULL));
  g_autofree char *before = checksum (notes);
  EntWindow *window = open_tuned (path);

  g_assert_true (desk_shows (window, "damaged.analysis.json"));
  g_assert_cmpint (peaks (window), ==, N_STEPS);
  click (window, "set_aside");
  compare_with_command_line (window, path, "steps");
  g_autofree char *after = checksum (aside);
  g_assert_cmpstr (after, ==, before);
  desk_close_window (window);
}

static void
test_cancelling (void)
{
  g_autofree char *path = write_session ("cancel.h5", SECONDS);
  EntWindow *window = open_tuned (path);

  g_assert_null (ent_document_latest (document (window), ent_analysis_find ("quality")));
  type (desk_find (window, "threshold"), "entry", "2.5");
  click (window, "stop_button");
  desk_wait_until (is_settled (window) && desk_shows (window, "out of date"));
  g_assert_cmpint (peaks (window), ==, N_STEPS);
  click (window, "stop_button");
  desk_wait_until (peaks (window) == N_STEPS / 2);
  desk_close_window (window);
}

int
main (int argc, char **argv)
{
  static const DeskTest tests[] = {
    { "/editing/pointer", test_pointer },
    { "/editing/keyboard", test_keyboard },
    { "/editing/a-drag-is-one-step", test_a_drag_is_one_step },
    { "/editing/trials", test_trials },
    { "/editing/dialogs", test_dialogs },
    { "/editing/display", test_display },
    { "/editing/damaged-file", test_damaged_file },
    { "/editing/cancelling", test_cancelling },
    { NULL },
  };

  return desk_main (argc, argv, tests);
}
