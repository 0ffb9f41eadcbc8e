-- SNIS's water and sewer indicators, one a line, from the view `fields`.
--
-- `ratio`, `coverage` and `total` are defined in per_row.sql for a provider or a municipality and in
-- from_sums.sql for a territory, so each formula is written once. X_mean is SNIS's X*.
-- Volumes are in 1,000 m³, energy in 1,000 kWh, FN money in R$ and networks in km.

-- A term that most systems do not have (imports, exports, service volume) is left blank when there is none.
CREATE OR REPLACE MACRO if_any(term) AS coalesce(term, 0);
-- Water plus sewer, where a provider may offer only one.
CREATE OR REPLACE MACRO plus(water, sewer) AS coalesce(water + sewer, water, sewer);
-- Own staff, plus the staff that spending on contractors would pay at the same cost per head.
CREATE OR REPLACE MACRO equivalent_staff(staff, payroll, contractors) AS
    staff + if_any(contractors) * staff / nullif(payroll, 0);
-- SNIS holds these shares between 0 and 100%, though rain in the sewers or an old census can take them past it.
CREATE OR REPLACE MACRO bounded(share) AS
    CASE WHEN NOT bound_shares() THEN share WHEN share < 0 THEN 0 WHEN share > 100 THEN 100 ELSE share END;

