/* The map. It is flat and in metres: at zoom 0 a pixel is between a half and one. */
/* global L, STYLES, SCENERY, decode, draw, element, numberLinks, originStyle, shapeOf, sharpCanvas, streetNamer */
/* exported createMap */

/**
 * Each tile is drawn once, so panning only moves pictures.
 * @param {number} stretch pixels to the metre at zoom 0
 * @param {() => Drawing[]} drawings
 * @param {{finish?: Painter, pane?: string}} options
 */
function tiledLayer(stretch, drawings, { finish, pane = "tilePane" } = {}) {
    const layer = L.gridLayer({ pane, minZoom: -20, tileSize: 512, updateWhenZooming: false, updateWhenIdle: false });
    layer.createTile = (/** @type {{x: number, y: number, z: number}} */ tile) => {
        const pixels = 512, scale = stretch * 2 ** tile.z;
        const view = { west: tile.x * pixels / scale, north: -tile.y * pixels / scale, pixels, scale };
        const context = sharpCanvas(pixels, pixels);
        for (const drawing of drawings()) draw(context, drawing, view);
        if (finish) finish(context, view);
        return context.canvas;
    };
    return layer;
}

/**
 * @param {Plan} plan
 * @param {boolean} crossings only the marked crossings, or all but those
 * @returns {Drawing[]}
 */
function hindrancesOf(plan, crossings) {
    return plan.hindrances.filter(({ style }) => (style === "crossing") === crossings)
        .map(({ shapes, style }) => ({ shapes: decode(shapes), style: STYLES[style] }));
}

/**
 * @param {Plan} plan
 * @returns {Drawing[]}
 */
function backgroundOf(plan) {
    const scenery = Object.entries(SCENERY).filter(([kind]) => kind in plan.scenery).flatMap(([kind, { area, line }]) => [
        { shapes: decode(plan.scenery[kind].areas), style: area || line || {} },
        { shapes: decode(plan.scenery[kind].lines), style: line || {} }]);
    return [...scenery, { shapes: decode(plan.privateWays), style: STYLES.privateWay },
        { shapes: decode(plan.streets), style: STYLES.street }, { shapes: decode(plan.uncounted), style: STYLES.uncounted }];
}

/**
 * Tiles are sharp only at whole zooms, and each of those doubles the last. So choose them so that the town just fits one.
 * @param {number[]} bounds
 * @param {HTMLElement} frame
 */
function stretchToFit([west, south, east, north], frame) {
    const scale = 0.99 * Math.min(frame.clientWidth / (east - west), frame.clientHeight / (north - south));
    return scale > 0 ? scale / 2 ** Math.floor(Math.log2(scale)) : 1;
}

/** @param {number[][]} points */
function forLeaflet(points) {
    return points.map(([x, y]) => [y, x]);
}

/**
 * @param {number[][][]} lines
 * @param {Style} style
 */
function casedLines(lines, { stroke, width = 1, dash }) {
    return L.featureGroup([L.polyline(lines.map(forLeaflet), { color: "#fff", weight: width + 3, opacity: 0.85 }),
        L.polyline(lines.map(forLeaflet), { color: stroke, weight: width, dashArray: dash })]);
}

/**
 * The two routes of a walk, with a ring at its start, and the name of the place at its end.
 * @param {Walk} walk
 */
function walkLayer({ today, after, to }) {
    const points = forLeaflet(after), start = points[0], end = points[points.length - 1], above = end[0] > start[0];
    const sign = L.tooltip({ permanent: true, direction: above ? "top" : "bottom", offset: [0, above ? -6 : 6], className: "sign" });
    return L.featureGroup([casedLines([today], STYLES.today), casedLines([after], STYLES.after),
        L.circleMarker(start, { radius: 7, color: "#111", weight: 3, fillColor: "#fff", fillOpacity: 1 }),
        L.circleMarker(end, { radius: 6, color: "#fff", weight: 2, fillColor: STYLES.after.stroke, fillOpacity: 1 }),
        ...to ? [sign.setLatLng(end).setContent(element("span", to))] : []]);
}

/**
 * What must be in view for a link: its walk, or else the gainers near it. Distant ones would make it too small to see.
 * @param {Link} link
 */
function viewOf(link) {
    const bounds = L.latLngBounds(forLeaflet([...link.lines.flat(), ...link.walk ? link.walk.after : []]));
    const { lat, lng } = bounds.getCenter();
    const near = (/** @type {number[]} */ [x, y]) => Math.hypot(x - lng, y - lat) < 800;
    const more = link.walk ? link.walk.today : decode(link.gainers).map(shape => shape.runs[0]);
    return forLeaflet(more.filter(near)).reduce((all, point) => all.extend(point), bounds);
}

/**
 * Show a destination's name when it is pointed at or tapped.
 * @param {any} map
 * @param {() => Plan["destinations"]} shown
 */
