"""Guesses where the ground is steep, for want of heights: a road takes hairpin bends where it cannot go straight up."""

from ..database import Database
from ..read.meaning import WINDING
from .tables import Hillsides, Shapes

LEG = 60        # metres along a road on each side of a bend
NECK = 50       # metres between the ends of those legs; a street that goes round two plots is wider
STEP = 10       # metres between the points that are tried


def find_hillsides(db: Database, shapes: Shapes, reach: float) -> Hillsides:
    """The land within reach of a hairpin. One with no other within twice that is only a bend."""
    return db.make(Hillsides, f"""
        WITH bends AS (
            SELECT id, ST_LineInterpolatePoint(geom, along / length) AS geom
            FROM (SELECT min(id) AS id, (ST_Dump(ST_LineMerge(ST_CollectionExtract(ST_Collect(geom), 2)))).geom
                  FROM {shapes} WHERE %(winding)s = ANY (roles) GROUP BY coalesce(name, id)) roads,
                 ST_Length(geom) length, generate_series({LEG}, floor(length)::int - {LEG}, {STEP}) along
            WHERE NOT ST_IsClosed(geom)
              AND ST_DWithin(ST_LineInterpolatePoint(geom, (along - {LEG}) / length),
                             ST_LineInterpolatePoint(geom, (along + {LEG}) / length), {NECK})),
        hairpins AS (
            SELECT min(id) AS id, ST_Centroid(ST_Collect(geom)) AS geom
            FROM (SELECT *, ST_ClusterDBSCAN(geom, {2 * STEP}, 1) OVER () AS hairpin FROM bends) bends GROUP BY hairpin)
        SELECT id, ST_Buffer(geom, %(reach)s, 4) AS geom
        FROM (SELECT *, ST_ClusterDBSCAN(geom, 2 * %(reach)s, 2) OVER () AS hill FROM hairpins) hairpins
        WHERE hill IS NOT NULL ORDER BY id, ST_X(geom), ST_Y(geom)""", winding=WINDING, reach=reach)
