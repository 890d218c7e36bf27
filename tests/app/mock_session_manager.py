# SPDX-License-Identifier: GPL-3.0-or-later
"""Stands in for gnome-session on a private bus: mock_session_manager.py ADDRESS FOLDER.

Prints each call about inhibiting as JSON, with the files that the folder holds at that moment.
"""

import json
import os
import sys

from gi.repository import Gio, GLib  # type: ignore

NAME = "org.gnome.SessionManager"
COOKIE = 7
PATIENCE_S = 120
INTERFACE = f"""<node><interface name="{NAME}">
  <method name="Inhibit">
    <arg type="s"/><arg type="u"/><arg type="s"/><arg type="u"/><arg type="u" direction="out"/>
  </method>
  <method name="Uninhibit"><arg type="u"/></method>
</interface></node>"""


def answer(bus, sender, path, interface, method, arguments, call):
    print(json.dumps({"method": method, "arguments": arguments.unpack(),
                      "files": os.listdir(sys.argv[2])}), flush=True)
    call.return_value(GLib.Variant("(u)", (COOKIE,)) if method == "Inhibit" else None)


def main():
    flags = Gio.DBusConnectionFlags
    bus = Gio.DBusConnection.new_for_address_sync(
        sys.argv[1], flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION)
    bus.register_object("/org/gnome/SessionManager",
                        Gio.DBusNodeInfo.new_for_xml(INTERFACE).interfaces[0], answer)
    Gio.bus_own_name_on_connection(bus, NAME, 0, lambda *_: print("ready", flush=True))
    loop = GLib.MainLoop()
    GLib.timeout_add_seconds(PATIENCE_S, loop.quit)
    loop.run()


if __name__ == "__main__":
    main()
