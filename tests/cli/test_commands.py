# SPDX-License-Identifier: GPL-3.0-or-later
"""Usage, plugins and batches."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest

SOURCE = Path(__file__).resolve().parents[2] / "src"


@pytest.mark.parametrize("arguments, cause", [
    ([], "Usage"),
    (["dance"], "no command"),
    (["record", "--demo"], "-o"),
    (["record", "-o", "x.h5"], "--demo"),
    (["record", "-o", "x.h5", "--demo", "--duration", "-1"], "between"),
    (["record", "-o", "x.h5", "--device", "ghost"], "pressure, sensortile, trigno"),
    (["record", "-o", "x.h5", "--device", "flow:prot=1"], "no setting “prot”"),
    (["record", "-o", "x.h5", "--device", "trigno:emg=1,2"], "lists use"),
    (["record", "-o", "x.h5", "--device", "flow:name=../a"], "name"),
    (["record", "-o", "x.h5", "--device", "flow", "--device", "flow"], "Two devices"),
    (["simulate"], "at least one"),
    (["info", "--colour", "x"], "--colour"),
    (["analyze", "gait", "x"], "no analysis"),
    (["analyze", "steps"], "at least one"),
    (["analyze", "steps", "x", "--from", "5", "--to", "2"], "before"),
    (["analyze", "steps", "x", "--site", "hand"], "foot, trunk"),
])
def test_wrong_usage(cli, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    done = cli.run(*arguments, status=2)
    assert cause in done.stderr and not done.stdout
    assert not list(tmp_path.iterdir())


def test_modules_are_found_with_no_variable_set(cli):
    listed = cli.json("modules", env={"ENTRAIN_PLUGIN_PATH": ""})
    modules = {module["id"]: module for module in listed["modules"]}
    assert {"flow", "pressure", "trigno"} <= set(modules) and listed["warnings"] == []
    settings = {setting["key"]: setting for setting in modules["flow"]["settings"]}
    assert (settings["port"]["default"], settings["bind"]["default"]) == ("30000", "127.0.0.1")


PLUGIN = """
#include "acquire/entrain-plugin.h"
void ent_from_the_future (void);
static gboolean run (EntDevice *device, GError **error) {
  EntChannelSpec channel = { "count", "", ENT_KIND_OTHER };
  EntStreamSpec spec = { "ticks", &channel, 1, ENT_TIMING_STAMPED };
  EntOutlet *outlet = ent_device_open_stream (device, &spec);
  for (float i = 0; ent_sleep_until (ent_now () + 0.01, ent_device_cancellable (device)); i++)
    ent_outlet_push_at (outlet, &i, ent_now ());
  %(call)s;
  return TRUE;
}
const EntModule *%(entry)s (void) {
  static const EntModule module = { %(abi)s, "%(id)s", "Counter", .run = run };
  return &module;
}
"""


def build_plugin(folder, name, **changes):
    fields = {"call": "", "entry": "entrain_module", "abi": "ENT_PLUGIN_ABI", "id": name}
    flags = subprocess.check_output(["pkg-config", "--cflags", "gio-2.0"], text=True).split()
    subprocess.run(["cc", "-shared", "-fPIC", f"-I{SOURCE}", *flags, "-xc", "-",
                    "-o", folder / f"{name}.so"], input=PLUGIN % {**fields, **changes},
                   text=True, check=True)


def test_plugins_from_outside(cli, tmp_path):
    build_plugin(tmp_path, "counter")
    build_plugin(tmp_path, "newer", abi="99")
    build_plugin(tmp_path, "nameless", entry="other")
    build_plugin(tmp_path, "needy", call="ent_from_the_future ()")
    (tmp_path / "junk.so").write_text("junk")
    env = {"ENTRAIN_PLUGIN_PATH": str(tmp_path)}

    junk, nameless, needy, newer = cli.json("modules", env=env)["warnings"]
    assert "junk.so" in junk and "entrain_module" in nameless
    assert "ent_from_the_future" in needy and "interface 99" in newer

    cli.run("record", "-o", tmp_path / "run.h5", "--device", "counter", "--duration", 0.3, env=env)
    stream, = cli.json("info", tmp_path / "run.h5")["streams"]
    assert stream["name"] == "counter.ticks"
    assert stream["channels"][0]["max"] == stream["samples"] - 1


def write_breathing(path, per_minute):
    times = np.arange(3000) / 50
    np.savetxt(path, np.column_stack([times, 30 * np.sin(2 * np.pi * per_minute / 60 * times)]),
               delimiter=",", header="time_s,flow_L/min", comments="")
    return path


def test_one_bad_file_does_not_stop_a_batch(cli, tmp_path):
    (tmp_path / "b.csv").write_bytes(bytes(range(256)))
    done = cli.run("analyze", "breaths", write_breathing(tmp_path / "a.csv", 12),
                   tmp_path / "b.csv", write_breathing(tmp_path / "c.csv", 20), "--json", status=1)
    first, bad, last = map(json.loads, done.stdout.splitlines())
    assert (first["rate_per_min"], last["rate_per_min"]) == pytest.approx((12, 20), rel=0.01)
    assert "b.csv" in bad["error"] and "b.csv" in done.stderr


def test_saved_choices_are_used(cli, tmp_path):
    session, notes = tmp_path / "a.h5", tmp_path / "a.analysis.json"
    cli.run("import", write_breathing(tmp_path / "a.csv", 12), "-o", session)

    def first_start(*options):
        return cli.json("analyze", "breaths", session, *options)["breaths"][0]["start_s"] % 5

    notes.write_text('{"format": "entrain-analysis", "options": {"invert": true}}')
    assert first_start() == pytest.approx(2.5, abs=0.1)
    assert abs(first_start("--no-saved") - 2.5) > 2.4

    notes.write_text("{")
    assert any("a.analysis.json" in warning
               for warning in cli.json("analyze", "breaths", session)["warnings"])
    assert notes.read_text() == "{"
