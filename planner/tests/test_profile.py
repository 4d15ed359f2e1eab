"""The tag rules as truth tables, and profiles of a user's own."""

import tomllib
from pathlib import Path

import pytest

from doap_plan.base import Refusal
from doap_plan.profiles import Rules, read_profile, show_profile
from doap_plan.read.tags import Interpreter
from maps import tags_of


def table(text):
    return [[cell.strip() for cell in row.split("|")] for row in text.strip().splitlines()]


def meaning(tags, profile=""):
    rules = read_profile(profile)
    return Interpreter(rules, [*rules.destinations.values()])(tags_of(tags, {}))


@pytest.mark.parametrize("tags, foot, wheelchair", table("""
    highway=residential                                  | public  | public
    highway=residential oneway=yes                       | public  | public
    highway=steps                                        | public  | closed
    highway=steps ramp:wheelchair=yes                    | public  | public
    highway=path surface=sand                            | public  | closed
    highway=path sac_scale=alpine_hiking                 | closed  | closed
    highway=footway wheelchair=no                        | public  | closed
    railway=platform                                     | public  | public
    man_made=pier                                        | public  | public
    highway=elevator                                     | public  | public
    highway=service access=no foot=official              | public  | public
    highway=busway                                       | closed  | closed
    highway=busway sidewalk=left                         | public  | public
    highway=primary foot=use_sidepath                    | closed  | closed
    highway=primary foot=no                              | closed  | closed
    highway=primary foot=no junction=roundabout          | public  | public
    highway=track access=military                        | closed  | closed
    highway=razed                                        | closed  | closed
    highway=proposed foot=yes                            | closed  | closed
    highway=construction                                 | closed  | closed
    highway=motorway                                     | closed  | closed
    highway=motorway foot=yes                            | public  | public
    highway=trunk                                        | public  | public
    highway=trunk motorroad=yes                          | closed  | closed
    highway=trunk oneway=yes maxspeed=80                 | closed  | closed
    highway=trunk oneway=yes maxspeed=50mph              | closed  | closed
    highway=trunk oneway=yes maxspeed=50                 | public  | public
    highway=trunk expressway=yes sidewalk=both           | public  | public
    highway=service access=private                       | private | private
    highway=service access=private foot=yes              | public  | public
    highway=service access=delivery;private              | private | private
    highway=service service=driveway                     | private | private
    highway=footway access=no foot=private               | private | private
    indoor=corridor                                      | public  | public
    highway=path seasonal=summer                         | closed  | closed
    highway=path seasonal=no                             | public  | public
    highway=path seasonal=spring;summer;autumn;winter    | public  | public
    highway=raceway                                      | closed  | closed
    waterway=river                                       | closed  | closed"""))
def test_who_walks_a_way(tags, foot, wheelchair):
    for profile, expected in (("", foot), ("wheelchair", wheelchair)):
        path = meaning(tags, profile).path
        assert ("closed" if path is None or path.stop else "private" if path.private else "public") == expected


@pytest.mark.parametrize("tags, foot, wheelchair", table("""
    barrier=gate                                | public  | public
    barrier=gate locked=yes                     | private | private
    barrier=gate locked=yes foot=yes            | private | private
    barrier=gate access=private                 | private | private
    barrier=gate access=private foot=yes        | public  | public
    barrier=gate access=no                      | closed  | closed
    barrier=gate foot=no                        | closed  | closed
    barrier=lift_gate access=private            | public  | public
    barrier=bollard access=no                   | public  | public
    barrier=fence                               | closed  | closed
    barrier=stile                               | public  | closed
    highway=elevator                            | public  | public
    highway=elevator access=no                  | closed  | closed
    highway=elevator access=private             | private | private
    barrier=gate opening_hours=10:00-16:00      | closed  | closed
    barrier=gate opening_hours=06:00-22:00      | public  | public
    highway=crossing                            | public  | public"""))
