/* The map and its legend. It is flat and in metres: at zoom 0 a pixel is one. */
/* global L, decode, draw, shapeOf */
/* exported createMap, fillLegend, element */

// Origins go from light to dark, and gainers differ from them by a ring, so no reading depends on hue.
const ORIGIN_COLOURS = ["#e3efa6", "#9bd6b4", "#41a6c4", "#225ea8", "#0c1d58"];

/** @type {Record<string, Style>} */
const STYLES = {
    street: { stroke: "#8c8880", width: 1.6 },
    destination: { fill: "#c2187b", stroke: "#fff", width: 2, radius: 6, square: true, steady: true },
    link: { stroke: "#111", width: 4, steady: true },
    chosen: { stroke: "#e66100", width: 5, steady: true },
    gainers: { fill: "#ff9d2e", stroke: "#111", width: 1.5, radius: 5, steady: true },
    others: { stroke: "#e66100", width: 1.5, radius: 5.5 },
};

/** @type {Record<string, {area: Style, line: Style}>} In the order of drawing. */
const SCENERY = {
    water: { area: { fill: "#c5dff0" }, line: { stroke: "#9cc7e6", width: 3 } },
    barrier: { area: { fill: "#dccfc6" }, line: { stroke: "#b59d8c", width: 3 } },
    building: { area: { fill: "#e2ded6" }, line: { stroke: "#e2ded6" } },
    cliff: { area: { fill: "#c9b59a" }, line: { stroke: "#a3875f", width: 4, dash: [2, 2] } },
    motorway: { area: { fill: "#dbb8b8" }, line: { stroke: "#dbb8b8", width: 6 } },
    railway: { area: { fill: "#ccc" }, line: { stroke: "#555", width: 2.5, dash: [7, 5] } },
};

/**
 * @param {number} rank
 * @returns {Style}
 */
function originStyle(rank) {
    return { fill: ORIGIN_COLOURS[rank], stroke: "#0006", width: 0.7, radius: 3.8, bare: true };
}

/**
 * Text from the data gets into the page only this way.
 * @param {string} tag
 * @param {string} text
 */
function element(tag, text, className = "") {
    return Object.assign(document.createElement(tag), { textContent: text, className });
}

/**
 * Each tile is drawn once, so panning only moves pictures.
 * @param {() => Drawing[]} drawings
 */
function tiledLayer(drawings) {
    const layer = L.gridLayer({ minZoom: -20, tileSize: 512, updateWhenZooming: false, updateWhenIdle: false });
    layer.createTile = (/** @type {{x: number, y: number, z: number}} */ tile) => {
        const pixels = 512, scale = 2 ** tile.z;
        const view = { west: tile.x * pixels / scale, north: -tile.y * pixels / scale, pixels, scale };
        const context = sharpCanvas(pixels, pixels);
        for (const drawing of drawings()) draw(context, drawing, view);
        return context.canvas;
    };
    return layer;
}

/**
 * @param {number} width
 * @param {number} height
 */
function sharpCanvas(width, height) {
    const density = Math.min(2, Math.ceil(window.devicePixelRatio));
    const canvas = Object.assign(document.createElement("canvas"), { width: width * density, height: height * density });
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.scale(density, density);
    return context;
}

/**
 * @param {Plan} plan
 * @returns {Drawing[]}
 */
function backgroundOf(plan) {
    const scenery = Object.keys(SCENERY).filter(kind => kind in plan.scenery).flatMap(kind => [
        { shapes: decode(plan.scenery[kind].areas), style: SCENERY[kind].area },
        { shapes: decode(plan.scenery[kind].lines), style: SCENERY[kind].line }]);
    const origins = plan.origins.map((group, rank) => ({ shapes: decode(group.points), style: originStyle(rank) }));
    return [...scenery, { shapes: decode(plan.streets), style: STYLES.street }, ...origins];
}

/**
 * @param {Plan} plan
 * @param {HTMLElement} legend covers a corner of the map
 * @param {(index: number) => void} choose is called when a link is clicked
 */
