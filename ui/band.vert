/* SPDX-License-Identifier: GPL-3.0-or-later */

/* A quad across the picture, from the band's first pixel row to its last. */
uniform float height;
uniform vec2 rows;

void main ()
{
  float x = gl_VertexID % 2 == 0 ? -1.0 : 1.0;
  float row = gl_VertexID < 2 ? rows.x : rows.y;

  gl_Position = vec4 (x, 1.0 - 2.0 * row / height, 0.0, 1.0);
}
