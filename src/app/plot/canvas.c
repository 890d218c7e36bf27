/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/canvas.h"

#include "app/plot/gl-painter.h"

struct _EntCanvas {
  GtkWidget parent_instance;
  EntPicture *picture;
  EntPicture *previous;
  GskRenderNode *painted; /* the last picture that the CPU painted, or NULL */
  GtkWidget *area;        /* a GtkGLArea, or NULL */
  EntGlPainter *painter;  /* NULL unless OpenGL works */
};

G_DEFINE_FINAL_TYPE (EntCanvas, ent_canvas, GTK_TYPE_WIDGET)

static void
on_area_realize (GtkGLArea *area, EntCanvas *self)
{
  g_autoptr (GError) error = NULL;

  if (gtk_gl_area_get_error (area)) {
    error = g_error_copy (gtk_gl_area_get_error (area));
  } else {
    gtk_gl_area_make_current (area);
    self->painter = ent_gl_painter_new (&error);
  }
  if (error)
    g_message ("Drawing plots without OpenGL: %s", error->message);
}

static void
on_area_unrealize (GtkGLArea *area, EntCanvas *self)
{
  if (!self->painter)
    return;
  gtk_gl_area_make_current (area);
  g_clear_pointer (&self->painter, ent_gl_painter_free);
}

static gboolean
on_area_render (GtkGLArea *area, GdkGLContext *context, EntCanvas *self)
{
  ent_gl_painter_paint (self->painter, self->picture);
  return TRUE;
}

/* GTK redraws nothing for a node that it has seen before, as when only the cursor has moved. */
static void
paint_on_cpu (EntCanvas *self, GtkSnapshot *snapshot)
{
  if (!self->painted || !ent_picture_equal (self->picture, self->previous)) {
    GtkSnapshot *own = gtk_snapshot_new ();

    ent_picture_snapshot (self->picture, own, gtk_widget_get_scale_factor (GTK_WIDGET (self)));
    g_clear_pointer (&self->painted, gsk_render_node_unref);
    self->painted = gtk_snapshot_free_to_node (own);
  }
  if (self->painted)
    gtk_snapshot_append_node (snapshot, self->painted);
}

static void
ent_canvas_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  EntCanvas *self = ENT_CANVAS (widget);

  if (!self->painter)
    paint_on_cpu (self, snapshot);
  else if (self->picture->bands->len > 0 && self->picture->width > 0)
    gtk_widget_snapshot_child (widget, self->area, snapshot);
}

static void
ent_canvas_dispose (GObject *object)
{
  EntCanvas *self = ENT_CANVAS (object);

  g_clear_pointer (&self->area, gtk_widget_unparent);
  g_clear_pointer (&self->picture, ent_picture_free);
  g_clear_pointer (&self->previous, ent_picture_free);
  g_clear_pointer (&self->painted, gsk_render_node_unref);
  G_OBJECT_CLASS (ent_canvas_parent_class)->dispose (object);
}

static void
ent_canvas_class_init (EntCanvasClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = ent_canvas_dispose;
  GTK_WIDGET_CLASS (klass)->snapshot = ent_canvas_snapshot;
  gtk_widget_class_set_layout_manager_type (GTK_WIDGET_CLASS (klass), GTK_TYPE_BIN_LAYOUT);
}

static void
ent_canvas_init (EntCanvas *self)
{
  self->picture = ent_picture_new ();
  self->previous = ent_picture_new ();
  gtk_widget_set_can_target (GTK_WIDGET (self), FALSE);
}

EntCanvas *
ent_canvas_new (gboolean use_gl)
{
  EntCanvas *self = g_object_new (ENT_TYPE_CANVAS, NULL);

  if (use_gl) {
    self->area = gtk_gl_area_new ();
    g_signal_connect_after (self->area, "realize", G_CALLBACK (on_area_realize), self);
    g_signal_connect (self->area, "unrealize", G_CALLBACK (on_area_unrealize), self);
    g_signal_connect (self->area, "render", G_CALLBACK (on_area_render), self);
    gtk_widget_set_parent (self->area, GTK_WIDGET (self));
  }
  return self;
}

void
ent_canvas_invalidate (EntCanvas *self)
{
  if (self->area)
    gtk_widget_queue_draw (self->area);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

EntPicture *
ent_canvas_begin (EntCanvas *self)
{
  GtkWidget *widget = GTK_WIDGET (self);
  int scale = gtk_widget_get_scale_factor (widget);
  EntPicture *spare = self->previous;

  self->previous = self->picture;
  self->picture = spare;
  ent_picture_begin (self->picture, scale * gtk_widget_get_width (widget),
                     scale * gtk_widget_get_height (widget));
  return self->picture;
}
