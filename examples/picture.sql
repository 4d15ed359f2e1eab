-- Draws lines, water and report as SVG, before and after side by side. Takes the variable title.

-- Longitude and latitude are drawn as seen from above the worst trip, which also suits 180 degrees.
CREATE TEMP TABLE projection AS
SELECT CASE WHEN geodetic THEN format('+proj=aeqd +lon_0=%s +lat_0=%s +datum=WGS84', ST_X(eye), ST_Y(eye)) END AS definition
FROM job, report, LATERAL (SELECT ST_PointN(worst_trip, (ST_NPoints(worst_trip) + 1) / 2)) e (eye) WHERE seq = 0;

CREATE FUNCTION pg_temp.flat(g geometry) RETURNS geometry
RETURN (SELECT ST_SetSRID(ST_Force2D(CASE WHEN definition IS NULL THEN g ELSE ST_Transform(g, definition) END), 0) FROM projection);

-- Each panel is 560 wide and as high as the lines near the worst trips need.
CREATE TEMP TABLE frame AS
WITH trip AS (SELECT ST_Collect(pg_temp.flat(g)) AS geom FROM report, unnest(ARRAY[worst_trip, geom]) g),
near AS (SELECT ST_Expand(geom, 0.3 * greatest(ST_XMax(geom) - ST_XMin(geom), ST_YMax(geom) - ST_YMin(geom))) AS geom FROM trip),
whole AS (SELECT ST_Extent(pg_temp.flat(geom)) AS box FROM lines),
box AS (SELECT greatest(ST_XMin(box), ST_XMin(geom)) AS west, least(ST_XMax(box), ST_XMax(geom)) AS east,
               greatest(ST_YMin(box), ST_YMin(geom)) AS south, least(ST_YMax(box), ST_YMax(geom)) AS north FROM whole, near)
SELECT (west + east) / 2 AS x, (south + north) / 2 AS y, scale, ceil(greatest(200, scale * (north - south) + 64)) AS height
FROM box, float8(516 / greatest(east - west, north - south, 1e-9)) scale;

-- A geometry in a panel's pixels, and as path data. ST_AsSVG turns y downward.
CREATE FUNCTION pg_temp.pixels(g geometry) RETURNS geometry
RETURN (SELECT ST_Translate(ST_TransScale(pg_temp.flat(g), -x, -y, scale, scale), 280, 8 - height / 2) FROM frame);

CREATE FUNCTION pg_temp.path(g geometry) RETURNS text
RETURN ST_AsSVG(ST_Simplify(pg_temp.pixels(g), 0.2, true), 0, 1);

CREATE FUNCTION pg_temp.dots(line geometry, style text) RETURNS text
RETURN (SELECT string_agg(format('<circle %s %s/>', ST_AsSVG(pg_temp.pixels(p), 0, 1), style), '')
        FROM unnest(ARRAY[ST_StartPoint(line), ST_EndPoint(line)]) p WHERE p IS NOT NULL);

CREATE FUNCTION pg_temp.measure(length float8) RETURNS text
RETURN (SELECT CASE WHEN unit = ' m' AND length >= 1000 THEN round(length::numeric / 1000, 2) || ' km'
                    WHEN length >= 100 THEN round(length::numeric) || unit
                    ELSE to_char(length, '9.99EEEE')::float8 || unit END FROM job);

WITH after AS (SELECT * FROM report ORDER BY seq DESC LIMIT 1),
panel AS (
    SELECT 16 AS x, 'Today' AS heading, 'The longest trip is ' || pg_temp.measure(diameter) AS figure, geom, worst_trip
    FROM report WHERE seq = 0
    UNION ALL
    SELECT 592, coalesce('With one new link of ' || pg_temp.measure(length), 'No new link helps'),
           'The longest trip is ' || pg_temp.measure(diameter)
           || CASE WHEN seq > 0 THEN format(', %s%% shorter', round((100 - 100 * diameter / diameter_before)::numeric, 1)) ELSE '' END,
           geom, worst_trip
    FROM after)
SELECT format($svg$<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
 width="1168" height="%1$s" viewBox="0 0 1168 %1$s" font-family="Helvetica, Arial, sans-serif" font-size="15"
 stroke-linecap="round" stroke-linejoin="round">
<title>%2$s</title>
<defs>
<clipPath id="panel"><rect width="560" height="%3$s" rx="8"/></clipPath>
<g id="map"><rect width="560" height="%3$s" fill="#f4f1ea"/>
<path fill="#c9e2f0" d="%4$s"/>
<path fill="none" stroke="#a39e93" stroke-width="0.9" d="%5$s"/></g>
</defs>
<rect width="100%%" height="100%%" fill="#fff"/>
%6$s
<g transform="translate(20 %7$s)" fill="#444">
<path d="M0 -5h28" stroke="#d9480f" stroke-width="3.5"/><text x="38">longest trip</text>
<path d="M150 -5h28" stroke="#1557b0" stroke-width="7"/><text x="190">shortcut</text>
<text x="1128" text-anchor="end" fill="#777">%2$s</text></g>
</svg>$svg$,
    height + 108, replace(replace(regexp_replace(:'title', '[[:cntrl:]]', '', 'g'), '&', '&amp;'), '<', '&lt;'), height,
    (SELECT pg_temp.path(geom) FROM water),
    (SELECT string_agg(pg_temp.path(geom), '') FROM lines),
    (SELECT string_agg(format($panel$<g transform="translate(%s 64)">
<text x="4" y="-36" font-size="18" font-weight="bold" fill="#222">%s</text>
<text x="4" y="-13" font-size="16" fill="#d9480f">%s</text>
<g clip-path="url(#panel)" fill="none"><use xlink:href="#map"/>
<path stroke="#fff" stroke-width="6.5" d="%4$s"/>
<path stroke="#1557b0" stroke-width="8" d="%5$s"/>%6$s
<path stroke="#d9480f" stroke-width="3" d="%4$s"/>%7$s</g></g>$panel$,
                x, heading, figure, pg_temp.path(worst_trip), pg_temp.path(geom),
                pg_temp.dots(geom, 'r="7" fill="#1557b0"'),
                pg_temp.dots(worst_trip, 'r="5.5" fill="#fff" stroke="#d9480f" stroke-width="3"')), E'\n' ORDER BY x)
     FROM panel),
    height + 92)
FROM frame;
