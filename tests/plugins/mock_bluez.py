# SPDX-License-Identifier: GPL-3.0-or-later
"""A scriptable org.bluez on a private bus, written from BlueZ's D-Bus documentation.

    class Strap(Device):
        characteristics = {"2a37": "notify"}

        def play(self, link):
            link.wait_for("2a37")
            while link.sleep(0.1):
                link.notify("2a37", bytes([0, 70]))

    with Bluez([strap := Strap()]) as bluez:
        cli.run("record", ..., f"heart-rate:address={strap.address}", env=bluez.env)

Run as a program, it offers a few devices to a scan and prints its bus. Its arguments may be "off"
or "no-adapter". Each line of input, "on" or "off", switches Bluetooth, and it ends with its input.
"""

import contextlib
import queue
import random
import socket
import subprocess
import sys
import threading

from gi.repository import Gio, GLib

ADAPTER_PATH = "/org/bluez/hci0"
# Each interface's methods as "in>out", and the types of its properties.
INTERFACES = {
    "org.freedesktop.DBus.ObjectManager": ({"GetManagedObjects": ">a{oa{sa{sv}}}"}, {}),
    "org.bluez.AgentManager1": ({"RegisterAgent": "o s>"}, {}),
    "org.bluez.ProfileManager1": ({"RegisterProfile": "o s a{sv}>"}, {}),
    "org.bluez.Adapter1": (
        {"SetDiscoveryFilter": "a{sv}>", "StartDiscovery": ">", "StopDiscovery": ">"},
        {"Address": "s", "Powered": "b"}),
    "org.bluez.Device1": (
        {"Connect": ">", "Disconnect": ">", "Pair": ">", "ConnectProfile": "s>"},
        {"Address": "s", "Name": "s", "RSSI": "n", "UUIDs": "as", "Paired": "b", "Connected": "b",
         "ServicesResolved": "b"}),
    "org.bluez.GattCharacteristic1": (
        {"ReadValue": "a{sv}>ay", "WriteValue": "ay a{sv}>", "StartNotify": ">", "StopNotify": ">"},
        {"UUID": "s", "Flags": "as", "MTU": "q", "Value": "ay"}),
}


def full(uuid):
    return f"0000{uuid}-0000-1000-8000-00805f9b34fb" if len(uuid) == 4 else uuid


def introspect(name):
    methods, properties = INTERFACES[name]
    xml = ""
    for method, signature in methods.items():
        takes, gives = signature.split(">")
        xml += f"<method name='{method}'>" + "".join(f"<arg type='{t}'/>" for t in takes.split())
        xml += (f"<arg type='{gives}' direction='out'/>" if gives else "") + "</method>"
    xml += "".join(f"<property name='{p}' type='{t}' access='read'/>"
                   for p, t in properties.items())
    node = Gio.DBusNodeInfo.new_for_xml(f"<node><interface name='{name}'>{xml}</interface></node>")
    return node


class Refusal(Exception):
    """Becomes org.bluez.Error.NAME."""

    def __init__(self, name, text=""):
        self.name = f"org.bluez.Error.{name}"
        self.text = text or name


class Link:
    """One LE connection, as the device sees it."""

    def __init__(self, device):
        self.device = device
        self.subscribed = []
        self.writes = queue.Queue()
        self.ended = threading.Event()

    def sleep(self, seconds):
        """Whether the link is still up."""
        return not self.ended.wait(seconds)

    def wait_for(self, uuid):
        while full(uuid) not in self.subscribed and self.sleep(0.005):
            pass

    def receive(self, timeout=0):
        """The next write as (UUID, bytes), or None."""
        with contextlib.suppress(queue.Empty):
            return self.writes.get(timeout=timeout)
        return None

    def notify(self, uuid, data):
        if full(uuid) in self.subscribed and not self.ended.is_set():
            self.device.bluez.change(self.device.path_of(uuid), Value=bytes(data))