def test_who_passes_a_gate(tags, foot, wheelchair):
    on_wheels = meaning(tags, "wheelchair")
    assert (meaning(tags).gate, "closed" if on_wheels.stop else on_wheels.gate) == (foot, wheelchair)


@pytest.mark.parametrize("tags, off_ground, covered", table("""
    bridge=no                |     |
    bridge=viaduct           | yes |
    tunnel=yes               | yes | yes
    tunnel=building_passage  |     |
    level=-1                 | yes | yes
    level=-1;0               | yes | yes
    level=0                  |     |
    indoor=yes               | yes | yes"""))
def test_what_is_off_the_ground(tags, off_ground, covered):
    path = meaning(f"highway=footway {tags}").path
    assert (path.off_ground, path.covered) == (bool(off_ground), bool(covered))


@pytest.mark.parametrize("tags, roles", table("""
    building=house                        | home
    building=apartments shop=bakery       | home
    building=yes                          | possible home
    building=yes office=company           |
    building=yes railway=station          |
    building=office                       |
    building=garage                       |
    landuse=industrial                    | other land
    amenity=hospital                      | other land
    leisure=park                          | park
    highway=pedestrian area=yes           | square
    highway=pedestrian                    |
    amenity=parking                       | car park
    amenity=parking parking=underground   |
    amenity=parking access=private        |"""))
def test_what_an_area_is(tags, roles):
    assert ",".join(role for role in meaning(tags).area_roles if not role.startswith("land ")) == roles


@pytest.mark.parametrize("tags, as_line, as_area", table("""
    building=yes                    |                | building
    building=no                     |                |
    waterway=river                  | water          |
    waterway=stream tunnel=culvert  |                |
    natural=coastline               | water          |
    natural=water                   |                | water
    railway=rail                    | railway        |
    railway=rail tunnel=yes         |                |
    railway=tram                    | road           |
    railway=abandoned               |                |
    highway=motorway                | motorway       |
    highway=primary                 | road           |
    highway=primary foot=no         | carriageway    |
    highway=tertiary                |                |
    highway=tertiary lanes=4        | road           |
    highway=primary motorcar=no     |                |
    highway=service access=private  | private way    |
    barrier=hedge                   | wall           |
    barrier=retaining_wall          | retaining_wall |
    amenity=school barrier=fence    | wall           | closed land
    landuse=military                |                | closed land
    landuse=allotments              |                | closed land
    landuse=construction            |                | closed land
    leisure=pitch                   |                | closed land
    leisure=park                    |                |"""))
def test_what_stands_in_the_way(tags, as_line, as_area):
    assert (meaning(tags).line_obstacle or "", meaning(tags).area_obstacle or "") == (as_line, as_area)


@pytest.mark.parametrize("rule, key, holding, failing", table("""
    width<1             | width    | 0.4 / 0,8 / 75 cm / 2'6" / 3 ft | 1 / 1.5 m / 100cm / narrow
    width <= 70 cm      | width    | 0.7 / 700 mm                    | 0.71
    incline>8           | incline  | 10% / -12% / 9 / 6°             | 8% / -3% / up / 4°
    incline<-8%         | incline  | -12%                            | -3%
    maxspeed>30mph      | maxspeed | 51 / 40 mph                     | 50 / 30 mph / walk
    barrier=*           | barrier  | gate / no                       |
    name="High Street"  | name     | High Street                     | High / High  Street
    name='A, B',C       | name     | A, B / C                        | A
    name!="High Street" | name     | Low Street                      | High Street"""))
def test_forms_of_a_rule(rule, key, holding, failing):
    holds = Rules([rule])
    assert [value for value in f"{holding} / {failing}".split(" / ") if value and holds({key: value})] \
        == holding.split(" / ")
    assert holds({}) == ("!=" in rule)


def test_a_profile_overrides_in_part(save):
    own = str(save("own.toml", '[links]\nprice = 7\n[walking]\nnever = ["...", "lit=no"]'))
    assert (read_profile(own).links.price, read_profile(own).links.price_per_metre) == (7, 250)
    assert [meaning(f"highway=path {tags}", own).path is None for tags in ("lit=no", "foot=no", "lit=yes")] \
        == [True, True, False]


