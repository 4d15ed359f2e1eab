"""A truth table for each fact that is worked out from tags. A dash is a fact that is not known."""

import pytest

from doap_plan.profiles import Rules, read_profile
from doap_plan.read.facts import on_a_weekday_morning, with_facts
from doap_plan.read.tags import Interpreter
from maps import tags_of
from test_profile import meaning, table


def facts(tags, *keys):
    found = with_facts({"highway": "residential", **tags_of(tags, {})})
    return " ".join(found.get(key, "-") for key in keys)


@pytest.mark.parametrize("tags, expected", table("""
    name=A                                              | -
    maxspeed=50                                         | 50
    maxspeed=20mph                                      | 30
    maxspeed=30mph                                      | 50
    maxspeed=70mph                                      | 115
    maxspeed=walk                                       | 7
    maxspeed=none                                       | 130
    maxspeed=30;50                                      | 50
    maxspeed=DE:rural                                   | 100
    maxspeed=FR:rural                                   | 80
    maxspeed=BE-VLG:rural                               | 70
    maxspeed=DE:urban                                   | 50
    maxspeed=RU:urban                                   | 60
    maxspeed=BE-BRU:urban                               | 30
    maxspeed=DE:living_street                           | 20
    maxspeed=XX:rural                                   | 90
    maxspeed=XX:urban                                   | -
    maxspeed=XX:living_street                           | -
    maxspeed=DE:unheard_of                              | -
    maxspeed=signals                                    | -
    maxspeed=signals maxspeed:type=DE:rural             | 100
    maxspeed:type=GB:nsl_single                         | 95
    maxspeed:type=GB:nsl_dual                           | 115
    maxspeed:type=GB:nsl_restricted                     | 50
    maxspeed:type=GB-WLS:nsl_restricted                 | 30
    maxspeed:type=GB:zone20                             | 30
    maxspeed:type=DE:zone30                             | 30
    maxspeed:type=sign                                  | -
    source:maxspeed=DE:zone:30                          | 30
    source:maxspeed=2019                                | -
    zone:maxspeed=DE:30 zone:traffic=DE:urban           | 30
    zone:traffic=DE:rural                               | 100
    zone:traffic=DE:rural maxspeed=30                   | 30
    zone:traffic=DE:rural highway=track                 | -
    maxspeed:forward=30 maxspeed:backward=70            | 70
    maxspeed:forward=70                                 | 70
    maxspeed:forward=30                                 | -
    maxspeed:forward=30 oneway=yes                      | 30
    maxspeed:forward=30 maxspeed=50                     | 50
    maxspeed:forward=30 maxspeed:type:backward=AT:rural | 100"""))
def test_speed(tags, expected):
    assert facts(tags, "maxspeed") == expected


@pytest.mark.parametrize("tags, expected", table("""
    name=A                                                | yes -
    lanes=4                                               | yes 4
    lanes:forward=2 lanes:backward=2                      | yes 4
    lanes:forward=1 lanes:backward=1 lanes:both_ways=1    | yes 3
    lanes:forward=3                                       | yes 4
    lanes:forward=3 oneway=yes                            | yes 3
    motor_vehicle=no                                      | no -
    motor_vehicle=destination                             | yes -
    motor_vehicle=agricultural;forestry                   | no -
    motorcar=no                                           | no -
    vehicle=private                                       | no -
    access=no motorcar=yes                                | yes -
    highway=cycleway lanes=4                              | no 4"""))
def test_traffic(tags, expected):
    assert facts(tags, "cars", "lanes") == expected


@pytest.mark.parametrize("tags, expected", table("""
    name=A                                      | - - -
    sidewalk=both                               | both yes yes
    sidewalk=yes                                | both yes yes
    sidewalk:both=yes                           | both yes yes
    sidewalk:left=yes sidewalk:right=yes        | both yes yes
    sidewalk=left                               | left yes no
    footway=right                               | right no yes
    sidewalk:right=yes                          | right - yes
    sidewalk:left:surface=asphalt               | left yes -
    sidewalk=none                               | no no no
    sidewalk:both=no                            | no no no
    sidewalk:left=no sidewalk:right=none        | no no no
    sidewalk:left=no                            | - no -
    sidewalk=no sidewalk:right=yes              | right no yes
    sidewalk=separate                           | separate separate separate
    sidewalk:both=separate                      | separate separate separate
    sidewalk:left=no sidewalk:right=separate    | separate no separate
    sidewalk:left=yes sidewalk:right=separate   | left yes separate"""))
def test_sidewalks(tags, expected):
    assert facts(tags, "sidewalk", "sidewalk:left", "sidewalk:right") == expected


