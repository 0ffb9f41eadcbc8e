-- The territories in `fields`, how many of their members have each service, and their balance of water.

WITH balance AS (
    SELECT *, AG006 + if_any(AG018) - if_any(AG024) AS supply FROM fields
)
SELECT
    code AS territory,
    any_value(CASE code WHEN state THEN 'state' WHEN region THEN 'region' ELSE 'country' END) AS level,
    count(*) FILTER (AG001 > 0) AS water_rows,
    count(*) FILTER (ES001 > 0) AS sewer_rows,
    count(*) FILTER (partial_coverage) AS partial_coverage_rows,
    sum(where_known(AG010, supply)) AS supply_1000m3_year,
    sum(supply - AG010) AS losses_1000m3_year,
    any_value(water) AS water_moved_within_1000m3_year,
    any_value(sewage) AS sewage_moved_within_1000m3_year
FROM balance
GROUP BY code
ORDER BY code
