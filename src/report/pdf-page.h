/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "report/content.h"
#include "report/type.h"

/* Lengths are in points. The paper is A4, with margins wide enough for binding. */
#define ENT_PAGE_WIDTH 595.276
#define ENT_PAGE_HEIGHT 841.89
#define ENT_PAGE_LEFT 62.0
#define ENT_PAGE_RIGHT (ENT_PAGE_WIDTH - ENT_PAGE_LEFT)
#define ENT_PAGE_TOP 68.0
#define ENT_PAGE_BOTTOM (ENT_PAGE_HEIGHT - 62.0)
#define ENT_TEXT_WIDTH (ENT_PAGE_RIGHT - ENT_PAGE_LEFT)

#define ENT_BODY_SIZE 9.5
#define ENT_SMALL_SIZE 8.0
#define ENT_BLOCK_GAP 9.0
#define ENT_HAIRLINE 0.4

#define ENT_INK ((EntColor){ 0.11, 0.12, 0.14 })
#define ENT_SOFT_INK ((EntColor){ 0.35, 0.37, 0.41 })
#define ENT_RULE ((EntColor){ 0.80, 0.82, 0.85 })
#define ENT_TINT ((EntColor){ 0.95, 0.96, 0.975 })
#define ENT_ACCENT ((EntColor){ 0.0, 0.33, 0.54 })
#define ENT_PAPER ((EntColor){ 1, 1, 1 })

/* A document being filled from top to bottom. */
typedef struct {
  cairo_t *cr;
  EntTypesetter *context;
  const EntResult *result; /* the one being set */
  int number;              /* of this page, from 1 */
  int total;               /* 0 while the pages are being counted */
  double y;                /* where the next thing goes */
  const char *heading;     /* waits for what follows it, so as never to end a page */
  int outline;             /* the result's bookmark */
  guint n_figures;
  guint n_tables;
} EntPage;

/* Starts a page for a result, with its title. */
void ent_page_open (EntPage *page, const EntResult *result);

/* Makes room for `height` at `y`, below a waiting heading. TRUE if that took a new page. */
gboolean ent_page_reserve (EntPage *page, double height);

/* Sets text at `y` and moves on, over as many pages as it takes. */
void ent_page_flow (EntPage *page, PangoLayout *layout, double x, EntColor color);

void ent_page_fill (const EntPage *page, cairo_rectangle_t box, EntColor color);

/* pdf-table.c */
void ent_page_add_table (EntPage *page, const EntBlock *table);

/* pdf-facts.c */
void ent_page_add_facts (EntPage *page, const EntBlock *facts);
