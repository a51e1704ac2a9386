"""Where things are: a project's folders, and what the package carries."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
SPEC_SUFFIXES = (".yaml", ".yml")


def bundled(folder: str) -> Path:
    """The repository's `specs` or `derivations`: inside an installed wheel, or beside a checkout's source."""
    packed = PACKAGE / "bundled" / folder
    return packed if packed.is_dir() else PACKAGE.parents[1] / folder


def project_of(spec: Path) -> Path:
    """The folder that holds the spec's `specs/`, or else the spec's own folder."""
    folder = spec.absolute().parent
    return folder.parent if folder.name == "specs" else folder


def specs_in(folder: Path) -> list[Path]:
    """Hidden files, such as editors' backups, are passed over."""
    paths = sorted(folder.iterdir(), key=lambda path: path.name)
    return [path for path in paths if path.suffix.lower() in SPEC_SUFFIXES and not path.name.startswith(".")]