function createMap(plan, legend, choose) {
    const map = L.map("map", { crs: L.CRS.Simple, minZoom: -14, maxZoom: 3, fadeAnimation: false });
    const [west, south, east, north] = plan.bounds;
    const background = backgroundOf(plan);
    /** @type {Drawing[]} */
    let gains = [];
    const gainLayer = tiledLayer(() => gains);
    const destinations = { shapes: plan.destinations.map(({ x, y }) => shapeOf([[x, y]])), style: STYLES.destination };
    const showAll = () => map.fitBounds([[south, west], [north, east]], { animate: false });

    showAll();
    map.setMinZoom(map.getZoom() - 1);
    for (const layer of [tiledLayer(() => background), gainLayer, tiledLayer(() => [destinations])]) layer.addTo(map);
    L.control.scale({ imperial: false }).addTo(map);
    map.attributionControl.setPrefix(false);
    if (plan.osm) {
        map.attributionControl.addAttribution(
            '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors, ODbL');
    }
    nameDestinations(map, plan);

    const drawn = plan.links.map((link, index) => {
        const points = link.line.map(([x, y]) => [y, x]);
        const casing = L.polyline(points, { color: "#fff", weight: 9 }).addTo(map);
        const line = L.polyline(points, { color: STYLES.link.stroke, weight: STYLES.link.width }).addTo(map);
        const icon = L.divIcon({ html: `${index + 1}`, className: "number", iconSize: null, iconAnchor: [12, 28] });
        const top = points.reduce((a, b) => b[0] > a[0] ? b : a);
        const marker = L.marker(top, { icon, keyboard: false, zIndexOffset: -1000 * index }).addTo(map);
        for (const part of [casing, line, marker]) part.on("click", () => choose(index));
        return { line, marker };
    });

    /**
     * Zoom to a link and mark who gains, or with -1 show the whole map.
     * @param {number} chosen
     */
    return function show(chosen) {
        const link = plan.links[chosen];
        drawn.forEach(({ line, marker }, index) => {
            const style = index === chosen ? STYLES.chosen : STYLES.link;
            line.setStyle({ color: style.stroke, weight: style.width });
            marker.setZIndexOffset(index === chosen ? 1000 : -1000 * index);
            marker.getElement().classList.toggle("chosen", index === chosen);
        });
        gains = link ? [{ shapes: decode(link.others), style: STYLES.others },
            { shapes: decode(link.gainers), style: STYLES.gainers }] : [];
        if (link) {
            // Take in the gainers near the link: distant ones would make it too small to see.
            const bounds = L.latLngBounds(drawn[chosen].line.getLatLngs()), middle = bounds.getCenter();
            for (const { west: x, north: y } of gains[1].shapes) {
                if (map.distance(middle, [y, x]) < Math.max(800, 3 * link.length)) bounds.extend([y, x]);
            }
            const right = legend.hasAttribute("open") && map.getSize().x > 600 ? legend.offsetWidth : 0;
            map.fitBounds(bounds, { paddingTopLeft: [32, 40], paddingBottomRight: [32 + right, 32],
                maxZoom: link.length < 20 ? 1 : 0, animate: false });
        } else {
            showAll();
        }
        gainLayer.redraw();
    };
}

/**
 * Show a destination's name when it is pointed at or tapped.
 * @param {any} map
 * @param {Plan} plan
 */
function nameDestinations(map, plan) {
    const tooltip = L.tooltip({ direction: "top", offset: [0, -8] });
    map.on("mousemove click", (/** @type {{latlng: {lat: number, lng: number}}} */ { latlng }) => {
        const reach = 12 / 2 ** map.getZoom();
        const place = plan.destinations.find(({ x, y }) => Math.hypot(x - latlng.lng, y - latlng.lat) < reach);
        if (place && place.name) tooltip.setLatLng([place.y, place.x]).setContent(element("span", place.name)).addTo(map);
        else tooltip.remove();
    });
}

/**
 * @param {HTMLElement} legend
 * @param {Plan} plan
 */
function fillLegend(legend, plan) {
    /**
     * @param {string} label
     * @param {Style} style
     */
    function add(label, style) {
        if (!label) return;
        const run = style.radius ? [12, -7] : style.fill ? [3, -2, 21, -2, 21, -12, 3, -12] : [1, -7, 23, -7];
        const context = sharpCanvas(24, 14), row = element("p", label);
        draw(context, { shapes: [shapeOf([run])], style }, { west: 0, north: 0, pixels: 24, scale: 1 });
        row.prepend(context.canvas);
        legend.append(row);
    }
    legend.append(element("p", plan.labels.figure));
    plan.origins.forEach((group, rank) => add(group.label, originStyle(rank)));
    legend.append(element("hr", ""));
    add(plan.labels.destination, STYLES.destination);
    add("new link", STYLES.link);
    add("chosen link", STYLES.chosen);
    add(plan.labels.gainers, STYLES.gainers);
    add(plan.labels.others, STYLES.others);
    add("street or path", STYLES.street);
    for (const [kind, { areas }] of Object.entries(plan.scenery)) add(kind, SCENERY[kind][areas ? "area" : "line"]);
}
