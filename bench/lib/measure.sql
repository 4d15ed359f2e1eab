-- The least milliseconds that each statement takes, over rounds in which they take turns.
CREATE FUNCTION race(rounds int, VARIADIC statements text[]) RETURNS float8[] LANGUAGE plpgsql AS $$
DECLARE
    best float8[];
    started timestamptz;
BEGIN
    FOR round IN 1 .. rounds LOOP
        FOR i IN 1 .. cardinality(statements) LOOP
            started := clock_timestamp();
            EXECUTE statements[i];
            best[i] := least(best[i], 1000 * extract(epoch FROM clock_timestamp() - started));
        END LOOP;
    END LOOP;
    RETURN best;
END $$;

-- Three significant digits.
CREATE FUNCTION short(x float8) RETURNS float8 RETURN to_char(x, '9.99EEEE')::float8;

CREATE FUNCTION verdict(measured float8, at_most float8, goal float8) RETURNS text
RETURN CASE WHEN measured <= goal THEN 'goal met' WHEN measured <= at_most THEN 'within limit'
            WHEN at_most IS NOT NULL THEN 'MISSED' END;

-- A row of a table of ratios.
CREATE FUNCTION compare(rounds int, baseline text, statement text, at_most float8, goal float8,
                        OUT "baseline ms" float8, OUT "doap ms" float8, OUT ratio float8,
                        OUT "at most" float8, OUT "goal" float8, OUT verdict text)
LANGUAGE sql AS $$
    SELECT short(ms[1]), short(ms[2]), short(ms[2] / ms[1]), $4, $5, verdict(ms[2] / ms[1], $4, $5)
    FROM race(rounds, baseline, statement) ms
$$;

-- In a new session: by how many bytes a statement raises the peak that reading its input has set.
CREATE FUNCTION peak_above(baseline text, statement text) RETURNS float8 LANGUAGE plpgsql AS $$
DECLARE
    peak text := $q$ SELECT 1024 * substring(pg_read_file('/proc/self/status') FROM 'VmHWM:\s*(\d+)')::float8 $q$;
    before float8;
    after float8;
BEGIN
    PERFORM doap_path('LINESTRING(0 0, 1 1)');
    EXECUTE baseline;
    EXECUTE peak INTO before;
    EXECUTE statement;
    EXECUTE peak INTO after;
    RETURN after - before;
END $$;
