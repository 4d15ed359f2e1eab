"""usage: generated_town.py FILE [DISTRICTS]

Writes a made-up town as an OpenStreetMap file, in the format that the name ends in. The same arguments always give
the same town. It is a square of districts, each with a school, a shop, a park and a playground inside a ring of main
roads. One more main road runs through each, with few crossings and a gap in its pavement. The other streets are a bent
grid with many pieces missing, which leaves dead ends. Some go on as steps. A canal runs through every other row of
districts.
Like a real map, it also has what no planner needs: addresses and trees.
"""

import math
import random
import sys
from itertools import product
from typing import Iterator

import osmium

BLOCKS = 14         # along each side of a district
BLOCK = 110.0       # metres
HIGH_STREET = 8     # blocks from a district's western side
STEPS = 4           # stretches of a street between two junctions
METRES_PER_DEGREE = 111_000
TREES = "Alder Ash Aspen Beech Birch Cedar Cherry Elm Fir Hazel Holly Larch Lime Maple Oak Pine Rowan Yew".split()

Point = tuple[float, float]     # in blocks, before the grid is bent
Tags = dict[str, str]


class Town:
    def __init__(self) -> None:
        self.chance = random.Random(3)
        self.nodes: dict[Point, int] = {}
        self.node_tags: dict[Point, Tags] = {}
        self.trees: list[Point] = []
        self.ways: list[tuple[list[int], Tags]] = []

    def way(self, points: list[Point], **tags: str) -> None:
        self.ways.append(([self.nodes.setdefault(point, len(self.nodes) + 1) for point in points], tags))

    def box(self, x: float, y: float, width: float, height: float, **tags: str) -> None:
        self.way([(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)], **tags)

    def houses(self, x: int, y: int, east: bool, street: str) -> None:
        for along, side in product((0.25, 0.5, 0.75), (-0.17, 0.17)):
            if self.chance.random() < 0.75:
                dx, dy = (along, side) if east else (side, along)
                self.box(x + dx - 0.04, y + dy - 0.04, 0.08, 0.08, building=self.chance.choice(["house", "yes"]),
                         **{"addr:street": street, "addr:housenumber": str(len(self.ways) % 200 + 1)})
                self.trees += [(x + dx + 0.07, y + dy + 0.04 * i) for i in range(3)]

    def street(self, x: int, y: int, east: bool) -> None:
        """From a junction to the next one east or north, or part of the way, or not at all."""
        points = [(x + step / STEPS * east, y + step / STEPS * (not east)) for step in range(STEPS + 1)]
        line, row, luck = y if east else x, y % (2 * BLOCKS), self.chance.random()
        name = f"{TREES[line % len(TREES)]} {'Road' if east else 'Lane'}"
        bridge = {"bridge": "yes"} if not east and row == 4 else {}
        if line % BLOCKS == 0:
            self.way(points, highway="secondary", name=name, **bridge)
            if (x if east else y) % 4 == 2:
                self.node_tags[points[0]] = {"highway": "traffic_signals"}
        elif not east and line % BLOCKS == HIGH_STREET:
            self.way(points, highway="primary", name="High Street", maxspeed="50", **bridge,
                     sidewalk="left" if y % BLOCKS == 9 else "both")
            if not bridge:
                self.houses(x, y, east, "High Street")
            if y % BLOCKS == 2:
                self.node_tags[points[1]] = {"highway": "crossing", "crossing": "zebra"}
        elif not bridge and luck < 0.68:
            self.way(points, highway="residential", name=name, oneway="yes" if luck < 0.06 else "no")
            self.houses(x, y, east, name)
        elif not bridge and luck < 0.9:
            self.way(points[:3], highway="residential", name=name.split()[0] + " Close")
            if luck < 0.78:
                (end_x, end_y), across = points[2], (0.4 * (not east), 0.4 * east)
                self.way([(end_x + 0.1 * east - across[0], end_y + 0.1 * (not east) - across[1]),
                          (end_x + 0.1 * east + across[0], end_y + 0.1 * (not east) + across[1])], barrier="fence")
            elif luck > 0.86:
                top = x + 0.55 * east, y + 0.55 * (not east)
                self.way([points[2], top], highway="steps")
                self.way([top, *points[3:]], highway="footway")

    def district(self, west: int, south: int, number: int) -> None:
        x, y = west + self.chance.randrange(4, HIGH_STREET - 1), south + self.chance.randrange(6, 9)
        self.box(x + 0.3, y + 0.3, 0.4, 0.4, amenity="school", name=f"{TREES[number % len(TREES)]} School")
        self.way([(x, y), (x + 0.4, y + 0.35)], highway="service", access="private")
        self.box(west + 2.27, south + 10.27, 0.46, 0.46, leisure="park")
        self.box(west + 10.35, south + 11.35, 0.3, 0.3, leisure="playground")
        self.box(west + 9.35, south + 6.35, 0.3, 0.3, shop="supermarket", building="retail")
        self.box(west + 11.27, south + 1.27, 0.46, 0.46, landuse="industrial")

    def lay_out(self, side: int) -> None:
        size = side * BLOCKS
        for x, y, east in product(range(size + 1), range(size + 1), (True, False)):
            if (x if east else y) < size:
                self.street(x, y, east)
        for number, (column, row) in enumerate(product(range(side), repeat=2)):
            self.district(column * BLOCKS, row * BLOCKS, number)
        for y in range(4, size, 2 * BLOCKS):
            self.way([(x / 2, y + 0.51) for x in range(-2, 2 * size + 3)], waterway="canal")

    def objects(self) -> Iterator[object]:
        for number, (x, y) in enumerate([*self.nodes, *self.trees], 1):
            east, north = x + 0.5 * math.sin(y / 2.3), y + 0.4 * math.sin(x / 1.9 + 1)
            tags = {"natural": "tree"} if number > len(self.nodes) else self.node_tags.get((x, y), {})
            yield osmium.osm.mutable.Node(id=number, tags=tags,
                                          location=(3 + east * BLOCK / METRES_PER_DEGREE,
                                                    north * BLOCK / METRES_PER_DEGREE))
        for number, (nodes, tags) in enumerate(self.ways, 1):
            yield osmium.osm.mutable.Way(id=number, nodes=nodes, tags=tags)


def main(path: str, districts: str = "1") -> None:
    town = Town()
    town.lay_out(round(math.sqrt(int(districts))))
    writer = osmium.SimpleWriter(path)
    for thing in town.objects():
        (writer.add_way if isinstance(thing, osmium.osm.mutable.Way) else writer.add_node)(thing)
    writer.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
