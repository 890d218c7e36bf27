/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/review/channel-strips.h"

#include <glib/gi18n-lib.h>

#include "app/review/display-filter.h"
#include "app/widgets.h"
#include "app/work.h"

typedef struct {
  EntStrip *plain;
  EntStrip *shown; /* the same but for its curves' streams */
  char *group;     /* in the view */
  gboolean stale;  /* it has yet to be filtered as the view says */
} Row;

struct _EntChannelStrips {
  GObject parent_instance;
  EntDocument *document;
  GKeyFile *view;
  GArray *rows;
  gboolean busy;
};

G_DEFINE_FINAL_TYPE (EntChannelStrips, ent_channel_strips, G_TYPE_OBJECT)

#define ROW(self, i) (&g_array_index ((self)->rows, Row, i))

typedef struct {
  guint index;
  EntStrip *plain;
  EntSettings *filter;
  GPtrArray *streams; /* one for each curve */
  GError *error;
} Filtering;

static void advance (EntChannelStrips *self);

static void
set_note (Row *row, const char *format, const char *detail)
{
  g_free (row->shown->note);
  row->shown->note = detail ? g_strdup_printf (format, detail) : NULL;
}

/* With NULL, those that were recorded. */
static void
show_streams (Row *row, GPtrArray *streams)
{
  for (guint i = 0; i < row->plain->curves->len; i++) {
    const EntCurve *plain = ent_strip_curve (row->plain, i);
    EntCurve *curve = ent_strip_curve (row->shown, i);

    ent_stream_unref (curve->stream);
    curve->stream = ent_stream_ref (streams ? streams->pdata[i] : plain->stream);
    curve->channel = streams ? 0 : plain->channel;
  }
  row->shown->n_columns = 0;
}

static void
filtering_run (gpointer data)
{
  Filtering *filtering = data;

  for (guint i = 0; i < filtering->plain->curves->len && !filtering->error; i++) {
    const EntCurve *curve = ent_strip_curve (filtering->plain, i);
    EntStream *stream = ent_display_filter_apply (
        filtering->filter, (EntInput){ curve->stream, curve->channel }, &filtering->error);

    if (stream)
      g_ptr_array_add (filtering->streams, stream);
  }
}

static void
filtering_finish (gpointer owner, gpointer data)
{
  EntChannelStrips *self = owner;
  Filtering *filtering = data;
  Row *row = ROW (self, filtering->index);
  g_autofree char *description = ent_display_filter_describe (filtering->filter);

  self->busy = FALSE;
  if (row->plain == filtering->plain && !row->stale && row->shown->note) {
    if (filtering->error) {
      set_note (row, _ ("Not filtered: %s"), filtering->error->message);
    } else {
      show_streams (row, filtering->streams);
      set_note (row, _ ("Display only: %s"), description);
    }
  }
  advance (self);
}

static void
filtering_free (gpointer data)
{
  Filtering *filtering = data;

  ent_strip_unref (filtering->plain);
  ent_settings_free (filtering->filter);
  g_ptr_array_unref (filtering->streams);
  g_clear_error (&filtering->error);
  g_free (filtering);
}

/* One strip at a time, as each needs much memory meanwhile. */
static void
advance (EntChannelStrips *self)
{
  static const EntWork work = { filtering_run, filtering_finish, filtering_free };

  for (guint i = 0; i < self->rows->len && !self->busy; i++) {
    if (!ROW (self, i)->stale || !ent_channel_strips_is_shown (self, i))
      continue;

    Filtering *filtering = g_new (Filtering, 1);
    *filtering =
        (Filtering){ i, ent_strip_ref (ROW (self, i)->plain), ent_channel_strips_filter (self, i),
                     g_ptr_array_new_with_free_func ((GDestroyNotify) ent_stream_unref) };
    ROW (self, i)->stale = FALSE;
    self->busy = TRUE;
    ent_work_start (&work, self, filtering);
  }
  g_signal_emit_by_name (self, "changed");
}

static void
reset_row (EntChannelStrips *self, guint index)
{
  g_autoptr (EntSettings) filter = ent_channel_strips_filter (self, index);
  g_autofree char *description = ent_display_filter_describe (filter);

  show_streams (ROW (self, index), NULL);
  set_note (ROW (self, index), _ ("Filtering: %s…"), description);
  ROW (self, index)->stale = description != NULL;
}

static void
row_clear (gpointer data)
{
  Row *row = data;

  ent_strip_unref (row->plain);
  ent_strip_unref (row->shown);
  g_free (row->group);
}

static const EntChannel *
first_channel (const EntStrip *strip)
{
  const EntCurve *curve = ent_strip_curve (strip, 0);

  return ent_stream_channel (curve->stream, curve->channel);
}

