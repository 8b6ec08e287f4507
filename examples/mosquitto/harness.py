"""Runs the queries of `succinct learn` on an MQTT broker, with three clients of paho-mqtt.

    harness.py PORT

The broker must listen on that port of the loopback address. docs/learning.md walks through this example.
"""

import json
import sys
import time
from collections.abc import Callable
from importlib import import_module

mqtt = import_module("paho.mqtt.client")

NAMES = ["c0", "c1", "c2"]
TOPIC = "learning/topic"
#: Seconds after which the broker counts as gone.
PATIENCE = 10


class Client:
    """One client, with all that it has heard since it was last asked."""

    def __init__(self, name: str, port: int) -> None:
        self.name = name
        self.port = port
        self.is_connected = False
        self.heard: list[str] = []
        self.mqtt = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2, client_id=name, clean_session=True)
        self.mqtt.on_connect = self.hears("CONNACK")
        self.mqtt.on_subscribe = self.hears("SUBACK")
        self.mqtt.on_unsubscribe = self.hears("UNSUBACK")
        self.mqtt.on_publish = self.hears("PUBACK")
        self.mqtt.on_message = self.hears("MESSAGE")
        self.mqtt.on_disconnect = self.hears("CLOSED")

    def hears(self, packet: str) -> Callable[..., None]:
        heard = self.heard
        return lambda *_: heard.append(packet)

    def wait_for(self, packet: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while packet not in self.heard:
            if time.monotonic() > deadline:
                sys.exit(f"{self.name} got no {packet} from the broker")
            self.mqtt.loop(0.1)

    def do(self, verb: str) -> None:
        """A client that is not connected can only connect, and one that is does not connect again."""
        if self.is_connected == (verb == "connect"):
            return
        if verb == "connect":
            self.mqtt.connect("127.0.0.1", self.port)
            self.wait_for("CONNACK")
        elif verb == "subscribe":
            self.mqtt.subscribe(TOPIC)
            self.wait_for("SUBACK")
        elif verb == "publish":
            self.mqtt.publish(TOPIC, b"hello", qos=1)
            self.wait_for("PUBACK")
        else:
            self.mqtt.disconnect()
            self.wait_for("CLOSED")
        self.is_connected = verb != "disconnect"

    def field(self) -> str:
        """The broker replies in order, so once a harmless request is answered, all earlier packets have come."""
        if self.is_connected:
            self.mqtt.unsubscribe("learning/nothing")
            self.wait_for("UNSUBACK")
            self.heard.remove("UNSUBACK")
        packets = "+".join(sorted(self.heard)) or "QUIET"
        self.heard.clear()
        return f"{self.name}_{packets}"


def answer(word: list[str], port: int) -> list[str]:
    """New clients with clean sessions are a fresh start, since no message is retained."""
    clients = {name: Client(name, port) for name in NAMES}
    outputs = []
    for letter in word:
        name, verb = letter.split("_")
        clients[name].do(verb)
        outputs.append("__".join(client.field() for client in clients.values()))
    for client in clients.values():
        client.do("disconnect")
    return outputs


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line), int(sys.argv[1]))), flush=True)
