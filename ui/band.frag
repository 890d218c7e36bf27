/* SPDX-License-Identifier: GPL-3.0-or-later */

/* The rule of src/app/plot/picture.h. */
uniform usampler2D extents;
uniform int band;
uniform float height;
uniform vec4 color;

out vec4 pixel;

void main ()
{
  vec2 extent = vec2 (texelFetch (extents, ivec2 (gl_FragCoord.x, band), 0).rg) / SUBPIXELS;
  float row = floor (height - gl_FragCoord.y);
  float coverage = max (min (extent.y, row + 1.0) - max (extent.x, row), 0.0);

  pixel = vec4 (color.rgb, 1.0) * color.a * coverage;
}
