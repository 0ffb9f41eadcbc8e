"""Published tables in Arrow form. Pandas would cost more than all the rest of the build."""

from collections.abc import Sequence

import pyarrow as pa

from cavalete.store.files import read_checked
from cavalete.store.parquet import decode
from cavalete.store.releases import Release


def read(release: Release, table: str, columns: Sequence[str] | None = None) -> pa.Table:
    """One table of a release with those of `columns` that it has."""
    name = f"{table}.parquet"
    content = read_checked(release.folder / name, release.manifest["outputs"][name])
    return decode(content, columns)