def test_a_profile_extends_another_by_name_or_by_file(save):
    save("base.toml", 'extends = "child"\n[roads]\nmain = ["...", "highway=tertiary"]')
    own = str(save("own.toml", 'extends = "base.toml"\n[works.crossing]\nprice = 35_000'))
    profile = read_profile(own)
    assert (profile.works["crossing"].price, profile.traveller.who) == (35_000, "a child on foot")
    assert [profile.roads.main({"highway": kind}) for kind in ("primary", "tertiary", "service")] == [True, True, False]


@pytest.mark.parametrize("name, tags, is_closed", [("foot-0.3.0", "highway=trunk oneway=yes maxspeed=DE:rural", True),
                                                   ("wheelchair-0.4.0", "highway=steps", True),
                                                   ("bicycle-0.4.0", "highway=cycleway", False)])
def test_whole_profiles_of_earlier_releases_still_work(name, tags, is_closed):
    path = meaning(tags, str(Path(__file__).with_name("released") / f"{name}.toml")).path
    assert (path is None or path.forward < 0) == is_closed


def test_what_is_shown_reads_back_the_same(save):
    shown = show_profile("wheelchair")
    assert tomllib.loads(shown)["links"]["steepest"] == 0.05
    assert show_profile(str(save("copy.toml", shown))) == shown


@pytest.mark.parametrize("text, message", [
    ("[links]\npirce = 1", "has no key pirce. Did you mean price?"),
    ("[links]\nprice = -1", "must be a number that is zero or more"),
    ("[walking]\nnever = 'foot=no'", "must be a list of rules"),
    ("[walking]\nnever = ['a>=b']", "cannot be read"),
    ("[obstacles.lava]\nclosed = true", "needs the key words"),
    ("[walking]\nnever = ['…']", "three full stops"),
    ("[walking]\nnever = ['width<1 width>2']", "can never hold"),
    ("[walking]\nnever = ['width<0']", "can never hold"),
    ("[walking]\nnever = ['highway=path highway=track']", "write highway=a,b or two rules"),
    ("[walking]\nnever = ['foot !foot']", "can never hold"),
    ("[walking]\nnever = ['name=High Street']", "in quotes"),
    ("[walking]\nnever = ['highway=path and lit=no']", "only a space"),
    ("[walking]\nnever = ['highway=path;track']", "commas"),
    ("[walking]\nnever = ['highway=*_link']", "whole value"),
    ("[walking]\nnever = ['width<1 furlong', 'width<1furlong']", "Compare with a number"),
    ("[links]\nsteepest = 5", "For 5%, write 0.05"),
    ("[links]\nspacing = 20", "For metres, use --spacing"),
    ('[links]\ngrudged = ["gardens"]', "gardens, which is no kind of obstacle"),
    ("steepest = 0.05", "It goes under [links]"),
    ("[walkng]\nnever = []", "no heading walkng. Did you mean walking?"),
    ("[obstacles.walls]\nwords = 'x'\nprice = 5", "Did you mean [obstacles.wall]?"),
    ("extends = 'horse'", "extends=horse is no file, and not bicycle"),
    ("extends = 'own.toml'", "leads back to it"),
    ("[traveller]\nworks = ['lift']", "has lift, which is not crossing"),
    ("[traveller]\nworks = 'link'", "must be a list of names"),
    ("[works.kerb]\nprice = 0", "needs a price"),
    ("[works.ramps]\nprice = 9", "Did you mean [works.ramp]?"),
    ("[riding]\npushing = 0.5", "1 or more"),
    ("[links]\nprice = 15.000", "Write 15_000, or 15.0000"),
    ("[links", "is not TOML")])
def test_a_wrong_profile_is_refused(save, text, message):
    with pytest.raises(Refusal) as refusal:
        read_profile(str(save("own.toml", text)))
    assert message in str(refusal.value)
