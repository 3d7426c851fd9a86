"""Writing files whole or not at all."""

from __future__ import annotations

import gzip
import os
from collections.abc import Mapping
from pathlib import Path

from .._model.errors import InputError


def check_writable(path: Path) -> None:
    """So that a long run does not end on a mistyped folder."""
    if path.is_dir() or not path.parent.is_dir():
        reason = "it is a folder" if path.is_dir() else f"there is no folder {path.parent}"
        raise InputError(f"cannot write {path}: {reason}")


def write_whole(contents: Mapping[Path, str]) -> None:
    """Each file is written beside its place, and all are moved there once all are complete."""
    drafts: dict[Path, Path] = {}
    path = None
    try:
        for path, text in contents.items():
            data = gzip.compress(text.encode()) if path.suffix == ".gz" else text.encode()
            if path.exists() and not path.is_file():  # a pipe or a terminal cannot be replaced
                path.write_bytes(data)
                continue
            target = path.resolve()
            drafts[target] = target.with_name(f".{target.name}.{os.getpid()}.part")
            with drafts[target].open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
