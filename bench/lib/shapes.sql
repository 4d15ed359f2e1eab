-- Generated inputs. Each function seeds itself, so a size and a shape always give the same data.

-- meander, walk, spiral, circle, zigzag and straight have one clear optimum; on u and scatter
-- a quarter of all vertices have a shortcut that is as good, or nearly.
CREATE FUNCTION make_line(shape text, points int, seed float8 DEFAULT 0.1) RETURNS geometry
LANGUAGE plpgsql AS $$
DECLARE
    xs float8[];
    ys float8[];
    x float8 := 0;
    y float8 := 0;
    bearing float8 := 0;
    stride float8;
    share float8;
BEGIN
    PERFORM setseed(seed);
    FOR i IN 1 .. points LOOP
        share := (i - 1)::float8 / (points - 1);
        IF shape = 'meander' THEN
            bearing := bearing + (random() - 0.5) / 20;
            stride := (0.5 + random()) * 30 / points;
            x := x + stride * cos(bearing);
            y := y + stride * sin(bearing);
        ELSIF shape = 'walk' THEN
            x := x + (random() - 0.5) / sqrt(points);
            y := y + (random() - 0.5) / sqrt(points);
        ELSIF shape IN ('spiral', 'circle') THEN
            bearing := share * CASE shape WHEN 'spiral' THEN 60 ELSE 6.28 END;
            stride := CASE shape WHEN 'spiral' THEN share ELSE 1 END;
            x := stride * cos(bearing);
            y := stride * sin(bearing);
        ELSIF shape IN ('zigzag', 'straight') THEN
            x := share;
            y := CASE WHEN shape = 'straight' THEN 2 * share WHEN i % 2 = 0 THEN 1::float8 / points ELSE 0 END;
        ELSIF shape = 'u' THEN
            x := CASE WHEN share < 0.45 THEN share WHEN share < 0.55 THEN 0.45 ELSE 1 - share END;
            y := CASE WHEN share < 0.45 THEN 0 WHEN share < 0.55 THEN share - 0.45 ELSE 0.1 END;
        ELSE
            x := random();
            y := random();
        END IF;
        xs[i] := x;
        ys[i] := y;
    END LOOP;
    RETURN (SELECT ST_MakeLine(ST_Point(px, py)) FROM unnest(xs, ys) p (px, py));
END $$;

-- A table of edges in random order, with scattered ids. A river grows on from its last vertex,
-- but once in a hundred from one of the 300 before. A comb has a tooth at each vertex of its back.
CREATE PROCEDURE make_tree(name text, shape text, edges int) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM setseed(0.2);
    EXECUTE format('CREATE TABLE %I AS SELECT * FROM grow(%L, %s) ORDER BY random()', name, shape, edges);
    EXECUTE format('ANALYZE %I', name);
END $$;

CREATE FUNCTION grow(shape text, edges int) RETURNS TABLE (id bigint, source bigint, target bigint, geom geometry)
LANGUAGE plpgsql AS $$
DECLARE
    -- The last 512 vertices.
    x float8[] := array_fill(0, '{512}', '{0}');
    y float8[] := x;
    bearing float8[] := x;
    tooth boolean;
    up int;
    here int;
BEGIN
    FOR i IN 1 .. edges LOOP
        tooth := shape = 'comb' AND i % 2 = 1;
        source := greatest(0, i - 1 - CASE WHEN shape = 'comb' THEN 1 - i % 2
                                           WHEN random() < 0.01 THEN floor(300 * random()) ELSE 0 END);
        up := source % 512;
        here := i % 512;
        bearing[here] := bearing[up] + (random() - 0.5) * CASE WHEN tooth THEN 6 ELSE 0.1 END;
        x[here] := x[up] + (0.5 + random()) * cos(bearing[here]);
        y[here] := y[up] + (0.5 + random()) * sin(bearing[here]);
        id := i;
        source := scattered(source);
        target := scattered(i);
        geom := ST_MakeLine(ST_Point(x[up], y[up]), ST_Point(x[here], y[here]));
        RETURN NEXT;
    END LOOP;
END $$;

CREATE FUNCTION scattered(vertex bigint) RETURNS bigint IMMUTABLE RETURN vertex * 2654435761 % 4294967296;

-- A table of streets between jittered crossings, a third of them missing, in random order.
-- square has all crossings, bay has water most of the way across, and ring lies around a lake.
CREATE PROCEDURE make_roads(name text, shape text, side int) LANGUAGE plpgsql AS $$
BEGIN
    PERFORM setseed(0.3);
    CREATE TEMP TABLE crossing ON COMMIT DROP AS
    SELECT n, ST_Point(n / side + 0.6 * random(), n % side + 0.6 * random()) AS p
    FROM generate_series(0, side * side - 1) n,
         LATERAL (SELECT n / side / side::float8 - 0.5, n % side / side::float8 - 0.5) centred (x, y)
    WHERE NOT (shape = 'bay' AND x >= -0.2 AND abs(y) <= 0.08)
      AND NOT (shape = 'ring' AND x ^ 2 + y ^ 2 NOT BETWEEN 0.09 AND 0.25);
    EXECUTE format($q$
        CREATE TABLE %I AS
        WITH street AS MATERIALIZED (
            SELECT a.n AS source, b.n AS target, ST_MakeLine(a.p, b.p) AS geom
            FROM crossing a, unnest(ARRAY[nullif(1, (a.n %% $1 = $1 - 1)::int), $1]) step, crossing b WHERE b.n = a.n + step)
        SELECT row_number() OVER () AS id, source::bigint, target::bigint, ST_Length(geom) * (1 + random() / 5) AS cost, geom
        FROM street WHERE random() < 0.67 ORDER BY random()$q$, name) USING side;
    EXECUTE format('ANALYZE %I', name);
