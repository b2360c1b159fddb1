"""Prints the licences of the crates in kmb.exe, from `cargo metadata` on stdin."""

import json
import sys
from pathlib import Path

LICENCE_NAMES = ("LICENSE", "LICENCE", "COPYING", "NOTICE", "UNLICENSE")
MINGW_LICENCE = Path("/usr/share/doc/mingw-w64-common/copyright")


def linked_packages(metadata):
    """All that the root needs to run, which leaves out tests and build scripts."""
    nodes = {node["id"]: node for node in metadata["resolve"]["nodes"]}
    root = metadata["resolve"]["root"]
    linked = set()
    pending = [root]
    while pending:
        for dependency in nodes[pending.pop()]["deps"]:
            is_linked = any(kind["kind"] is None for kind in dependency["dep_kinds"])
            if is_linked and dependency["pkg"] not in linked:
                linked.add(dependency["pkg"])
                pending.append(dependency["pkg"])
    return [package for package in metadata["packages"] if package["id"] in linked]


def main():
    print("kmb.exe holds Rust's standard library (MIT OR Apache-2.0), the MinGW-w64 runtime,")
    print("and code from these crates. Each crate's source is at crates.io.\n")
    users_of_text = {MINGW_LICENCE.read_text(): ["MinGW-w64"]}
    for package in linked_packages(json.load(sys.stdin)):
        print(f"{package['name']} {package['version']}: {package['license']}")
        for path in sorted(Path(package["manifest_path"]).parent.iterdir()):
            if path.is_file() and path.name.upper().startswith(LICENCE_NAMES):
                text = path.read_text(errors="replace").strip()
                users_of_text.setdefault(text, []).append(package["name"])
    for text, users in users_of_text.items():
        print(f"\n{'=' * 80}\n{', '.join(users)}\n\n{text}")


main()
