"""Submits the example of docs/protocol.md, with nothing but the proto and that page: proto_client.py HOST:PORT."""

import json
import math
import os
import secrets
import struct
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import grpc

MAGIC = b"CCPACK01"
CODES = {"f64": "d", "i32": "i", "u8": "B"}
CHUNK_BYTES = 2**20


@dataclass
class Array:
    kind: str
    values: list[float]


def pack(value: Any) -> bytes:
    arrays: list[Array] = []

    def refer(array: Array) -> dict[str, int]:
        arrays.append(array)
        return {"$": len(arrays) - 1}

    body = json.dumps(value, default=refer)
    header = f"{json.dumps([[array.kind, len(array.values)] for array in arrays])}\n{body}".encode()
    data = (struct.pack(f"<{len(array.values)}{CODES[array.kind]}", *array.values) for array in arrays)
    return b"".join([MAGIC, struct.pack("<I", len(header)), header, *data])


def unpack(blob: bytes) -> Any:
    at = 12 + struct.unpack_from("<I", blob, len(MAGIC))[0]
    listing, body = blob[12:at].decode().split("\n", 1)
    arrays = []
    for kind, length in json.loads(listing):
        layout = f"<{length}{CODES[kind]}"
        arrays.append(list(struct.unpack_from(layout, blob, at)))
        at += struct.calcsize(layout)

    def restore(item: dict[str, Any]) -> Any:
        if "$" not in item:
            return {key.removeprefix("$"): value for key, value in item.items()}
        return arrays[item["$"]] if isinstance(item["$"], int) else float(item["$"])

    return json.loads(body, object_hook=restore)


def doubles(*values: float) -> Array:
    return Array("f64", list(values))


def example() -> dict[str, Any]:
    no_rows = {"numCols": 1, "starts": Array("i32", [0]), "indices": Array("i32", []), "values": doubles()}
    one = {"numCols": 1, "starts": Array("i32", [0, 1]), "indices": Array("i32", [0]), "values": doubles(1)}
    positive = {"colLower": doubles(0), "colUpper": doubles(math.inf)}
    master = {"cost": doubles(5), "offset": 0, "colNames": ["capacity"], "budget": Array("u8", [0]), **positive}
    master |= {"rowLower": doubles(), "rowUpper": doubles(), "matrix": no_rows, "rowNames": []}
    template = {"cost": doubles(8), "outputs": one, "outputNames": ["shortage"], **positive}
    template |= {"rowLower": doubles(10), "rowUpper": doubles(math.inf), "matrix": one, "coupling": one}
    low = {"name": "low", "template": 0, "weight": 0.5, "links": Array("i32", [0]), "patches": {}}
    high = {**low, "name": "high", "patches": {"rowLower": {"values": doubles(20)}}}
    return {"name": "example", "objectiveScale": 1, "master": master, "templates": [template], "blocks": [low, high]}


def main(address: str) -> None:
    # From its own folder, so that the stubs are no part of a package named centrecut, as the Python client is.
    sys.path.append(str(Path(__file__).parents[2] / "proto/centrecut/v1"))
    messages, services = grpc.protos_and_services("cluster.proto")
    coordinator = services.CoordinatorStub(grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]))
    token = [("authorization", f"Bearer {os.environ['CENTRECUT_TOKEN']}")]

    blob = pack(example())
    chunks = (messages.Chunk(data=blob[at : at + CHUNK_BYTES]) for at in range(0, len(blob), CHUNK_BYTES))
    digest = coordinator.Upload(chunks, metadata=token).sha256
    job = secrets.token_hex(6)
    request = messages.SubmitRequest(id=job, name="example", program=digest, options=messages.SolveOptions(gap=1e-7))
    coordinator.Submit(request, metadata=token)
    *_, last = coordinator.Watch(messages.WatchRequest(id=job), metadata=token)
    if last.job.state == "failed":
        sys.exit(last.job.failure.message)
    parts = coordinator.ReadJobFile(messages.JobFileRequest(id=job, file="outcome"), metadata=token)
    print(json.dumps({"id": job, **unpack(b"".join(part.data for part in parts))["outcome"]}))


if __name__ == "__main__":
    main(sys.argv[1])