SELECT
    code,

    -- Water
    ratio(AG003_mean, AG002_mean) AS IN001,
    100 * ratio(AG004_mean, AG002_mean) AS IN009,
    100 * ratio(AG008, AG006 + if_any(AG018) - if_any(AG019) - if_any(AG024)) AS IN010,
    bounded(100 * ratio(AG012 - if_any(AG019), AG006 + if_any(AG018) - if_any(AG019))) AS IN011,
    100 * ratio(AG006 + if_any(AG018) - if_any(AG024) - AG011, AG006 + if_any(AG018) - if_any(AG024)) AS IN013,
    1000 / 12 * ratio(AG008, AG014_mean) AS IN014,
    1000 / 12 * ratio(AG011 - if_any(AG019), AG003_mean) AS IN017,
    1000 * ratio(AG005_mean, AG021_mean) AS IN020,
    1e6 / 365 * ratio(AG010 - if_any(AG019), AG001_mean) AS IN022,
    bounded(100 * ratio(AG026, coalesce(G06A, POP_URB))) AS IN023,
    1000 / 12 * ratio(AG006 + if_any(AG018) - if_any(AG019), AG003_mean) AS IN025,
    100 * ratio(AG011, AG006 + if_any(AG018) - if_any(AG024)) AS IN028,
    100 * ratio(AG013_mean, AG003_mean) AS IN043,
    100 * ratio(AG008, AG010 - if_any(AG019)) AS IN044,
    100 * ratio(AG006 + if_any(AG018) - if_any(AG024) - AG010, AG006 + if_any(AG018) - if_any(AG024)) AS IN049,
    1000 / 365 * ratio(AG006 + if_any(AG018) - if_any(AG024) - AG010, AG005_mean) AS IN050,
    1e6 / 365 * ratio(AG006 + if_any(AG018) - if_any(AG024) - AG010, AG002_mean) AS IN051,
    100 * ratio(AG010, AG006 + if_any(AG018) - if_any(AG024)) AS IN052,
    1000 / 12 * ratio(AG010 - if_any(AG019), AG003_mean) AS IN053,
    bounded(100 * ratio(AG001, coalesce(G12A, POP_TOT))) AS IN055,
    100 * ratio(AG027, AG006 + if_any(AG018)) AS IN057,
    ratio(AG028, AG006 + if_any(AG018)) AS IN058,

    -- Sewer
    bounded(100 * coverage(ES005, AG010 - if_any(AG019))) AS IN015,
    bounded(100 * ratio(ES006 + if_any(ES014) + if_any(ES015), ES005 + if_any(ES013))) AS IN016,
    1000 * ratio(ES004_mean, ES009_mean) AS IN021,
    bounded(100 * coverage(ES026, coalesce(G06A, POP_URB))) AS IN024,
    bounded(100 * coverage(ES006 + if_any(ES015), AG010 - if_any(AG019))) AS IN046,
    bounded(100 * ratio(ES026, coalesce(G06B, POP_URB))) AS IN047,
    bounded(100 * coverage(ES001, coalesce(G12A, POP_TOT))) AS IN056,
    ratio(ES028, ES005) AS IN059,

    -- Finance and staff
    ratio(plus(AG003_mean, ES003_mean), FN026_mean) AS IN002,
    ratio(FN017, 1000 * plus(AG011, ES007)) AS IN003,
    ratio(FN001, 1000 * plus(AG011, ES007)) AS IN004,
    ratio(FN002, 1000 * (AG011 - if_any(AG017) - if_any(AG019))) AS IN005,
    ratio(FN003, 1000 * (ES007 - if_any(ES013))) AS IN006,
    100 * ratio(plus(FN010, FN014), FN017) AS IN007,
    ratio(FN010, FN026_mean) AS IN008,
    100 * ratio(FN001, FN017) AS IN012,
    total(equivalent_staff(FN026_mean, FN010, FN014)) AS IN018,
    ratio(plus(AG003_mean, ES003_mean), equivalent_staff(FN026_mean, FN010, FN014)) AS IN019,
    ratio(FN015, 1000 * plus(AG011, ES007)) AS IN026,
    ratio(FN015, plus(AG003_mean, ES003_mean)) AS IN027,
    100 * ratio(FN005 - FN006, FN005) AS IN029,
    100 * ratio(FN015, FN001) AS IN030,
    100 * ratio(FN010, FN001) AS IN031,
    100 * ratio(plus(FN010, FN014), FN001) AS IN032,
    100 * ratio(plus(FN016, FN034), FN001) AS IN033,
    100 * ratio(FN027, FN001) AS IN034,
    100 * ratio(FN010, FN015) AS IN035,
    100 * ratio(plus(FN010, FN014), FN015) AS IN036,
    100 * ratio(FN013, FN015) AS IN037,
    100 * ratio(FN011, FN015) AS IN038,
    100 * ratio(FN027, FN015) AS IN039,
    100 * ratio(FN002 + if_any(FN007), FN005) AS IN040,
    100 * coverage(FN003 + if_any(FN038), FN005) AS IN041,
    100 * ratio(FN005 - FN001, FN005) AS IN042,
    1000 * ratio(FN026_mean, AG002_mean) AS IN045,
    1000 * ratio(FN026_mean, plus(AG002_mean, ES002_mean)) AS IN048,
    360 * ratio(FN008, FN005) AS IN054,
    ratio(FN013, 1000 * plus(AG028, ES028)) AS IN060,
    100 * ratio(FN006, FN015 + if_any(FN034) + if_any(FN016) + if_any(FN022)) AS IN101,
    ratio(plus(AG002_mean, ES002_mean), equivalent_staff(FN026_mean, FN010, FN014)) AS IN102,

    -- Balance sheet
    ratio(BL001, BL005) AS IN061,
    ratio(BL001 + if_any(BL010), BL005 + if_any(BL003)) AS IN062,
    ratio(BL005 + if_any(BL003) + if_any(BL008), BL002) AS IN063,
    100 * ratio(BL009, BL007) AS IN064,
    100 * ratio(BL004, BL007) AS IN065,
    100 * ratio(BL004, BL006 - BL004) AS IN066,
    100 * ratio(BL005, BL005 + if_any(BL003)) AS IN067,
    100 * ratio(BL012, BL007) AS IN068,
    100 * ratio(BL011, BL007) AS IN069,

    -- Quality of service
    ratio(QD004, QD002) AS IN071,
    ratio(QD003, QD002) AS IN072,
    ratio(QD015, QD021) AS IN073,
    ratio(QD022, QD021) AS IN074,
    100 * ratio(QD007, QD006) AS IN075,
    100 * ratio(QD009, QD008) AS IN076,
    ratio(QD012, QD011) AS IN077,
    100 * ratio(QD006, QD020) AS IN079,
    100 * ratio(QD008, QD019) AS IN080,
    ratio(QD011, ES004) AS IN082,
    ratio(QD025, QD024) AS IN083,
    100 * ratio(QD027, QD026) AS IN084,
    100 * ratio(QD026, QD028) AS IN085
FROM fields
