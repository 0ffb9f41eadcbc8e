import re

from cavalete.publish import dictionary
from cavalete.store.reading import Published


def test_it_explains_every_column_that_a_release_holds(demo_home):
    sections = dict(re.findall(r"^## (\w+)\n(.*?)(?=^## |\Z)", dictionary.markdown(), re.M | re.S))
    release = Published(demo_home).releases[2022]
    for table in release.manifest["tables"]:
        with (release.folder / f"{table}.csv").open(encoding="utf-8") as file:
            _year, *columns = file.readline().strip().split(",")
        for name in columns:
            code = re.sub("_(last|mean|grade|certified)$", "", name)
            assert f"| `{name}` |" in sections[table] or f"| `{code}` |" in sections["Fields"], (table, name)
