"""The example lake as a zip."""

import io
import tempfile
import zipfile
from functools import cache
from pathlib import Path


@cache
def example_zip(scratch: Path) -> tuple[str, bytes]:
    """Its name and its content."""
    from lhfa_core.example.example_lake import NAME, write_example  # loads the physics

    content = io.BytesIO()
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        write_example(Path(folder))
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for path in sorted(filter(Path.is_file, Path(folder).iterdir())):
                archive.write(path, path.name)
    return f"{NAME}.zip", content.getvalue()
