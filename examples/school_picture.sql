-- Draws the answer of school.sql as SVG: the streets around the school, and which homes are within reach.

CREATE FUNCTION pg_temp.pixels(g geometry) RETURNS geometry
RETURN (SELECT ST_Translate(ST_TransScale(g, -ST_X(geom) - 90, -75 - ST_Y(geom), 0.62, 0.62), 584, -290) FROM schools);

CREATE FUNCTION pg_temp.path(g geometry) RETURNS text
RETURN ST_AsSVG(ST_Simplify(ST_ClipByBox2D(pg_temp.pixels(g), ST_MakeEnvelope(0, -600, 1168, 0)), 0.2), 0, 1);

WITH dot AS (
    SELECT before, after, format('M%s %sh0', round(ST_X(p)), round(-ST_Y(p))) AS d
    FROM doap_plan_effect('streets', 'SELECT * FROM plan', objective => 'reach', horizon => 800,
                          origins => 'homes', destinations => 'schools', nearest => true), pg_temp.pixels(geom) p
    WHERE p && ST_MakeEnvelope(0, -600, 1168, 0))
SELECT format($svg$<svg xmlns="http://www.w3.org/2000/svg" width="1168" height="580" viewBox="0 0 1168 580"
 font-family="Helvetica, Arial, sans-serif" font-size="24" stroke-linecap="round" stroke-linejoin="round">
<title>%1$s</title>
<clipPath id="panel"><rect x="16" y="60" width="1136" height="466" rx="8"/></clipPath>
<rect width="100%%" height="100%%" fill="#fff"/>
<text x="20" y="40" font-size="28" font-weight="bold" fill="#222">%1$s</text>
<g clip-path="url(#panel)" fill="none"><rect width="1168" height="580" fill="#f4f1ea"/>
<path fill="#c9e2f0" d="%2$s"/>
<path stroke="#c9e2f0" stroke-width="14" d="%3$s"/>
<path fill="#d5c8bd" d="%4$s"/>
<path stroke="#a39e93" stroke-width="1.6" d="%5$s"/>
<path stroke="#c4bfb5" stroke-width="7" d="%6$s"/>
<path stroke="#4a90c8" stroke-width="8" d="%7$s"/>
<path stroke="#b33c00" stroke-width="12" d="%8$s"/>
<path stroke="#fff" stroke-width="15" d="%9$s"/><path stroke="#111" stroke-width="9" d="%9$s"/>
<path fill="#111" stroke="#fff" stroke-width="3" d="%10$s"/></g>
<g transform="translate(20 562)" fill="#444">
<path d="M4 -8h30" stroke="#111" stroke-width="9"/><text x="50">new link</text>
<rect x="190" y="-19" width="22" height="22" fill="#111"/><text x="222">school</text>
<circle cx="346" cy="-8" r="6" fill="#4a90c8"/><text x="362">within reach today</text>
<circle cx="628" cy="-8" r="8" fill="#b33c00"/><text x="646">newly within reach</text>
<rect x="910" y="-19" width="30" height="22" fill="#d5c8bd"/><text x="950">barrier</text></g>
</svg>$svg$,
    format('A link of %s m brings %s more homes within 800 m of the school', round(length), gain),
    (SELECT pg_temp.path(geom) FROM water),
    (SELECT pg_temp.path(geom) FROM canal),
    (SELECT pg_temp.path(geom) FROM factory),
    (SELECT string_agg(d, '' ORDER BY d) FROM streets, pg_temp.path(geom) d),
    (SELECT string_agg(d, '' ORDER BY d) FROM dot WHERE after = 0),
    (SELECT string_agg(d, '' ORDER BY d) FROM dot WHERE before = 1),
    (SELECT string_agg(d, '' ORDER BY d) FROM dot WHERE after > before),
    pg_temp.path(geom),
    (SELECT pg_temp.path(ST_Expand(geom, 20)) FROM schools))
FROM plan;
