/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "report/palette.h"

EntColor
ent_palette_color (guint index, gboolean dark)
{
  /* Okabe and Ito's set, without yellow and black; lightened for dark backgrounds. */
  static const guint32 on_light[] = { 0x0072B2, 0xD55E00, 0x009E73, 0xB8578F, 0xC98A00, 0x3A9AD0 };
  static const guint32 on_dark[] = { 0x56B4E9, 0xF5853D, 0x2FC79B, 0xE296C0, 0xF0C040, 0xA5D8F5 };
  guint32 rgb = (dark ? on_dark : on_light)[index % G_N_ELEMENTS (on_light)];

  return (EntColor){ (rgb >> 16) / 255.0, (rgb >> 8 & 0xFF) / 255.0, (rgb & 0xFF) / 255.0 };
}
