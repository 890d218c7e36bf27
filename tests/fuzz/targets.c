/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fuzz.h"

/* build-aux/fuzz finds the names by their folders in seeds/. */
const FuzzTarget fuzz_targets[] = {
  { "trigno", fuzz_wire, "trigno" },
  { "flow-pressure", fuzz_wire, "flow|pressure" },
  { "belts-chest", fuzz_wire, "belt|belt-hub|chest-simulator" },
  { "bitalino", fuzz_wire, "bitalino" },
  { "gas-mask", fuzz_wire, "gas-mask" },
  { "wearables", fuzz_wire, "heart-rate|sensortile" },
  { "custom", fuzz_wire, "custom" },
  { "table", fuzz_import },
  { "instruments", fuzz_import },
  { "folders", fuzz_import },
  { "workbook", fuzz_import },
  { "xdf", fuzz_import },
  { "c3d-edf-wav", fuzz_import },
  { "journal", fuzz_journal },
  { "analysis-file", fuzz_notes },
  { "documents", fuzz_documents },
  { NULL },
};
