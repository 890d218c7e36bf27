/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/gl-painter.h"

#include <epoxy/gl.h>

#include "core/error.h"

/* The extents are one texture, a row for each band, and each band is one quad. */
struct _EntGlPainter {
  GLuint program;
  GLuint vertex_array;
  GLuint texture;
};

static gboolean
attach_shader (GLuint program, GLenum type, const char *resource, GError **error)
{
  g_autoptr (GBytes) body = g_resources_lookup_data (resource, 0, NULL);
  const char *sources[] = {
    epoxy_is_desktop_gl () ? "#version 150\n"
                           : "#version 300 es\nprecision highp float;\nprecision highp int;\n"
                             "precision highp usampler2D;\n",
    "#define SUBPIXELS " G_STRINGIFY (ENT_PICTURE_SUBPIXELS) ".0\n",
    g_bytes_get_data (body, NULL),
  };
  GLuint shader = glCreateShader (type);
  GLint compiled = GL_FALSE;
  char log[512] = "";

  glShaderSource (shader, G_N_ELEMENTS (sources), sources, NULL);
  glCompileShader (shader);
  glGetShaderiv (shader, GL_COMPILE_STATUS, &compiled);
  glGetShaderInfoLog (shader, sizeof log, NULL, log);
  glAttachShader (program, shader);
  glDeleteShader (shader);
  return compiled || ent_fail (error, ENT_ERROR_FAILED, "%s: %s", resource, log);
}

static gboolean
build_program (GLuint program, GError **error)
{
  GLint linked = GL_FALSE;
  char log[512] = "";

  if (!attach_shader (program, GL_VERTEX_SHADER, "/org/entrain/Entrain/band.vert", error) ||
      !attach_shader (program, GL_FRAGMENT_SHADER, "/org/entrain/Entrain/band.frag", error))
    return FALSE;
  glLinkProgram (program);
  glGetProgramiv (program, GL_LINK_STATUS, &linked);
  glGetProgramInfoLog (program, sizeof log, NULL, log);
  return linked || ent_fail (error, ENT_ERROR_FAILED, "%s", log);
}

EntGlPainter *
ent_gl_painter_new (GError **error)
{
  GLuint program = glCreateProgram ();

  if (!build_program (program, error)) {
    glDeleteProgram (program);
    return NULL;
  }

  EntGlPainter *painter = g_new0 (EntGlPainter, 1);
  painter->program = program;
  glGenVertexArrays (1, &painter->vertex_array);
  glGenTextures (1, &painter->texture);
  glBindTexture (GL_TEXTURE_2D, painter->texture);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri (GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  return painter;
}

void
ent_gl_painter_free (EntGlPainter *painter)
{
  glDeleteTextures (1, &painter->texture);
  glDeleteVertexArrays (1, &painter->vertex_array);
  glDeleteProgram (painter->program);
  g_free (painter);
}

void
ent_gl_painter_paint (EntGlPainter *painter, const EntPicture *picture)
{
  GLint band_index = glGetUniformLocation (painter->program, "band");
  GLint rows = glGetUniformLocation (painter->program, "rows");
  GLint color = glGetUniformLocation (painter->program, "color");

  glViewport (0, 0, picture->width, picture->height);
  glClearColor (0, 0, 0, 0);
  glClear (GL_COLOR_BUFFER_BIT);
  if (picture->bands->len == 0)
    return;

  glEnable (GL_BLEND);
  glBlendFunc (GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  glUseProgram (painter->program);
  glUniform1f (glGetUniformLocation (painter->program, "height"), picture->height);
  glBindVertexArray (painter->vertex_array);
  glActiveTexture (GL_TEXTURE0);
  glBindTexture (GL_TEXTURE_2D, painter->texture);
  glTexImage2D (GL_TEXTURE_2D, 0, GL_RG16UI, picture->width, (GLsizei) picture->bands->len, 0,
                GL_RG_INTEGER, GL_UNSIGNED_SHORT, picture->extents->data);

  for (guint i = 0; i < picture->bands->len; i++) {
    const EntBand *band = &g_array_index (picture->bands, EntBand, i);

    glUniform1i (band_index, (GLint) i);
    glUniform2f (rows, band->first_row, band->end_row);
    glUniform4f (color, band->color.red, band->color.green, band->color.blue, band->color.alpha);
    glDrawArrays (GL_TRIANGLE_STRIP, 0, 4);
  }
}
