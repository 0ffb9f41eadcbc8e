-- Water and sewage moved inside a territory count once: they are neither imported nor exported there.
-- Replaces the view `fields` of from_sums.sql. `listed_exports` has, where SINISA lists destinations, what
-- each territory's exports add up to: those `staying` in it and those `leaving` it.

-- The most that members can have passed to one another. None passes anything to itself.
CREATE OR REPLACE MACRO passed(sent, received) AS least(
    sum(if_any(sent)),
    sum(if_any(received)),
    sum(if_any(sent) + if_any(received)) - max(if_any(sent) + if_any(received))
);

CREATE TABLE moved AS
WITH sums AS (
    SELECT
        code,
        if_any(sum(AG018)) AS imported,
        if_any(sum(AG019)) AS exported,
        passed(AG019, AG018) AS matched,
        passed(ES012, ES013) AS sewage,
        passed(ES015, ES014) AS treated,
        sum(ES013) AS sewage_imported,
        sum(ES014) AS treated_for_others
    FROM gross_fields
    GROUP BY code
)
SELECT
    sums.*,
    -- Without a list, what is both exported and imported has stayed. With one, so has what was sent to
    -- a town of the territory and never arrived, which is a loss on the way.
    if(matched > 0, greatest(matched, least(if_any(staying), exported - if_any(leaving))), 0) AS water
FROM sums
LEFT JOIN listed_exports USING (code);

CREATE OR REPLACE MACRO part(quantity, whole) AS if_any(quantity / nullif(whole, 0));

-- A seller's supply falls by what it sold inside, and the buyers bear the loss on the way. So each
-- member's own loss stays in its row, and a ratio that must skip a member remains right.
CREATE OR REPLACE VIEW fields AS
SELECT * REPLACE (
    if_any(AG018) * (1 + part(greatest(water - imported, 0), imported)) - sold AS AG018,
    AG019 - sold AS AG019,
    AG010 - sold AS AG010,
    -- Some bill what they export and some do not: billing is near consumption with exports, or without.
    CASE WHEN AG011 > AG010 - AG019 / 2 THEN greatest(AG011 - sold, 0) ELSE AG011 END AS AG011,
    ES013 * (1 - part(sewage, sewage_imported)) AS ES013,
    ES014 * (1 - part(treated, treated_for_others)) AS ES014
)
FROM (SELECT *, if_any(AG019) * part(water, exported) AS sold FROM gross_fields JOIN moved USING (code));