@pytest.mark.parametrize("tags, expected", table("""
    oneway=yes bicycle=yes                                          | yes -
    vehicle=private                                                 | private -
    vehicle=no bicycle=yes                                          | yes -
    oneway:bicycle=yes                                              | - yes
    oneway:bicycle=-1                                               | - -1
    oneway=yes oneway:bicycle=no                                    | - no
    bicycle:backward=no                                             | - yes
    bicycle:forward=use_sidepath                                    | - -1
    vehicle:backward=no                                             | - yes
    vehicle:backward=no bicycle=yes                                 | yes -
    bicycle:forward=no bicycle:backward=dismount                    | no -
    bicycle=no bicycle:backward=yes                                 | yes -1
    highway=footway bicycle:forward=designated                      | yes yes
    oneway=yes bicycle:backward=yes                                 | - no
    oneway=yes cycleway=lane                                        | - -
    oneway=yes cycleway=opposite                                    | - no
    oneway=-1 cycleway:right=opposite_lane                          | - no
    oneway=yes cycleway=lane cycleway:oneway=no                     | - no
    oneway=yes cycleway:both=lane cycleway:both:oneway=no           | - no
    oneway=yes cycleway:left=lane cycleway:left:oneway=-1           | - no
    oneway=yes cycleway:left=lane cycleway:left:oneway=yes          | - -
    oneway=-1 cycleway:left=lane cycleway:left:oneway=-1            | - -
    oneway=-1 cycleway:right=lane cycleway:right:oneway=yes         | - no
    oneway=yes cycleway:left=separate cycleway:left:oneway=no       | - -"""))
def test_who_rides_and_which_way(tags, expected):
    assert facts(tags, "bicycle", "oneway:bicycle") == expected


@pytest.mark.parametrize("tags, expected", table("""
    cycleway=track                                          | track - track -
    cycleway:right=track cycleway:oneway=no                 | - no track no
    cycleway:both=track cycleway:both:oneway=yes            | track -1 track yes
    cycleway=track cycleway:oneway=yes driving_side=left    | track yes track -1
    oneway=yes cycleway=opposite_track                      | opposite_track -1 no -
    oneway=-1 cycleway=opposite_track                       | no - opposite_track yes
    oneway=yes cycleway=opposite_track maxspeed:type=GB:nsl_restricted | no - opposite_track -1
    oneway=yes cycleway:right=opposite_track                | - - opposite_track -1"""))
def test_the_sides_of_tracks(tags, expected):
    assert facts(tags, "cycleway:left", "cycleway:left:oneway", "cycleway:right", "cycleway:right:oneway") == expected


@pytest.mark.parametrize("tags, expected", table("""
    kerb=lowered                                  | lowered - -
    kerb:left=lowered kerb:right=raised           | raised - -
    curb=raised                                   | raised - -
    sloped_curb=no                                | raised - -
    sloped_curb=both                              | lowered - -
    kerb:left:height=2cm kerb:right:height=0.1    | - 0.1 -
    barrier=kerb height=12cm                      | - 0.12 -
    barrier=wall height=2                         | - - -
    wheelchair=designated                         | - - yes
    wheelchair=limited                            | - - limited"""))
def test_kerbs_and_vouchers(tags, expected):
    assert facts(tags, "kerb", "kerb:height", "wheelchair") == expected


