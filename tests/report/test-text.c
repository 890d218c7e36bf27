/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <json-glib/json-glib.h>

#include "report/report.h"
#include "samples.h"

static void
test_json_layout (void)
{
  static const double series[] = { 1, NAN, 0.1, 1e-8, 1e22, INFINITY };
  g_autoptr (EntResult) result = sample_blank ("a.csv");

  result->span = (EntSpan){ 0, 2.5 };
  ent_item_add_number (result->values, "count", "", NULL, 0, 12);
  ent_item_add_number (result->values, "mean", "", NULL, 0, 12.25);
  ent_item_add_number (result->values, "rate", "", NULL, 1, 12);
  ent_item_add_number (result->values, "unknown", "", NULL, 1, NAN);
  ent_item_add_text (result->values, "ratio", "", NULL);
  ent_item_add_flag (result->values, "coupled", "", NAN);
  ent_item_add_table (result->values, "none", "");
  ent_item_add_series (ent_item_add_row (ent_item_add_table (result->values, "rows", "")), "at",
                       series, G_N_ELEMENTS (series));
  ent_item_add_flag (result->parameters, "invert", "", 0);
  ent_result_warn (result, "one");
  ent_result_warn (result, "{\x1f");

  g_autofree char *json = ent_report_json (result);
  g_assert_cmpstr (
      json, ==,
      "{\"analysis\":\"sample\",\"file\":\"a.csv\",\"simulated\":false,\"from_s\":0.0,"
      "\"to_s\":2.5,\"finding\":null,\"count\":12,\"mean\":12.25,\"rate\":12.0,\"unknown\":null,"
      "\"ratio\":null,\"coupled\":null,\"none\":[],"
      "\"rows\":[{\"at\":[1.0,null,0.1,1e-08,1e+22,null]}],"
      "\"parameters\":{\"invert\":false},\"warnings\":[\"one\",\"{\\u001f\"]}");
}

static void
test_json_keeps_text (void)
{
  g_autoptr (EntResult) result = sample_awkward ();
  g_autofree char *json = ent_report_json (result);
  g_autoptr (JsonNode) root = json_from_string (json, NULL);

  g_assert_nonnull (root);
  g_assert_null (strchr (json, '\n'));
  g_assert_cmpstr (json_object_get_string_member (json_node_get_object (root), "finding"), ==,
                   result->finding);
  g_assert_cmpstr (json_object_get_string_member (json_node_get_object (root), "file"), ==,
                   "\uFFFD\"\\\n\x1b[31m<i>.csv");
}

static void
test_text_order (void)
{
  static const char *const expected[] = {
    "treadmill.h5",      "Simulated data", "locked to the stride",    "161.3 steps/min\n",
    "Tidal volume  –\n", "1011.25",        "The first 12 of 70 rows", "--json",
    "Recovered",         "0.30 s",         "not calibrated",
  };
  g_autoptr (EntResult) result = sample_typical (70);
  g_autofree char *text = ent_report_text (result);
  const char *rest = text;

  for (gsize i = 0; i < G_N_ELEMENTS (expected); i++) {
    rest = strstr (rest, expected[i]);
    g_assert_nonnull (rest);
  }
  g_assert_null (strstr (text, "1012.25"));
  g_assert_null (strstr (text, "For programs"));
}

static void
test_text_alignment (void)
{
  static const char *const names[] = { "左足", "e\u0301", "\x1b[2J" };
  g_autoptr (EntResult) result = sample_blank (NULL);
  EntItem *table = ent_item_add_table (result->values, "sensors", "Sensors");

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "name", "Name", names[i]);
    ent_item_add_number (row, "n", "N", NULL, 0, pow (10, i));
  }

  g_autofree char *text = ent_report_text (result);
  g_assert_nonnull (strstr (text, "  Name    N\n"
                                  "  左足    1\n"
                                  "  e\u0301      10\n"
                                  "  \uFFFD[2J  100\n"));
  g_assert_null (strstr (text, "Simulated"));
  g_assert_null (strstr (text, "Warnings"));
}

static void
test_csv (void)
{
  static const char *const names[] = { "=1+1", " @x", "-2", "a,\"b\"", "a;b", NULL };
  g_autoptr (EntResult) result = ent_result_new ("sample", "Sample", NULL);
  EntItem *table = ent_item_add_table (result->values, "rows", "Rows");

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    EntItem *row = ent_item_add_row (table);

    ent_item_add_text (row, "name", "=Name", names[i]);
    ent_item_add_number (row, "x", "Flow", "L/s", 1, i == 0 ? -0.1 - 0.2 : i == 1 ? 3 : NAN);
    ent_item_add_flag (ent_item_add_group (row, "fit", "Fit"), "good", NULL, i == 0)->show =
        ENT_SHOW_DATA;
  }

  g_autofree char *csv = ent_report_csv (table, ',');
  g_assert_cmpstr (csv, ==,
                   "'=Name,Flow (L/s),Fit: good\n"
                   "'=1+1,-0.30000000000000004,TRUE\n"
                   "' @x,3,FALSE\n"
                   "'-2,,FALSE\n"
                   "\"a,\"\"b\"\"\",,FALSE\n"
                   "\"a;b\",,FALSE\n"
                   ",,FALSE\n");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/json/layout", test_json_layout);
  g_test_add_func ("/json/keeps-text", test_json_keeps_text);
  g_test_add_func ("/text/order", test_text_order);
  g_test_add_func ("/text/alignment", test_text_alignment);
  g_test_add_func ("/csv/cells", test_csv);
  return g_test_run ();
}