class Device:
    """Override the attributes, or give them as keywords. The link drops when `play` returns."""

    name = "Mock"
    services = ()
    characteristics = {}  # UUID: "read|notify"
    values = {}  # UUID: what a read gives
    rssi = -60
    mtu = 23
    known = False  # to BlueZ, without a scan
    in_range = True
    pin = None  # it serves only once paired
    refusals = ()  # how the first attempts to connect fail, as (name, text)
    busy = 0  # how many writes first fail with InProgress

    def __init__(self, **behaviour):
        assert all(hasattr(self, key) for key in behaviour)
        vars(self).update(behaviour)
        self.address = "C4" + "".join(f":{byte:02X}" for byte in random.SystemRandom().randbytes(5))
        self.path = f"{ADAPTER_PATH}/dev_{self.address.replace(':', '_')}"
        self.refusals = list(self.refusals)
        self.paired = False
        self.bluez = self.link = None
        self.written = []  # (UUID, bytes, "request" or "command")
        self.n_connections = 0

    def play(self, link):
        link.ended.wait()

    def play_classic(self, stream):
        """Gets the socket of the serial profile, if `services` lists "1101"."""

    def path_of(self, uuid):
        number = [full(key) for key in self.characteristics].index(full(uuid))
        return f"{self.path}/service0001/char{number:04x}"

    def appear(self):
        if self.path not in self.bluez.objects:
            self.bluez.add(self.path, "org.bluez.Device1", self, Address=self.address,
                           Name=self.name, RSSI=self.rssi, UUIDs=[full(s) for s in self.services],
                           Paired=False, Connected=False, ServicesResolved=False)

    def check_reach(self, text):
        if not self.bluez.powered:
            raise Refusal("NotReady", "Resource Not Ready")
        if self.refusals:
            raise Refusal(*self.refusals.pop(0))
        if not self.in_range:
            raise Refusal("Failed", text)

    def Connect(self, sender):
        self.check_reach("le-connection-abort-by-local")
        if self.link:
            return
        self.link = Link(self)
        self.n_connections += 1
        self.bluez.change(self.path, Connected=True)
        self.bluez.spawn(self.serve, self.link)

    def serve(self, link):
        # Services are resolved some time after Connect has returned.
        link.sleep(0.02)
        for uuid, flags in self.characteristics.items():
            self.bluez.in_loop(self.add_characteristic, uuid, flags.split("|"))
        self.bluez.change(self.path, ServicesResolved=True)
        try:
            self.play(link)
        finally:
            self.bluez.in_loop(self.drop, link)

    def add_characteristic(self, uuid, flags):
        if self.path_of(uuid) not in self.bluez.objects:
            self.bluez.add(self.path_of(uuid), "org.bluez.GattCharacteristic1",
                           Characteristic(self, uuid, flags), UUID=full(uuid), Flags=flags,
                           MTU=self.mtu, Value=b"")

    def drop(self, link):
        if link and link is self.link:
            self.link = None
            link.ended.set()
            self.bluez.change(self.path, ServicesResolved=False, Connected=False)

    def Disconnect(self, sender):
        self.drop(self.link)

    def Pair(self, sender):
        self.check_reach("br-connection-page-timeout")
        if sender not in self.bluez.agents:
            raise Refusal("AuthenticationFailed")
        try:
            if self.pin and self.pin != self.bluez.ask(
                    sender, self.bluez.agents[sender], "org.bluez.Agent1", "RequestPinCode",
                    GLib.Variant("(o)", (self.path,)))[0]:
                raise Refusal("AuthenticationFailed")
        except GLib.Error:
            raise Refusal("AuthenticationRejected")
        self.paired = True
        self.bluez.change(self.path, Paired=True)

    def ConnectProfile(self, sender, uuid):
        self.check_reach("br-connection-page-timeout")
        if uuid not in map(full, self.services) or uuid not in self.bluez.profiles:
            raise Refusal("NotAvailable", "br-connection-profile-unavailable")
        if self.pin and not self.paired:
            raise Refusal("Failed", "br-connection-refused")
        near, far = socket.socketpair()
        with far:
            passed = Gio.UnixFDList()
            handle = passed.append(far.fileno())
            self.bluez.ask(*self.bluez.profiles[uuid], "org.bluez.Profile1", "NewConnection",
                           GLib.Variant("(oha{sv})", (self.path, handle, {})), passed)
        self.n_connections += 1
        self.bluez.spawn(self.serve_classic, near)

    def serve_classic(self, stream):
        with stream, contextlib.suppress(OSError):
            self.play_classic(stream)


