"""Small maps, drawn in metres east and north of a point in zone 31 of UTM."""

import json
from xml.sax.saxutils import quoteattr

from osgeo import osr

SRID, EAST, NORTH = 32631, 500_000, 5_000_000
MARKUP = '</script><img src=x onerror=alert(1)> {{sql}} "Ü\\ 100% a=b,c'


def system(code):
    result = osr.SpatialReference()
    result.ImportFromEPSG(code)
    result.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return result


TO_DEGREES = osr.CoordinateTransformation(system(SRID), system(4326))


def degrees(x, y):
    return [round(angle, 7) for angle in TO_DEGREES.TransformPoint(EAST + x, NORTH + y)[:2]]


def positions(text):
    return [tuple(map(float, point.split()[:2])) for point in text.split(",")]


def wkt(kind, text):
    """A shape for a CSV, in quotes."""
    points = ",".join(f"{EAST + x} {NORTH + y}" for x, y in positions(text))
    return f'"SRID={SRID};{kind}({f"({points})" if kind == "POLYGON" else points})"'


def geojson(*lines, **members):
    return json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {}, **{name: values[i] for name, values in members.items()},
         "geometry": {"type": "LineString", "coordinates": [degrees(*point) for point in positions(line)]}}
        for i, line in enumerate(lines)]})


def tags_of(text, more):
    return {**dict(tag.split("=") for tag in text.split()), **more}


class Map:
    """A point is text such as "10 20". Points with the same text are one node, so "10 20 b" is another."""

    def __init__(self):
        self.nodes, self.ways, self.relations, self.lacking = {}, [], [], set()

    def node(self, point, tags="", **more):
        self.nodes.setdefault(point.strip(), {}).update(tags_of(tags, more))
        return self

    def way(self, points, tags="", **more):
        self.ways.append(([point.strip() for point in points.split(",")], tags_of(tags, more)))
        for point in self.ways[-1][0]:
            self.node(point)
        return self

    def box(self, west, south, east, north, tags="", **more):
        return self.way(f"{west} {south},{east} {south},{east} {north},{west} {north},{west} {south}", tags, **more)

    def house(self, x, y, tags="building=house"):
        return self.box(x - 5, y - 5, x + 5, y + 5, tags)

    def relation(self, tags, *outers):
        """Its members are the last way, and the ways of some ids."""
        self.relations.append(([len(self.ways), *outers], tags_of(f"type=multipolygon {tags}", {})))
        return self

    def without(self, *points):
        self.lacking.update(points)
        return self

    def elements(self, inline=False):
        """The XML of the nodes, and that of all else."""
        ids = {point: number for number, point in enumerate(self.nodes, 1)}

        def place(point):
            return ' lon="{}" lat="{}"'.format(*degrees(*positions(point)[0]))

        def element(name, number, tags, attributes="", inside=""):
            pairs = "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())
            return f'<{name} id="{number}"{attributes}>{inside}{pairs}</{name}>\n'

        return ("".join(element("node", ids[point], tags, place(point)) for point, tags in self.nodes.items()
                        if point not in self.lacking and (tags or not inline)),
                "".join(element("way", number, tags, "",
                                "".join(f'<nd ref="{ids[p]}"{place(p) * inline}/>' for p in points))
                        for number, (points, tags) in enumerate(self.ways, 1))
                + "".join(element("relation", number, tags, "",
                                  "".join(f'<member type="way" ref="{way}" role="outer"/>' for way in ways))
                          for number, (ways, tags) in enumerate(self.relations, 1)))

    def xml(self, *elements):
        body = "".join(elements or self.elements())
        return f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n{body}</osm>\n'


def horseshoe(school=True, homes=True, pond=True):
    """Two streets of 1,000 m run north, 100 m apart, and meet only at the top. A pond fills the gap from 50 m up.

    The school is 10 m from the foot of the western one. Three homes stand 17 m from the eastern one, at 100, 200 and
    660 m, and so walk TODAY. A link between the feet, at 15,000 and 250 a metre, brings that to LINKED.
    """
    town = Map().way("0 0,0 20,0 1000,100 1000", "highway=residential", name=MARKUP)
    town.way("100 1000,100 20,100 0", "highway=residential", name="East Lane")
    if pond:
        town.box(20, 50, 80, 990, "natural=water")
    for y in (100, 200, 660) * homes:
        town.house(117, y)
    return town.node("-10 0", "amenity=school", name=MARKUP) if school else town


TODAY = [1467, 1927, 2027]
LINKED = [227, 327, 787]


def two_streets(*middle):
    """A school at the end of one street, and a home 20 m from another. They come up to 40 0 and 40 100."""
    town = Map().node("0 -10", "amenity=school").house(100, 120)
    town.way(",".join(["0 0", "40 0", *middle[:1]]), "highway=residential", name="Church Lane")
    return town.way(",".join([*middle[-1:], "40 100", "320 100"]), "highway=residential", name="Church Lane")


def main_road(tags="highway=primary maxspeed=50"):
    """The two streets meet a road, whose signals are 960 m away. Its sides are 4 m from its middle.

    An adult walks 20 + 60 + 100 + 40 + 10 = 230 m. A child walks to the signals and back as well: 2,150 m.
    """
    return two_streets("40 50").way("-2000 50,40 50,60 50,1000 50,3000 50", tags, name="Mill Road") \
        .node("1000 50", "highway=crossing crossing=traffic_signals")


def short_way(tags, *points):
    """The two streets are joined by a way of 100 m, and by a lane of 1,740 m. The trip is 230 m or 2,030 m."""
    town = two_streets().way("40 0,1000 0,1000 100,320 100", "highway=residential")
    return town.way(",".join(["40 0", *points, "40 100"]), tags)