function nameDestinations(map, shown) {
    const tooltip = L.tooltip({ direction: "top", offset: [0, -8] });
    map.on("mousemove click", (/** @type {{latlng: {lat: number, lng: number}}} */ { latlng }) => {
        const reach = 12 / 2 ** map.getZoom();
        const place = shown().find(({ x, y }) => Math.hypot(x - latlng.lng, y - latlng.lat) < reach);
        if (place && place.name) tooltip.setLatLng([place.y, place.x]).setContent(element("span", place.name)).addTo(map);
        else tooltip.remove();
    });
}

/**
 * @param {Plan} plan
 * @param {HTMLElement} legend covers a corner of the map
 * @param {(index: number) => void} choose is called when a link is clicked
 */
function createMap(plan, legend, choose) {
    const [west, south, east, north] = plan.bounds;
    const stretch = stretchToFit(plan.bounds, L.DomUtil.get("map"));
    const crs = L.extend({}, L.CRS.Simple, { transformation: new L.Transformation(stretch, 0, -stretch, 0) });
    const map = L.map("map", { crs, minZoom: -14, maxZoom: 3, fadeAnimation: false });
    const background = backgroundOf(plan), hindrances = hindrancesOf(plan, false);
    const gaps = { shapes: decode(plan.gaps), style: STYLES.gap };
    let places = plan.destinations;
    /** @type {Record<"origins" | "gains" | "places", Drawing[]>} */
    const drawn = { origins: [], gains: [], places: [] };
    const townLayer = tiledLayer(stretch, () => [...background, ...drawn.origins, ...hindrances]);
    const gainLayer = tiledLayer(stretch, () => drawn.gains, { finish: streetNamer(plan) });
    const placeLayer = tiledLayer(stretch, () => drawn.places), gapLayer = tiledLayer(stretch, () => [gaps]);
    const chosenLayer = L.featureGroup(), caption = element("p", "", "caption");

    map.fitBounds([[south, west], [north, east]], { animate: false });
    map.setMinZoom(map.getZoom() - 3);
    for (const layer of [townLayer, gainLayer, placeLayer, chosenLayer]) layer.addTo(map);
    // A trip must not hide the crossing that it goes by.
    const crossings = hindrancesOf(plan, true);
    Object.assign(map.createPane("crossings").style, { zIndex: 450, pointerEvents: "none" });
    if (crossings.length) tiledLayer(stretch, () => crossings, { pane: "crossings" }).addTo(map);
    L.DomUtil.get("map").append(caption);
    L.control.scale({ imperial: false }).addTo(map);
    map.attributionControl.setPrefix(false);
    if (plan.osm) {
        map.attributionControl.addAttribution(
            '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors, ODbL');
    }
    nameDestinations(map, () => places);
    plan.links.forEach((link, index) => casedLines(link.lines, link.isScheme ? STYLES.scheme : STYLES.link)
        .on("click", () => choose(index)).addTo(map));
    const markNumber = numberLinks(map, plan.links.map(link => forLeaflet(link.lines.flat())), choose);

    return {
        /**
         * Zoom to a link, and show who gains and one walk. With -1, show the whole town.
         * @param {number} chosen
         */
        show(chosen) {
            const link = plan.links[chosen];
            map.invalidateSize({ animate: false });
            markNumber(chosen);
            chosenLayer.clearLayers();
            caption.textContent = link?.walk?.label || "";
            drawn.gains = link ? [{ shapes: decode(link.others), style: STYLES.others },
                { shapes: decode(link.gainers), style: STYLES.gainers }] : [];
            if (link) {
                const covers = legend.hasAttribute("open") && map.getSize().x > 600 && legend.offsetWidth < 300;
                map.fitBounds(viewOf(link), { paddingTopLeft: [40, 64], maxZoom: 1, animate: false,
                    paddingBottomRight: [40 + (covers ? legend.offsetWidth : 0), 44] });
                if (link.walk) chosenLayer.addLayer(walkLayer(link.walk));
                chosenLayer.addLayer(casedLines(link.lines, STYLES.chosen));
            } else {
                map.fitBounds([[south, west], [north, east]], { animate: false });
            }
            gainLayer.redraw();
        },
        /**
         * Colour the origins by one purpose or by all, and show the places that are for that.
         * @param {MapView} view
         */
        showView(view) {
            // The places of all purposes together would hide the rows.
            const style = view.purpose === null && plan.views.length > 1 ? STYLES.anyPlace : STYLES.destination;
            places = plan.destinations.filter(({ purpose }) => view.purpose === null || purpose === view.purpose);
            drawn.origins = view.origins.map((group, rank) => ({ shapes: decode(group.points), style: originStyle(rank) }));
            drawn.places = [{ shapes: places.map(({ x, y }) => shapeOf([[x, y]])), style }];
            townLayer.redraw();
            placeLayer.redraw();
        },
        showGaps: (/** @type {boolean} */ shown) => shown ? gapLayer.addTo(map) : gapLayer.remove(),
    };
}
