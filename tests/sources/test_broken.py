"""Broken and oversized files are refused, and edited ones are reported."""

import gzip
import io
import re
import zipfile

import pandas as pd
import pytest

from cavalete.errors import InputError, NothingUsableError
from cavalete.sources import limits
from cavalete.sources.reading import read_source
from tests.sources.samples import HEADER, ROWS, TOTAL, as_xlsx, as_zip, export, frame, read


def parquet():
    return pd.DataFrame(ROWS, columns=HEADER).to_parquet()


def refusal(folder, content):
    with pytest.raises(InputError) as caught:
        read(folder, content)
    assert not isinstance(caught.value, NothingUsableError), "a folder's run would skip it"
    assert caught.value.where.startswith("file")
    assert caught.value.remedy
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-16-le", "cp1252"])
def test_an_export_cut_at_any_byte_is_refused_or_reported(folder, encoding):
    whole, line_end = export().encode(encoding), "\n".encode(encoding)
    first_row = export(ROWS[:1]).encode(encoding)
    for size in range(len(whole) - len(line_end)):
        try:
            reading = read(folder, whole[:size])
        except InputError:
            continue
        if size >= len(first_row):  # a single row has no other whose width it could differ from
            assert line_end in whole[size - len(line_end) : size + len(line_end)], (
                f"cut inside a row at {size}"
            )
        assert "is incomplete" in reading.warnings[0].en, size


def test_a_resaved_file_cut_in_its_last_cell_is_reported(folder):
    reading = read(folder, "cod_mun;ano;AG006\n310010;2021;10\n310020;2021;2")
    assert "row 3: has no line end" in reading.warnings[0].en


def test_a_grouped_export_that_stops_between_subtotals_is_reported(folder):
    rows = "cod_mun;ano;AG006\n310010;2021;1\nTOTAL da AMOSTRA MG:;---;1\n350010;2021;2\n"
    assert "the download is incomplete" in read(folder, rows).warnings[0].en
    assert read(folder, f"{rows}TOTAL da AMOSTRA:;---;3\n").warnings == []


BROKEN = {
    "empty": (b"", "is empty"),
    "header only": (export([]), "has a header but no rows"),
    "cut in a row": (export()[:-30], "row 5: the file is cut off inside this row"),
    "cut in a character": (export().encode("utf-16-le")[:-41], "cut off inside a character"),
    "lost separator": (export().replace("987;", "987"), "row 3: has 12 cells where 13"),
    "stray separator": (export().replace("Conceição", "Con;ceição"), "row 3: has 14 cells where 13"),
    "open quote": (export().replace("Conceição", '"Conceição'), "row 3: a quote is opened and not closed"),
    "mixed encodings": (export().encode() + "310030;Poá".encode("cp1252") + b";\n", "decoded near line 6"),
    "zeros": (export().encode()[:500] + bytes(64) + export().encode()[564:], "binary data"),
    "cut xlsx": (as_xlsx(a=[HEADER, *ROWS])[:-200], "damaged, cut off"),
    "cut gzip": (gzip.compress(export().encode())[:-20], "damaged, cut off"),
    "cut parquet": (parquet()[:-20], "damaged or cut off Parquet"),
    "damaged xls": (b"\xd0\xcf\x11\xe0" + bytes(2000), "damaged workbook"),
    "broken member": (as_zip({"a.csv": export(), "b.csv": export()[:-30]}), "file/b.csv, row 5"),
    "undecodable member": (as_zip({"a.csv": export(), "b.csv": b"a\0\0\0b\1\2\3c"}), "file/b.csv"),
    "no valid code": (
        "cod_mun;ano;AG006\n31;2021;1\n",
        "row 2, column `cod_mun`: `31` is not a municipality",
    ),
    "no valid year": ("cod_mun;ano;AG006\n310010;21;1\n", "row 2, column `ano`: `21` is not a year"),
}


@pytest.mark.parametrize("flaw", BROKEN)
def test_a_broken_file_is_refused_with_the_place_and_cause(folder, flaw):
    content, message = BROKEN[flaw]
    assert message in refusal(folder, content)


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_source(path)


def test_a_removed_row_fails_the_checksum_but_the_rest_is_read(folder):
    reading = read(folder, export([*ROWS[1:], TOTAL]))
    assert len(frame(reading)) == 2
    assert "row 4: the total row differs from the sum of the rows in 3 fields" in reading.warnings[0].en
    assert reading.parts[0].meta["checksums"][0] == {
        "field": "AG002",
        "total": 2502221,
        "sum": 2500987,
        "row": 4,
    }


def test_a_row_without_a_code_is_left_out_and_named(folder):
    reading = read(folder, "cod_mun;ano;AG006\n310010;2021;1\n;2021;2\n")
    assert frame(reading)["AG006"].tolist() == [1]
    assert re.search("row 3.*Left out", reading.warnings[0].en)


def test_a_file_over_the_size_limit_is_refused(folder, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 100)
    assert "over the limit of 100 bytes" in refusal(folder, export())


def test_an_archive_that_declares_too_much_is_refused_before_it_is_unpacked(folder):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("a.csv", export())
        archive.infolist()[0].file_size = limits.MAX_UNPACKED_BYTES + 1
    assert "over the limit of 2,147,483,648 bytes when unpacked" in refusal(folder, content.getvalue())


def test_a_sheet_with_one_cell_far_away_is_refused_before_it_is_laid_out(folder):
    far = as_xlsx(a=[HEADER, *ROWS, *[[]] * 1_000_000, [None] * 16_000 + [1]])
    assert "over the limit of" in refusal(folder, far)


def test_too_many_rows_or_columns_are_refused(folder):
    assert "2,000,000 rows" in refusal(folder, "cod_mun;AG006\n" + "1;1\n" * limits.MAX_ROWS)
    assert "5,000 columns" in refusal(folder, "cod_mun;AG006" + ";" * limits.MAX_COLUMNS)


def test_archives_have_limits_on_files_and_depth(folder):
    assert "1,000 files" in refusal(folder, as_zip({f"{number}.csv": "" for number in range(1001)}))
    content = export().encode()
    for _ in range(limits.MAX_NESTING):
        content = as_zip({"a.zip": content})
    assert len(frame(read(folder, content))) == 3
    assert "archives within archives" in refusal(folder, gzip.compress(content))


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_UNPACKED_BYTES", gzip.compress(export().encode())),
        ("MAX_UNPACKED_BYTES", as_xlsx(a=[HEADER, *ROWS])),
        ("MAX_UNPACKED_BYTES", parquet()),
        ("MAX_ROWS", parquet()),
        ("MAX_ROWS", as_xlsx(a=[HEADER, *ROWS])),
        ("MAX_CELLS", export()),
        ("MAX_WORKBOOK_CELLS", as_xlsx(a=[HEADER, *ROWS])),
    ],
    ids=["gzip", "xlsx size", "parquet size", "parquet rows", "xlsx rows", "cells", "xlsx cells"],
)
def test_each_format_keeps_to_the_limits(folder, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 2)
    assert "over the limit of 2 " in refusal(folder, content)
