-- How often each recomputed indicator matches the one that SNIS published.
-- Reads `pairs`, with one row per published value: indicator, recomputed, published, last_year_known,
-- partial_coverage, tolerance_pct, and whether SNIS `truncated` that year's figures.

WITH rounding AS (
    -- SNIS prints two decimals, but one or none for some indicators in some years. By chance, one
    -- value in ten would end in 0; where most do, the last digit was dropped. Rows built from local
    -- providers come from another file than the rest, which may print other digits.
    SELECT
        indicator,
        partial_coverage,
        CASE
            WHEN count(*) < 10 THEN 2
            WHEN avg((published = round(published, 0))::INT) > 0.5 THEN 0
            WHEN avg((published = round(published, 1))::INT) > 0.5 THEN 1
            ELSE 2
        END AS decimals
    FROM (SELECT DISTINCT indicator, partial_coverage, published FROM pairs)
    GROUP BY indicator, partial_coverage
),
judged AS (
    SELECT
        *,
        CASE WHEN published = round(published, decimals) THEN pow(10, -decimals) ELSE 0.01 END AS last_digit,
        abs(recomputed - published) <= greatest(last_digit / 2 + 1e-9, tolerance_pct / 100 * abs(published))
            -- SNIS shortens a value that it has already rounded: 14.247 becomes 14.25, then 14.3.
            OR abs(round(recomputed, 2) - published) <= last_digit / 2 + 1e-9
            OR (truncated AND abs(trunc(recomputed / last_digit) * last_digit - published) < 1e-9) AS agrees
    FROM pairs
    JOIN rounding USING (indicator, partial_coverage)
)
SELECT
    indicator,
    count(*) AS published_rows,
    count(recomputed) AS compared_rows,
    count(*) FILTER (agrees) AS agreeing_rows,
    count(*) FILTER (NOT agrees AND NOT last_year_known) AS differing_without_last_year_rows,
    100 * agreeing_rows / nullif(compared_rows, 0) AS agreement_pct,
    max(decimals) AS published_decimals
FROM judged
GROUP BY indicator
ORDER BY indicator
