"""Top-level project files that the wheel carries along."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def bundled(name: str) -> Path:
    """The path of `scenarios` or `.streamlit/config.toml`, in an installed package or in a checkout."""
    installed = _PACKAGE / "bundled" / name
    return installed if installed.exists() else _PACKAGE.parent / name
