/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "app/plot/renderer.h"

#include <epoxy/gl.h>

static gboolean
has_gpu (GdkDisplay *display)
{
  g_autoptr (GdkGLContext) context = gdk_display_create_gl_context (display, NULL);

  if (!context || !gdk_gl_context_realize (context, NULL))
    return FALSE;

  gdk_gl_context_make_current (context);
  const char *name = (const char *) glGetString (GL_RENDERER);
  gboolean found = name && epoxy_gl_version () >= 30 &&
                   !g_regex_match_simple ("llvmpipe|softpipe|swrast|swiftshader|software", name,
                                          G_REGEX_CASELESS, 0);
  gdk_gl_context_clear_current ();
  return found;
}

static gboolean
choose_gl (GdkDisplay *display)
{
  const char *wanted = g_getenv ("ENTRAIN_RENDERER");

  if (g_strcmp0 (wanted, "gl") == 0)
    return TRUE;
  if (g_strcmp0 (wanted, "cpu") != 0 && has_gpu (display))
    return TRUE;

  /* Cairo outruns emulated OpenGL. GTK reads this key as it reads GSK_RENDERER, which cannot be
   * set safely now that threads are running. */
  if (!g_getenv ("GSK_RENDERER"))
    g_object_set_data (G_OBJECT (display), "gsk-renderer", "cairo");
  return FALSE;
}

gboolean
ent_renderer_uses_gl (void)
{
  static int chosen = -1;

  if (chosen < 0)
    chosen = choose_gl (gdk_display_get_default ());
  return chosen;
}