class Characteristic:
    def __init__(self, device, uuid, flags):
        self.device, self.key, self.uuid, self.flags = device, uuid, full(uuid), flags

    def use(self, *wanted):
        if not self.device.link:
            raise Refusal("Failed", "Not connected")
        if not set(wanted) & set(self.flags):
            raise Refusal("NotSupported")
        if self.device.pin and not self.device.paired:
            raise Refusal("NotPermitted", "Not paired")
        return self.device.link

    def StartNotify(self, sender):
        self.use("notify", "indicate").subscribed.append(self.uuid)

    def StopNotify(self, sender):
        self.use("notify", "indicate").subscribed.remove(self.uuid)

    def ReadValue(self, sender, options):
        self.use("read")
        value = bytes(self.device.values[self.key])
        self.device.bluez.change(self.device.path_of(self.uuid), Value=value)
        return value

    def WriteValue(self, sender, value, options):
        kind = options.get("type", "request")
        link = self.use("write" if kind == "request" else "write-without-response")
        if self.device.busy > 0:
            self.device.busy -= 1
            raise Refusal("InProgress", "In Progress")
        if kind == "command" and len(value) > self.device.mtu - 3:
            raise Refusal("Failed", "Failed to initiate write")
        self.device.written.append((self.uuid, bytes(value), kind))
        link.writes.put((self.uuid, bytes(value)))