END $$;

-- A table of the segments of a line, and one more that closes it.
CREATE PROCEDURE make_loop(name text, line geometry) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('CREATE TABLE %I AS SELECT path[1] AS source, path[1] %% ST_NPoints($1) + 1 AS target, geom
                    FROM ST_DumpSegments(ST_AddPoint($1, ST_StartPoint($1)))', name) USING line;
END $$;

-- A table of lanes along a closed line around the origin, with rungs at every so many points.
-- All but the first go only a share of the way round.
CREATE PROCEDURE make_lanes(name text, line geometry, lanes int, rungs int, share float8) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($q$
        CREATE TABLE %I AS
        WITH piece AS (
            SELECT lane, path[1] AS i, geom, 1 + lane / 1000.0 AS own, 1 + (lane - 1) / 1000.0 AS inside
            FROM ST_DumpSegments(ST_AddPoint($1, ST_StartPoint($1))), generate_series(0, $2 - 1) lane
            WHERE lane = 0 OR path[1] <= $4 * ST_NPoints($1))
        SELECT ST_Scale(geom, own, own) AS geom FROM piece
        UNION ALL
        SELECT ST_MakeLine(ST_Scale(p, inside, inside), ST_Scale(p, own, own))
        FROM piece, ST_StartPoint(geom) p WHERE lane > 0 AND i %% $3 = 0 $q$, name) USING line, lanes, rungs, share;
END $$;

-- The largest component of a bay, with crossings 100 m apart, and the tables that a plan asks for:
-- the streets with a tenth one-way, 500 zones, a clinic for 880 vertices, and a house beside most streets.
CREATE PROCEDURE make_city(name text, side int) LANGUAGE plpgsql AS $$
BEGIN
    CALL make_roads('all_streets', 'bay', side);
    CREATE TEMP TABLE kept ON COMMIT DROP AS SELECT vertex FROM doap_vertices('all_streets') WHERE component = 1;
    EXECUTE format($q$
        CREATE TABLE %1$s AS SELECT id, source, target, 100 * ST_Length(geom) AS cost, ST_Scale(geom, 100, 100) AS geom
        FROM all_streets JOIN kept ON vertex = source ORDER BY id;
        CREATE TABLE %1$s_one_way AS SELECT *, CASE WHEN id %% 10 = 0 THEN -1 ELSE cost END AS reverse_cost FROM %1$s;
        CREATE TABLE %1$s_zones AS SELECT * FROM kept ORDER BY random() LIMIT 500;
        CREATE TABLE %1$s_clinics AS SELECT * FROM kept WHERE random() < 1 / 880.0;
        CREATE TABLE %1$s_buildings AS
        SELECT ST_Expand(ST_Translate(ST_Centroid(geom), 25 * cos(turn), -25 * sin(turn)), 8) AS geom
        FROM %1$s, ST_Azimuth(ST_StartPoint(geom), ST_EndPoint(geom)) turn WHERE id %% 3 > 0 $q$, name);
    DROP TABLE all_streets;
END $$;

-- A dense town of 60 m blocks. Its homes crowd into about a seventh of it, and each is a building to keep clear of.
-- As on a real map, streets there have sidewalks that join them at one end, and some stop short of their junctions.
-- With a side of 145 it has about the streets, homes and schools of Las Palmas. A larger one has more such centres.
CREATE PROCEDURE make_dense_town(name text, side int) LANGUAGE plpgsql AS $$
BEGIN
    CALL make_roads('all_streets', 'square', side);
    CREATE TEMP TABLE street ON COMMIT DROP AS
    SELECT id, source, target, line, cos(turn) AS x, -sin(turn) AS y, random() AS luck,
           abs(sin(ST_X(start) / 2770) * sin(ST_Y(start) / 2770)) > 0.77 AS crowded
    FROM all_streets, ST_Scale(geom, 60, 60) line, ST_StartPoint(line) start, ST_Azimuth(start, ST_EndPoint(line)) turn
    ORDER BY id;
    EXECUTE format($q$
        CREATE TABLE %1$s AS SELECT row_number() OVER () AS id, source, target, ST_Length(geom) AS cost, geom FROM (
            SELECT source, target, line FROM street WHERE luck >= 0.1
            UNION ALL SELECT source, -id, ST_LineSubstring(line, 0, 1 - 1.5 * luck) FROM street WHERE luck < 0.1
            UNION ALL SELECT source, -id, ST_MakeLine(ST_StartPoint(line),
                                                      ST_Translate(ST_LineSubstring(line, 0.1, 0.9), -6 * x, -6 * y))
                      FROM street WHERE crowded AND luck >= 0.1) ways (source, target, geom);
        CREATE TABLE %1$s_homes AS
        SELECT source, ST_Translate(ST_LineInterpolatePoint(line, along), 14 * x, 14 * y) AS geom
        FROM street, unnest('{0.1, 0.3, 0.5, 0.7, 0.9}'::float8[]) along
        WHERE random() < CASE WHEN crowded THEN 0.9 ELSE 0.02 END;
        CREATE TABLE %1$s_buildings AS SELECT ST_Expand(geom, 4) AS geom FROM %1$s_homes;
        CREATE TABLE %1$s_schools AS SELECT geom FROM %1$s_homes WHERE random() < 1 / 132.0 $q$, name);
    DROP TABLE all_streets;
END $$;
