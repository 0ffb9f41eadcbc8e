-- The building blocks of formulas.sql for a territory: a ratio of sums, never a mean of ratios.

-- Each member counts in its state, in its region and in the country.
CREATE OR REPLACE VIEW gross_fields AS
SELECT * FROM (SELECT * REPLACE (unnest([state, region, country]) AS code) FROM members) WHERE code IS NOT NULL;

CREATE OR REPLACE VIEW fields AS SELECT * FROM gross_fields;

CREATE OR REPLACE MACRO where_known(other, term) AS CASE WHEN other IS NOT NULL THEN term END;

-- Both sums run over the members that report both terms, so a gap moves neither.
CREATE OR REPLACE MACRO ratio(numerator, denominator) AS
    sum(where_known(denominator, numerator)) / nullif(sum(where_known(numerator, denominator)), 0);

-- Sewer service against a base of water service: a member with no sewers stays in the denominator.
CREATE OR REPLACE MACRO coverage(numerator, denominator) AS
    sum(where_known(denominator, numerator)) / nullif(sum(denominator), 0);

CREATE OR REPLACE MACRO total(quantity) AS sum(quantity);
