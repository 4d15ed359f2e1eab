"""The rules of the profiles child, wheelchair and bicycle, as truth tables."""

import pytest

from doap_plan.profiles import read_profile
from doap_plan.read.tags import Interpreter, Marking
from maps import tags_of
from test_profile import table


def read(tags, profile):
    interpret = Interpreter(read_profile(profile), [])
    return interpret(tags_of(tags, {})), interpret.roads


def shown(going):
    """The cost of a metre, forward and backward if they differ, and then the work."""
    if going is None:
        return "-"
    costs = ["closed" if cost < 0 else f"{cost:g}" for cost in (going.forward, going.backward)]
    return " ".join(filter(None, ["/".join(dict.fromkeys(costs)), going.kind]))


def verdict(tags, profile):
    """For a main road, the left side and the right one, and whether a crossing could be built."""
    meaning, roads = read(tags, profile)
    if meaning.path is None or meaning.path.road is None:
        return shown(meaning.path)
    road = roads[meaning.path.road]
    return f"{shown(road.left)}, {shown(road.right)}" + ", crossing" * road.crossable


@pytest.mark.parametrize("tags, expected", table("""
    highway=residential sidewalk=no                   | 1
    highway=tertiary maxspeed=50                      | 1
    highway=steps                                     | 1
    highway=secondary                                 | 1, 1, crossing
    highway=unclassified maxspeed=60                  | 1, 1, crossing
    highway=tertiary maxspeed=40mph                   | 1, 1, crossing
    highway=tertiary maxspeed=DE:rural                | 1, 1, crossing
    highway=residential lanes=4                       | 1, 1, crossing
    highway=residential lanes=3                       | 1
    highway=primary motor_vehicle=no                  | 1
    highway=secondary oneway=yes maxspeed=90          | 1, 1
    highway=secondary oneway=yes maxspeed=80          | 1, 1, crossing
    highway=secondary maxspeed=100                    | 1, 1, crossing
    highway=primary sidewalk=left                     | 1, closed pavement, crossing
    highway=primary sidewalk:left=no                  | closed pavement, 1, crossing
    highway=primary sidewalk:both=no                  | closed pavement, closed pavement, crossing
    highway=primary sidewalk=no sidewalk:right=yes    | closed pavement, 1, crossing
    highway=primary sidewalk=separate                 | 1, 1, crossing
    highway=trunk sidewalk=none                       | closed pavement, closed pavement, crossing
    highway=primary foot=use_sidepath                 | -, -, crossing
    highway=primary bridge=yes                        | 1, 1
    highway=primary tunnel=yes sidewalk=no            | closed, closed
    highway=primary junction=roundabout               | 1, 1
    highway=trunk motorroad=yes                       | -, -
    highway=trunk oneway=yes maxspeed=80              | -, -
    highway=motorway                                  | -, -"""))
def test_where_a_child_walks(tags, expected):
    assert verdict(tags, "child") == expected


@pytest.mark.parametrize("tags, expected", table("""
    highway=traffic_signals                                     | LIKELY
    highway=traffic_signals crossing=no                         | UNMARKED
    highway=traffic_signals traffic_signals=blinker             | UNMARKED
    highway=crossing                                            | LIKELY
    highway=crossing crossing=uncontrolled                      | LIKELY
    highway=crossing crossing=uncontrolled crossing:markings=no | UNMARKED
    highway=crossing crossing=unmarked                          | UNMARKED
    highway=crossing crossing=zebra                             | MARKED
    crossing=traffic_signals crossing:markings=no               | MARKED
    highway=footway footway=crossing                            | LIKELY
    highway=footway                                             | NONE
    highway=bus_stop                                            | NONE"""))
def test_what_marks_a_crossing(tags, expected):
    assert read(tags, "child")[0].marking == Marking[expected]


@pytest.mark.parametrize("tags, expected", table("""
    highway=primary                                   | 1
    highway=primary sidewalk=separate                 | closed
    highway=primary sidewalk:both=no                  | closed
    highway=primary sidewalk:left=separate            | closed
    highway=primary sidewalk=left                     | 1
    highway=primary sidewalk=no motor_vehicle=no      | 1
    highway=residential sidewalk=no                   | 1
    highway=residential sidewalk=no lanes=4           | closed
    highway=footway surface=unhewn_cobblestone        | closed
    highway=footway surface=cobblestone               | closed
    highway=residential surface=cobblestone           | 1
    highway=footway surface=sett                      | 1
    highway=footway surface=cobblestone:flattened     | 1
    highway=path surface=dirt                         | closed
    highway=path surface=dirt smoothness=good         | 1
    highway=path surface=dirt wheelchair=designated   | 1
    highway=path surface=dirt footway:surface=asphalt | 1
    highway=track tracktype=grade5                    | closed
    highway=residential smoothness=very_bad sidewalk:right:surface=asphalt     | 1
    highway=residential surface=asphalt sidewalk=both sidewalk:surface=dirt    | closed
    highway=residential sidewalk=both sidewalk:left:surface=dirt               | 1
    highway=residential surface=dirt sidewalk=both                             | closed
    highway=footway footway=crossing kerb=raised      | closed kerb
    highway=footway footway=crossing kerb:left=raised | closed kerb
    highway=footway footway=crossing kerb=lowered     | 1
    highway=footway footway=sidewalk kerb=raised      | 1
    highway=steps                                     | closed ramp
    highway=steps wheelchair=yes                      | closed ramp
    highway=steps wheelchair=no incline=40%           | closed ramp
    highway=steps ramp:wheelchair=yes                 | 1
    highway=steps ramp=yes                            | 1
    highway=steps ramp=yes ramp:bicycle=yes           | closed ramp
    highway=steps ramp=separate                       | closed
    highway=steps conveying=yes                       | closed
    highway=steps surface=rock                        | closed
    highway=footway width=0.7                         | closed
    highway=footway width=75cm                        | 1
    highway=footway width=0.7 wheelchair=yes          | 1
    highway=footway incline=8%                        | 1
    highway=footway incline=-9%                       | closed
    highway=footway incline=up                        | 1
    highway=footway incline=25% wheelchair=yes        | 1
    highway=path sac_scale=hiking                     | closed
    highway=path sac_scale=hiking wheelchair=yes      | 1
    highway=footway foot=no wheelchair=yes            | -
    highway=elevator wheelchair=no                    | closed"""))
