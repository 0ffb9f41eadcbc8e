"""A table is the same whether a step gets it from memory or from its file."""

import numpy as np
import pandas as pd
import pyarrow as pa
from hypothesis import given
from hypothesis import strategies as st

from cavalete.arrow import to_arrow
from cavalete.documents.text import Text
from cavalete.schema import Column, Table
from cavalete.store.conform import conform
from cavalete.store.parquet import decode, to_parquet

KINDS = {
    "float64": st.floats(),
    "Float64": st.none() | st.floats(allow_nan=False),
    "int8": st.integers(-9, 9),
    "Int64": st.none() | st.integers(-9, 9),
    "bool": st.booleans(),
    "boolean": st.none() | st.booleans(),
    "str": st.none() | st.text("aé;", max_size=2),
    "object": st.none() | st.text("aé;", max_size=2),
    "category": st.none() | st.sampled_from("ab"),
}


@st.composite
def frames(draw):
    rows, kinds = draw(st.integers(0, 10)), draw(st.lists(st.sampled_from(list(KINDS)), max_size=5))
    columns = {
        f"c{number}": pd.Series(draw(st.lists(KINDS[kind], min_size=rows, max_size=rows)), dtype=kind)
        for number, kind in enumerate(kinds)
    }
    return pd.DataFrame({"municipality_code": np.arange(rows, dtype=float)[::-1], **columns})


@given(frames())
def test_it_converts_as_arrow_itself_does(frame):
    frame = pd.concat([frame.add_suffix(f"_{copy}") for copy in range(20)], axis=1)  # wide, from 3 columns on
    assert to_arrow(frame).equals(pa.Table.from_pandas(frame, preserve_index=False))


@given(frames())
def test_a_conformed_table_comes_back_from_parquet_unchanged(frame):
    words = Text.given("t")
    declared = Table("t", words, words, ("municipality_code",), tuple(Column(name, words) for name in frame))
    table = conform(frame, declared, 2020)
    assert table["municipality_code"].to_pylist() == list(range(len(frame)))
    assert decode(to_parquet(table)).equals(table)