class Bluez:
    def __init__(self, devices=(), adapter=True, powered=True, running=True):
        self.devices, self.has_adapter, self.powered = list(devices), adapter, powered
        self.running = running
        self.objects = {}
        self.agents = {}
        self.profiles = {}
        self.scanners = set()
        self.threads = []
        self.failures = []

    def __enter__(self):
        self.daemon = subprocess.Popen(
            ["dbus-daemon", "--session", "--nofork", "--print-address"], stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL, text=True)
        address = self.daemon.stdout.readline().strip()
        self.env = {"DBUS_SYSTEM_BUS_ADDRESS": address}
        self.context = GLib.MainContext()
        self.loop = GLib.MainLoop(self.context)
        self.looper = threading.Thread(target=self.run_loop, daemon=True)
        self.looper.start()
        self.in_loop(self.start, address)
        return self

    def __exit__(self, *failure):
        for device in self.devices:
            self.in_loop(device.drop, device.link)
        for thread in self.threads:
            thread.join(10)
        self.bus.close_sync(None)
        self.in_loop(self.loop.quit)
        self.looper.join()
        self.daemon.terminate()
        self.daemon.communicate()
        assert not self.failures, self.failures

    def run_loop(self):
        self.context.push_thread_default()
        self.loop.run()
        self.context.pop_thread_default()

    def guard(self, work, *args):
        try:
            work(*args)
        except Exception as failure:
            self.failures.append(failure)

    def in_loop(self, work, *args):
        done = threading.Event()
        source = GLib.idle_source_new()
        source.set_callback(lambda *_: self.guard(work, *args) or done.set())
        source.attach(self.context)
        done.wait()

    def spawn(self, work, *args):
        self.threads.append(threading.Thread(target=self.guard, args=(work, *args), daemon=True))
        self.threads[-1].start()

    def start(self, address):
        flags = Gio.DBusConnectionFlags
        self.bus = Gio.DBusConnection.new_for_address_sync(
            address, flags.AUTHENTICATION_CLIENT | flags.MESSAGE_BUS_CONNECTION, None, None)
        self.export("/", "org.freedesktop.DBus.ObjectManager", self)
        self.export("/org/bluez", "org.bluez.AgentManager1", self)
        self.export("/org/bluez", "org.bluez.ProfileManager1", self)
        if self.has_adapter:
            self.add(ADAPTER_PATH, "org.bluez.Adapter1", self, Address="00:AA:01:00:00:00",
                     Powered=self.powered)
        for device in self.devices:
            device.bluez = self
            if device.known:
                device.appear()
        self.bus.signal_subscribe(None, None, "NameOwnerChanged", None, None, 0, self.forget)
        if self.running:
            self.ask_bus("RequestName", "(su)", "org.bluez", 0)

    def ask(self, name, path, interface, method, arguments, fds=None):
        return self.bus.call_with_unix_fd_list_sync(name, path, interface, method, arguments, None,
                                                    0, 10000, fds, None)[0].unpack()

    def ask_bus(self, method, signature, *arguments):
        self.ask("org.freedesktop.DBus", "/", "org.freedesktop.DBus", method,
                 GLib.Variant(signature, arguments))

    def forget(self, *signal):
        name, _, owner = signal[5].unpack()
        if not owner:
            self.scanners.discard(name)
            self.profiles = {uuid: at for uuid, at in self.profiles.items() if at[0] != name}

    def export(self, path, interface, target):
        def on_call(bus, sender, path, interface, method, arguments, call):
            gives = INTERFACES[interface][0][method].split(">")[1]
            try:
                result = getattr(target, method)(sender, *arguments.unpack())
                call.return_value(GLib.Variant(f"({gives})", (result,)) if gives else None)
            except Refusal as refusal:
                call.return_dbus_error(refusal.name, refusal.text)

        self.bus.register_object(path, introspect(interface).interfaces[0],
                                 lambda *call: self.guard(on_call, *call),
                                 lambda *get: self.objects[path][1][get[4]], None)

    def typed(self, interface, properties):
        return {key: GLib.Variant(INTERFACES[interface][1][key], value)
                for key, value in properties.items()}

    def add(self, path, interface, target, **properties):
        self.objects[path] = (interface, self.typed(interface, properties))
        self.export(path, interface, target)

    def change(self, path, **properties):
        interface, known = self.objects[path]
        known.update(changes := self.typed(interface, properties))
        self.bus.emit_signal(None, path, "org.freedesktop.DBus.Properties", "PropertiesChanged",
                             GLib.Variant("(sa{sv}as)", (interface, changes, [])))

    def power(self, on):
        """Switches Bluetooth on or off, as the system's settings do."""
        self.powered = on
        self.change(ADAPTER_PATH, Powered=on)
        for device in self.devices:
            if not on:
                self.in_loop(device.drop, device.link)

    def restart(self):
        """Leaves the bus and comes back with no link up, and tells nobody of the links."""
        self.ask_bus("ReleaseName", "(s)", "org.bluez")
        for device in self.devices:
            if link := device.link:
                device.link = None
                link.ended.set()
                self.objects[device.path][1].update(self.typed(
                    "org.bluez.Device1", {"Connected": False, "ServicesResolved": False}))
        self.ask_bus("RequestName", "(su)", "org.bluez", 0)

    def GetManagedObjects(self, sender):
        for device in self.devices:
            if self.scanners and device.in_range:
                device.appear()
        return {path: {interface: dict(known)} for path, (interface, known) in self.objects.items()}

    def RegisterAgent(self, sender, path, capability):
        self.agents[sender] = path

    def RegisterProfile(self, sender, path, uuid, options):
        if uuid in self.profiles:
            raise Refusal("NotPermitted", "UUID already registered")
        self.profiles[uuid] = (sender, path)

    def SetDiscoveryFilter(self, sender, options):
        if not self.powered:
            raise Refusal("NotReady", "Resource Not Ready")

    def StartDiscovery(self, sender):
        self.scanners.add(sender)

    def StopDiscovery(self, sender):
        self.scanners.discard(sender)


if __name__ == "__main__":
    nearby = [Device(name="Polar H10 5E3A", services=["180d"], rssi=-52),
              Device(name="Mask 2", services=["fefb"], rssi=-67),
              Device(name="BITalino-41-7C", services=["1101"], rssi=-74),
              Device(name="<b>Headphones</b>", rssi=-88)]
    with Bluez(nearby, adapter="no-adapter" not in sys.argv, powered="off" not in sys.argv) as mock:
        print(mock.env["DBUS_SYSTEM_BUS_ADDRESS"], flush=True)
        for line in sys.stdin:
            mock.power(line.strip() == "on")