@pytest.mark.parametrize("text, state", [line.strip().rsplit(maxsplit=1) for line in """
    24/7                                                      open
    Mo-Fr 07:00-19:00                                         open
    Monday-Friday 10:00-19:00                                 closed
    Sa,Su 07:00-19:00                                         closed
    Mo-Su 10:00-18:00                                         closed
    Mo,We,Fr 07:00-12:00                                      open
    Tu,Th 07:00-12:00                                         closed
    05:00-01:00                                               open
    22:00-06:00                                               closed
    22:00-09:00                                               open
    Su-We 20:00-33:00                                         open
    06:00-08:00                                               closed
    08:00+                                                    open
    10:00+                                                    closed
    sunrise-sunset                                            open
    07:00-dusk                                                open
    10:00-dusk                                                closed
    dusk-dawn                                                 closed
    (sunrise+03:00)-(sunset-01:00)                            closed
    (sunrise-01:00)-sunset                                    open
    Mo-Fr 06:00-09:00,16:00-19:00; PH off                     open
    Mo-Fr 16:00-19:00, 06:00-09:00                            open
    Sa 10:00-12:00, Mo-Fr 07:00-12:00                         open
    Mo-Fr 07:00-12:00, Mo-Fr 14:00-18:00                      open
    07:00-20:00; Mo-Fr 12:00-20:00                            closed
    07:00-20:00; Mo off; Dec 25 off                           open
    07:00-20:00; 12:00-13:00 off                              open
    07:00-20:00; 07:30-08:30 off                              closed
    Mo-Su 07:00-22:00; Aug 15 off                             open
    07:00-22:00; Dec 24,25,31 off; Jan 01-06 off              open
    07:00-22:00; Dec 20-Jan 06 off                            open
    07:00-22:00; Aug off                                      closed
    07:00-22:00; easter -2 days-easter +1 day off             open
    07:00-22:00; Mo[1],Fr[-1] off                             open
    07:00-22:00; week 30-36 off                               closed
    07:00-22:00; PH Mo-Fr 10:00-16:00                         open
    07:00-22:00; PH,Mo-Fr 10:00-16:00                         closed
    07:00-22:00; SH Mo-Fr off                                 open
    PH off; Sa 10:00-12:00                                    closed
    Su,PH off                                                 open
    07:00-22:00; 2019 Mar 01-2019 Jun 30 off                  open
    07:00-22:00; 2019+ Mo-Fr off                              closed
    Apr-Sep 07:00-22:00; Oct-Mar 07:30-18:00                  open
    Apr-Sep 07:00-22:00; Oct-Mar 09:00-18:00                  closed
    Mar Su[-1]-Oct Su[-1] 07:00-22:00                         closed
    09:00-18:00; Oct Su[-1]-Mar Su[-1] 07:00-18:00, Mar-Oct 7:00-9:00   open
    Apr 01-Sep 30: 07:00-22:00                                closed
    easter-Oct 07:00-22:00                                    closed
    24/7; Nov-Feb off                                         closed
    summer 07:00-22:00; winter 07:00-18:00                    open
    summer 07:00-22:00                                        closed
    spring-autumn 07:00-22:00; winter 08:00-18:00             open
    Mo-Fr 07:00-20:00 || closed                               open
    Mo-Fr 10:00-20:00 || closed                               closed
    Mo-Fr 10:00-20:00 || "by appointment"                     open
    Sa 10:00-20:00 || Mo-Fr 07:00-09:00                       open
    07:00-20:00 "ring; or knock, off the lane"                open
    10:00-20:00 open "ring"                                   closed
    07:00-20:00; Mo-Fr off "works"                            closed
    unknown                                                   open
    closed                                                    closed
    by appointment                                            open
    10am-4pm                                                  open
    Feb 30-Feb 31 off; week 99/0 off; Mo[9] off               open""".strip().splitlines()])
def test_hours(text, state):
    is_closed = on_a_weekday_morning({"opening_hours": text, "note": ""})["opening_hours"] == "closed"
    assert is_closed == (state == "closed")


@pytest.mark.parametrize("key, text, plain, is_open", table("""
    foot:conditional   | yes @ (06:00-22:00)                            | no | yes
    foot:conditional   | yes @ (Sa,Su; PH)                              | no |
    foot:conditional   | yes @ (May-Oct)                                | no |
    foot:conditional   | no @ Su; yes @ (Mo-Fr 07:00-18:00; Sa 9:00-12:00) | no | yes
    foot:conditional   | no @ (22:00-06:00)                             |    | yes
    foot:conditional   | no @ (sunset-sunrise)                          |    | yes
    foot:conditional   | no @ ((sunset+01:00)-(sunrise+03:00))          |    |
    foot:conditional   | no @ (Aug 15)                                  |    | yes
    foot:conditional   | no @ (PH Mo-Fr)                                |    | yes
    foot:conditional   | no @ ("at high tide")                          |    | yes
    access:conditional | no @ (Mo-Fr 07:00-17:00)                       |    |
    access:conditional | no @ (Nov 15 - Mar 31)                         |    |
    access:conditional | no @ winter                                    |    |
    access:conditional | no @ (Mo-Fr AND 12:00-14:00)                   |    | yes
    access:conditional | no @ wet                                       |    | yes
    access:conditional | no @ (2019 Mar 01-2019 Jun 30)                 |    | yes"""))
def test_conditions(key, text, plain, is_open):
    tags = {"highway": "footway", key: text, **({"access": plain} if plain else {})}
    assert (Interpreter(read_profile(""), [])(tags).path is not None) == bool(is_open)


@pytest.mark.parametrize("rule, tags", table("""
    maxspeed=DE:urban       | maxspeed=DE:urban
    maxspeed=signals        | maxspeed=signals
    maxspeed=none           | maxspeed=none
    sidewalk=none           | sidewalk=none
    sidewalk=yes            | sidewalk=yes
    sidewalk:both=yes       | sidewalk:both=yes
    wheelchair=designated   | wheelchair=designated"""))
def test_a_rule_that_names_a_spelling_still_holds(rule, tags):
    assert Rules([rule])(with_facts({"highway": "primary", **tags_of(tags, {})}))


def test_a_profile_that_compares_speeds_gains_from_the_fact(save):
    own = str(save("own.toml", '[walking]\nnever = ["...", "maxspeed>60"]'))
    assert [meaning(f"highway=tertiary maxspeed:type={code}", own).path is None for code in ("DE:rural", "DE:urban")] \
        == [True, False]
