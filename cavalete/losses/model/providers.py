"""Whose savings a municipality's are, where several providers serve it."""

import pandas as pd

# The last two digits of a local provider's code.
LOCAL_ENDINGS = (11, 39)


def main_water_provider(municipalities: pd.DataFrame, providers: pd.DataFrame) -> pd.DataFrame:
    """The `provider_code` and `acronym` of the provider with most water connections in each municipality.

    `municipalities` holds `providers` and AG002, and `providers` one row of `acronym` and AG002 by code.
    A local provider's connections are all in its town. What they leave belongs to the others that
    supply water, and of those a regional company goes first.
    """
    listed = municipalities["providers"].astype("str").str.split(";").explode()
    codes = pd.to_numeric(listed, errors="coerce").dropna().astype("int64")
    own = codes.map(providers["AG002"].astype(float).fillna(0))
    local = (codes % 100).between(*LOCAL_ENDINGS)
    counted = own.where(local | (own == 0))
    left = municipalities["AG002"].astype(float).fillna(0) - counted.groupby(level=0).sum()
    candidates = pd.DataFrame(
        {"connections": counted.fillna(left), "local": local, "code": codes}, index=codes.index
    ).sort_values(["connections", "local", "code"], ascending=[False, True, True])
    main = (
        candidates.loc[~candidates.index.duplicated(), "code"].reindex(municipalities.index).astype("Int64")
    )
    alone = ~municipalities["providers"].astype("str").str.contains(";", na=False)
    acronym = (
        main.map(providers["acronym"]).astype("str").fillna(municipalities["acronym"].astype("str")[alone])
    )
    return pd.DataFrame({"provider_code": main, "acronym": acronym})