def test_where_a_wheelchair_goes(tags, expected):
    assert verdict(tags, "wheelchair") == expected


@pytest.mark.parametrize("tags, stop", table("""
    barrier=kerb kerb=raised                          | kerb
    barrier=kerb kerb=lowered                         |
    barrier=kerb                                      |
    barrier=kerb kerb:height=0.04                     | kerb
    barrier=kerb kerb=raised kerb:height=3cm          |
    highway=crossing kerb=raised                      | kerb
    barrier=kerb kerb=raised wheelchair=yes           |
    barrier=gate wheelchair=no                        | gate
    barrier=gate width=0.6                            | narrow
    barrier=kissing_gate                              | gate
    barrier=kissing_gate wheelchair=yes               |
    highway=elevator wheelchair=no                    | gate
    highway=elevator                                  |
    shop=bakery wheelchair=no                         |"""))
def test_which_nodes_stop_a_wheelchair(tags, stop):
    assert read(tags, "wheelchair")[0].stop == (stop or None)


@pytest.mark.parametrize("tags, expected", table("""
    highway=cycleway foot=no                               | 1
    highway=track                                          | 1
    highway=path                                           | 1
    highway=path foot=designated                           | 4 path
    highway=path sac_scale=mountain_hiking                 | 4
    highway=footway                                        | 4 path
    highway=footway tunnel=yes                             | 4
    highway=footway bicycle=yes                            | 1
    highway=pedestrian                                     | 4 path
    highway=steps                                          | closed
    highway=steps ramp:bicycle=yes                         | 4
    highway=steps ramp=separate                            | closed
    highway=steps ramp=yes ramp:bicycle=no                 | closed
    highway=service vehicle=private                        | 4
    highway=track vehicle=forestry                         | 4
    highway=service vehicle=no bicycle=yes                 | 1
    highway=cycleway oneway:bicycle=yes                    | 1/4
    highway=cycleway bicycle:forward=no                    | 4/1
    highway=tertiary motor_vehicle=no                      | 1
    highway=tertiary maxspeed=20mph                        | 1
    highway=tertiary maxspeed=signals                      | 4 track
    highway=residential maxspeed=30mph                     | 1
    highway=tertiary cycleway:right=track cycleway:right:oneway=yes | 1/4 track
    highway=tertiary cycleway=track cycleway:oneway=yes    | 1
    highway=primary cycleway=track cycleway:oneway=yes     | 4/1, 1/4, crossing
    highway=primary oneway=yes cycleway=opposite_track     | 4/1, 4 track, crossing
    highway=service access=no bicycle=yes                  | 1
    highway=service access=no                              | -
    highway=residential maxspeed=50                        | 1
    highway=residential bicycle=dismount                   | 4
    highway=residential oneway=yes                         | 1/4 contraflow
    highway=residential oneway=-1                          | 4/1 contraflow
    highway=service oneway=yes                             | 1/4
    highway=residential oneway=yes oneway:bicycle=no       | 1
    highway=residential oneway=yes cycleway=opposite       | 1
    highway=residential junction=roundabout                | 1/4
    highway=cycleway oneway=yes foot=no                    | 1/closed
    highway=residential maxspeed=35mph                     | 4 track, 4 track, crossing
    highway=tertiary maxspeed=30                           | 1
    highway=tertiary maxspeed=50                           | 4 track
    highway=tertiary                                       | 4 track
    highway=tertiary cycleway:right=track                  | 1
    highway=tertiary sidewalk=no                           | closed track
    highway=tertiary maxspeed=60                           | 4 track, 4 track, crossing
    highway=primary cycleway=lane                          | 4 track, 4 track, crossing
    highway=primary cycleway=track                         | 1, 1, crossing
    highway=primary cycleway:left=track sidewalk=left      | 1, closed track, crossing
    highway=primary cycleway:right=separate                | 4 track, 4, crossing
    highway=primary foot=no                                | closed track, closed track, crossing
    highway=motorway                                       | -, -"""))
def test_where_a_bicycle_goes(tags, expected):
    assert verdict(tags, "bicycle") == expected
