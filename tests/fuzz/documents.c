/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Entrain's small files. The input is a line that names the kind, and then the document. Set-ups
 * and SPECs are only parsed: no device is started. */

#include "acquire/calibration.h"
#include "acquire/modules.h"
#include "acquire/setup.h"
#include "analysis/chest/mesh.h"
#include "analysis/study.h"
#include "fuzz.h"
#include "session/catalogue-entry.h"

#define CATALOGUE "entrain/catalogue"
#define N_MARKERS 8

static void
check_saving (const EntSetup *setup)
{
  g_autofree char *path = fuzz_path ("saved.json");
  g_autoptr (GError) error = NULL;

  ent_setup_save (setup, path, &error);
  g_assert_no_error (error);

  g_autoptr (EntSetup) again = ent_setup_load (path, &error);
  g_assert_no_error (error);
  g_assert_cmpuint (again->devices->len, ==, setup->devices->len);
  g_assert_cmpuint (again->unloaded->len, ==, setup->unloaded->len);
  for (guint i = 0; i < setup->devices->len; i++) {
    g_autoptr (EntDeviceConfig) device = ent_setup_resolve_device (setup, setup->devices->pdata[i]);

    g_variant_unref (g_variant_ref_sink (ent_settings_to_variant (device->settings)));
  }
}

static gboolean
read_setup (FuzzBytes input, GError **error)
{
  g_autofree char *path = fuzz_write ("setup.json", input);
  g_autoptr (EntSetup) setup = ent_setup_load (path, error);

  if (setup)
    check_saving (setup);
  return setup != NULL;
}

static gboolean
read_spec (FuzzBytes input, GError **error)
{
  g_autofree char *bytes = fuzz_cut_text (&input, "\n");
  /* The command line's parser lets only UTF-8 through. */
  g_autofree char *spec = g_utf8_make_valid (bytes, -1);
  g_autoptr (EntSetup) setup = ent_setup_new ();
  EntDeviceConfig *config = ent_device_config_parse (spec, TRUE, error);

  if (!config || !ent_setup_add (setup, config, error))
    return FALSE;
  check_saving (setup);
  return TRUE;
}

static gboolean
read_calibration (FuzzBytes input, GError **error)
{
  G_GNUC_UNUSED g_autofree char *path = fuzz_write ("entrain/calibrations/flow.flow.json", input);
  g_autoptr (EntDeviceConfig) device =
      ent_device_config_new (ent_module_find ("flow", NULL), FALSE);
  g_autoptr (EntStream) stream = ent_stream_new ("flow.flow", "flow", ent_channel_array_new ());
  g_autoptr (EntCalibration) calibration = NULL;

  if (!ent_calibration_load (device, FALSE, &calibration, error))
    return FALSE;

  g_autofree char *words = ent_calibration_describe (calibration);
  fuzz_check_text (words);
  g_assert_true (calibration->gain > 0 && isfinite (calibration->gain + calibration->offset));
  g_ptr_array_add (stream->channels, ent_channel_new ("flow", "L/min", ENT_KIND_FLOW));
  ent_calibration_attach (calibration, stream);
  return TRUE;
}

/* The markers A to H are the corners of a cube. */
static gboolean
read_mesh (FuzzBytes input, GError **error)
{
  g_autofree char *path = fuzz_write ("mesh.json", input);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  double rows[3 * N_MARKERS];
  EntMarkers markers = { .names = names, .n_frames = 1, .times = &(double){ 0 }, .rows = rows };

  for (guint i = 0; i < 3 * N_MARKERS; i++)
    rows[i] = 100.0 * (i / 3 >> i % 3 & 1);
  for (guint i = 0; i < N_MARKERS; i++)
    g_ptr_array_add (names, g_strdup_printf ("Ann_%c", 'A' + i));

  g_autofree char *text = fuzz_cut_text (&input, FUZZ_PART);
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_auto (GStrv) rings = g_strsplit (valid, "\n", -1);
  g_autoptr (GPtrArray) mesh =
      g_ascii_isalpha (*text) ? ent_mesh_from_rings ((const char *const *) rings, &markers, error)
                              : ent_mesh_load (path, &markers, error);

  for (guint i = 0; mesh && i < mesh->len; i++)
    g_assert_cmpfloat (ent_compartment_volume (mesh->pdata[i], &markers, 0), >=, 0);
  return mesh != NULL;
}

/* What this build writes at the head of its cache, without which the rest is not read. */
static const char *
catalogue_edition (const char *session)
{
  static char *edition;

  if (!edition) {
    g_autoptr (EntCatalogue) catalogue = ent_study_catalogue_new ();
    g_autofree char *path = fuzz_path (CATALOGUE);

    ent_entry_unref (ent_catalogue_look_up (catalogue, session, NULL));
    ent_catalogue_save (catalogue);
    g_assert_true (g_file_get_contents (path, &edition, NULL, NULL));
  }
  return edition;
}

/* The input is the cache's list of entries. The paths in them are not followed. */
static gboolean
read_catalogue (FuzzBytes input, GError **error)
{
  g_autofree char *session = fuzz_path ("run.h5");
  g_autoptr (GBytes) bytes = g_bytes_new (input.data, input.size);
  g_autoptr (GVariant) entries = g_variant_ref_sink (
      g_variant_new_from_bytes (G_VARIANT_TYPE ("a" ENT_ENTRY_TYPE), bytes, FALSE));
  g_autoptr (GVariant) cache = g_variant_ref_sink (
      g_variant_new ("(s@a" ENT_ENTRY_TYPE ")", catalogue_edition (session), entries));
  G_GNUC_UNUSED g_autofree char *path =
      fuzz_write (CATALOGUE, (FuzzBytes){ g_variant_get_data (cache), g_variant_get_size (cache) });
  g_autoptr (EntCatalogue) catalogue = ent_study_catalogue_new ();
  g_autoptr (EntEntry) missing = ent_catalogue_look_up (catalogue, session, NULL);

  g_assert_cmpint (missing->state, ==, ENT_ENTRY_UNREADABLE);
  for (gsize i = 0; i < g_variant_n_children (entries); i++) {
    g_autoptr (GVariant) stored = g_variant_get_child_value (entries, i);
    g_autoptr (EntEntry) entry = ent_entry_from_variant (stored);
    g_autofree char *date = ent_entry_date (entry);

    fuzz_check_text (date);
    g_assert_true (ent_entry_matches (entry, ""));
  }
  return TRUE;
}

gboolean
fuzz_documents (const FuzzTarget *target, FuzzBytes input)
{
  static const struct {
    const char *kind;
    gboolean (*read) (FuzzBytes input, GError **error);
  } readers[] = {
    { "setup", read_setup }, { "spec", read_spec },           { "calibration", read_calibration },
    { "mesh", read_mesh },   { "catalogue", read_catalogue },
  };
  g_autofree char *kind = fuzz_cut_text (&input, "\n");
  g_autoptr (GError) error = NULL;

  for (gsize i = 0; i < G_N_ELEMENTS (readers); i++) {
    if (g_str_equal (kind, readers[i].kind)) {
      gboolean taken = readers[i].read (input, &error);

      return fuzz_check_outcome (taken, error);
    }
  }
  return FALSE;
}
