"""The partitions of every yearly asset."""

import dagster as dg

from cavalete.pipelines.graph import FIRST_YEAR

# It runs to the current year, so a new reference year needs no change here.
YEARS = dg.TimeWindowPartitionsDefinition(
    start=str(FIRST_YEAR), fmt="%Y", cron_schedule="0 0 1 1 *", end_offset=1
)
