"""Where the workflow and the default settings are: inside the wheel, or in the checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
ROOT = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
RELEASED = PACKAGE / "released"


def config_file(name: str) -> Path:
    """The working folder's copy of a file in config/, or else the default."""
    local = Path("config", name)
    return local if local.exists() else ROOT / local