static void
make_rows (EntChannelStrips *self)
{
  EntRecording *recording = ent_document_recording (self->document);
  g_autoptr (GPtrArray) plain = ent_strips_new ();
  g_autoptr (GPtrArray) shown = ent_strips_new ();

  for (guint i = 0; i < recording->streams->len; i++) {
    ent_strips_add_stream (plain, ent_recording_stream (recording, i));
    ent_strips_add_stream (shown, ent_recording_stream (recording, i));
  }
  g_array_set_size (self->rows, 0);
  for (guint i = 0; i < plain->len; i++) {
    EntStrip *strip = plain->pdata[i];
    g_autofree char *name = g_strdup_printf ("%s/%s", strip->source, first_channel (strip)->name);
    Row row = { ent_strip_ref (strip), ent_strip_ref (shown->pdata[i]),
                g_uri_escape_string (name, "/", FALSE) };

    g_array_append_val (self->rows, row);
    reset_row (self, i);
  }
  advance (self);
}

static void
store (EntChannelStrips *self)
{
  g_autofree char *text = g_key_file_to_data (self->view, NULL, NULL);

  ent_document_set_view (self->document, text);
  advance (self);
}

static void
ent_channel_strips_finalize (GObject *object)
{
  EntChannelStrips *self = ENT_CHANNEL_STRIPS (object);

  g_array_unref (self->rows);
  g_key_file_unref (self->view);
  g_object_unref (self->document);
  G_OBJECT_CLASS (ent_channel_strips_parent_class)->finalize (object);
}

static void
ent_channel_strips_class_init (EntChannelStripsClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = ent_channel_strips_finalize;
  g_signal_new ("changed", ENT_TYPE_CHANNEL_STRIPS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
}

static void
ent_channel_strips_init (EntChannelStrips *self)
{
  self->view = g_key_file_new ();
  self->rows = g_array_new (FALSE, FALSE, sizeof (Row));
  g_array_set_clear_func (self->rows, row_clear);
}

EntChannelStrips *
ent_channel_strips_new (EntDocument *document)
{
  EntChannelStrips *self = g_object_new (ENT_TYPE_CHANNEL_STRIPS, NULL);

  self->document = g_object_ref (document);
  /* A view that cannot be read only means that everything is shown as it was recorded. */
  if (ent_document_view (document))
    g_key_file_load_from_data (self->view, ent_document_view (document), -1, G_KEY_FILE_NONE, NULL);
  make_rows (self);
  ent_listen (document, "revised", G_CALLBACK (make_rows), self);
  return self;
}

guint
ent_channel_strips_count (EntChannelStrips *self)
{
  return self->rows->len;
}

EntStrip *
ent_channel_strips_get (EntChannelStrips *self, guint index)
{
  return ROW (self, index)->shown;
}

gboolean
ent_channel_strips_is_shown (EntChannelStrips *self, guint index)
{
  return !g_key_file_get_boolean (self->view, ROW (self, index)->group, "hidden", NULL);
}

void
ent_channel_strips_set_shown (EntChannelStrips *self, guint index, gboolean shown)
{
  if (shown == ent_channel_strips_is_shown (self, index))
    return;
  g_key_file_set_boolean (self->view, ROW (self, index)->group, "hidden", !shown);
  store (self);
}

EntSettings *
ent_channel_strips_filter (EntChannelStrips *self, guint index)
{
  EntSettings *filter = ent_settings_new (ent_display_filter_settings ());

  for (const EntSettingSpec *spec = ent_display_filter_settings (); spec->key; spec++) {
    g_autofree char *text =
        g_key_file_get_string (self->view, ROW (self, index)->group, spec->key, NULL);

    if (text)
      ent_settings_set (filter, spec->key, text, NULL);
  }
  return filter;
}

static void
write_filter (EntChannelStrips *self, guint index, const EntSettings *filter)
{
  const char *group = ROW (self, index)->group;

  for (const EntSettingSpec *spec = ent_display_filter_settings (); spec->key; spec++)
    if (ent_settings_assigned (filter, spec->key))
      g_key_file_set_string (self->view, group, spec->key, ent_settings_text (filter, spec->key));
    else
      g_key_file_remove_key (self->view, group, spec->key, NULL);
  reset_row (self, index);
}

void
ent_channel_strips_set_filter (EntChannelStrips *self, guint index, const EntSettings *filter,
                               gboolean alike)
{
  const char *kind = first_channel (ROW (self, index)->plain)->kind;

  for (guint i = 0; i < self->rows->len; i++)
    if (i == index || (alike && g_str_equal (first_channel (ROW (self, i)->plain)->kind, kind)))
      write_filter (self, i, filter);
  store (self);
}
