/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/grid.h"

#include <math.h>
#include <string.h>

#include "core/scratch-file.h"
#include "formats/importer.h"

#define USUAL_PAGE_SIZE (512 << 10)
#define PAGES_IN_MEMORY 64

/* A copy of one column of a page that is in the file. */
typedef struct {
  double *values;
  gsize page;
  gboolean changed;
} Strip;

struct _EntGrid {
  guint width;
  gsize page_rows;
  gsize n_rows;
  gsize last_rows;  /* in the last page, which is always in memory */
  GPtrArray *pages; /* NULL for those in the file */
  EntScratchFile *file;
  Strip *strips; /* two for each column, the last used first */
  GError *failure;
};

EntGrid *
ent_grid_new (guint width)
{
  EntGrid *grid = g_atomic_rc_box_new0 (EntGrid);

  grid->width = width;
  grid->pages = g_ptr_array_new_with_free_func (g_free);
  grid->strips = g_new0 (Strip, 2 * (gsize) width);
  ent_grid_set_page_size (grid, USUAL_PAGE_SIZE);
  return grid;
}

void
ent_grid_set_page_size (EntGrid *grid, gsize size)
{
  g_return_if_fail (grid->n_rows == 0);

  /* Columns that lie a power of two apart would compete for the same lines of the cache. */
  grid->page_rows = size / sizeof (double) / MAX (grid->width, 1) | 8;
}

EntGrid *
ent_grid_ref (EntGrid *grid)
{
  return g_atomic_rc_box_acquire (grid);
}

static void
grid_clear (gpointer data)
{
  EntGrid *grid = data;

  for (guint i = 0; i < 2 * grid->width; i++)
    g_free (grid->strips[i].values);
  g_free (grid->strips);
  g_ptr_array_unref (grid->pages);
  g_clear_pointer (&grid->file, ent_scratch_file_free);
  g_clear_error (&grid->failure);
}

void
ent_grid_unref (EntGrid *grid)
{
  g_atomic_rc_box_release_full (grid, grid_clear);
}

static goffset
offset_of (const EntGrid *grid, gsize page, guint column, gsize row)
{
  goffset strip = (goffset) (page - PAGES_IN_MEMORY) * grid->width + column;

  return (strip * (goffset) grid->page_rows + (goffset) row) * (goffset) sizeof (double);
}

/* Where no disk can be written, every page stays in memory. */
static gboolean
turn_page (EntGrid *grid, GError **error)
{
  guint count = grid->pages->len;
  double *page = NULL;

  if (count == PAGES_IN_MEMORY + 1 && !grid->file)
    grid->file = ent_scratch_file_new ();
  if (grid->file) {
    if (!ent_scratch_file_write (grid->file, offset_of (grid, count - 1, 0, 0),
                                 grid->pages->pdata[count - 1],
                                 grid->page_rows * grid->width * sizeof (double), error))
      return FALSE;
    page = g_steal_pointer (&grid->pages->pdata[count - 1]);
  } else if (!ent_import_reserve (&page, grid->page_rows, grid->width, error)) {
    return FALSE;
  }
  g_ptr_array_add (grid->pages, page);
  grid->last_rows = 0;
  return TRUE;
}

gboolean
ent_grid_append (EntGrid *grid, const double *row, GError **error)
{
  if ((grid->n_rows == 0 || grid->last_rows == grid->page_rows) && !turn_page (grid, error))
    return FALSE;

  double *place = (double *) grid->pages->pdata[grid->pages->len - 1] + grid->last_rows++;
  for (guint c = 0; c < grid->width; c++)
    place[c * grid->page_rows] = row[c];
  grid->n_rows++;
  return TRUE;
}

gboolean
ent_grid_read (const EntGrid *grid, guint column, gsize first, gsize count, double *values,
               GError **error)
{
  g_return_val_if_fail (column < grid->width && first + count <= grid->n_rows, FALSE);

  for (gsize done = 0, part = 0; done < count; done += part) {
    gsize index = (first + done) / grid->page_rows;
    gsize row = (first + done) % grid->page_rows;
    const double *page = grid->pages->pdata[index];

    part = MIN (count - done, grid->page_rows - row);
    if (page)
      memcpy (values + done, page + column * grid->page_rows + row, part * sizeof (double));
    else if (!ent_scratch_file_read (grid->file, offset_of (grid, index, column, row),
                                     values + done, part * sizeof (double), error))
      return FALSE;
  }
  return TRUE;
}

static void
save_strip (EntGrid *grid, Strip *strip, guint column)
{
  if (strip->changed && !grid->failure)
    ent_scratch_file_write (grid->file, offset_of (grid, strip->page, column, 0), strip->values,
                            grid->page_rows * sizeof (double), &grid->failure);
  strip->changed = FALSE;
}

static void
load_strip (EntGrid *grid, Strip *strip, gsize page, guint column)
{
  save_strip (grid, strip, column);
  if (!strip->values)
    strip->values = g_new (double, grid->page_rows);
  strip->page = page;
  if (grid->failure || !ent_grid_read (grid, column, page * grid->page_rows, grid->page_rows,
                                       strip->values, &grid->failure))
    for (gsize i = 0; i < grid->page_rows; i++)
      strip->values[i] = NAN;
}

static inline double *
find_value (EntGrid *grid, gsize row, guint column, gboolean to_change)
{
  gsize index = row / grid->page_rows;
  double *page = grid->pages->pdata[index];
  Strip *strips = &grid->strips[2 * (gsize) column];

  row %= grid->page_rows;
  if (page)
    return page + column * grid->page_rows + row;
  /* An unused strip claims page 0, which is never in the file. */
  if (strips[0].page != index) {
    Strip other = strips[1];

    if (other.page != index)
      load_strip (grid, &other, index, column);
    strips[1] = strips[0];
    strips[0] = other;
  }
  strips[0].changed |= to_change;
  return strips[0].values + row;
}

double
ent_grid_get (EntGrid *grid, gsize row, guint column)
{
  return row < grid->n_rows && column < grid->width ? *find_value (grid, row, column, FALSE) : NAN;
}

void
ent_grid_set (EntGrid *grid, gsize row, guint column, double value)
{
  g_return_if_fail (row < grid->n_rows && column < grid->width);

  *find_value (grid, row, column, TRUE) = value;
}

gboolean
ent_grid_settle (EntGrid *grid, GError **error)
{
  for (guint i = 0; i < 2 * grid->width; i++) {
    save_strip (grid, &grid->strips[i], i / 2);
    g_free (grid->strips[i].values);
    grid->strips[i] = (Strip){ NULL };
  }
  if (grid->failure)
    g_propagate_error (error, g_error_copy (grid->failure));
  return !grid->failure;
}
