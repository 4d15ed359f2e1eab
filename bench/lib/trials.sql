-- Cut short each call in the table trial after its timeout, and show how late each ended at worst.
CREATE PROCEDURE cut_short(statement text, after float8) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE statement;
EXCEPTION WHEN query_canceled THEN
    UPDATE trial SET late = 1000 * extract(epoch FROM clock_timestamp() - statement_timestamp()) - timeout
    WHERE call = statement AND timeout = after;
END $$;

SET doap.progress_interval = 0;
SELECT format('SET statement_timeout = %s', timeout), format('CALL cut_short(%L, %s)', call, timeout), 'RESET statement_timeout'
FROM trial \gexec

SELECT call, short(max(late)) AS worst FROM trial GROUP BY call ORDER BY call;
DROP PROCEDURE cut_short;
