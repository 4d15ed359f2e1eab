/* How each thing is drawn. */
/* exported STYLES, SCENERY, originStyle, element, sharpCanvas */

// Origins go from light to dark, and gainers differ from them by a ring, so no reading depends on hue.
const ORIGIN_COLOURS = ["#e3efa6", "#9bd6b4", "#41a6c4", "#225ea8", "#0c1d58"];

/** @type {Record<string, Style>} */
const STYLES = {
    street: { stroke: "#8c8880", width: 1.6 },
    privateWay: { stroke: "#b3aea4", width: 1.4, dash: [4, 3] },
    gap: { fill: "#fff", stroke: "#d1001f", width: 2, radius: 4 },
    barrierRoad: { stroke: "#c62828", width: 2.5 },
    slow: { stroke: "#b26a00", width: 1.8, dash: [5, 3] },
    closed: { stroke: "#c62828", width: 3, dash: [2, 2] },
    stop: { fill: "#c62828", stroke: "#fff", width: 1, radius: 4 },
    crossing: { fill: "#fff", stroke: "#111", width: 1.5, radius: 3.5, square: true },
    uncounted: { fill: "#b0b0b0", stroke: "#0006", width: 0.7, radius: 3.4, bare: true },
    destination: { fill: "#c2187b", stroke: "#fff", width: 2, radius: 6, square: true, steady: true },
    anyPlace: { fill: "#c2187b", stroke: "#fff", width: 1.5, radius: 5, square: true },
    link: { stroke: "#111", width: 4, steady: true },
    scheme: { stroke: "#0b57d0", width: 5, steady: true },
    chosen: { stroke: "#e66100", width: 6, steady: true },
    gainers: { fill: "#ff9d2e", stroke: "#111", width: 1.5, radius: 5, steady: true },
    others: { stroke: "#e66100", width: 1.2, radius: 5 },
    today: { stroke: "#5d3a9b", width: 3.5, dash: [2, 7], steady: true },
    after: { stroke: "#007a4d", width: 3.5, steady: true },
};

/** @type {Record<string, {label?: string, area?: Style, line?: Style}>} In the order of drawing. */
const SCENERY = {
    park: { label: "park or wood", area: { fill: "#e1edd6" } },
    "closed land": { area: { fill: "#ecdfe6", stroke: "#d3b9c8", width: 1 }, line: { stroke: "#d3b9c8", width: 2 } },
    square: { area: { fill: "#ecebee" } },
    water: { area: { fill: "#c5dff0" }, line: { stroke: "#9cc7e6", width: 3 } },
    ditch: { line: { stroke: "#9cc7e6", width: 1.5 } },
    barrier: { area: { fill: "#dccfc6" }, line: { stroke: "#b59d8c", width: 3 } },
    building: { area: { fill: "#ddd8cf" }, line: { stroke: "#ddd8cf" } },
    cliff: { area: { fill: "#c9b59a" }, line: { stroke: "#a3875f", width: 4, dash: [2, 2] } },
    wall: { label: "wall or fence", line: { stroke: "#7a4a22", width: 1.2 } },
    road: { label: "main road or tram", line: { stroke: "#f0cf7d", width: 7 } },
    motorway: { area: { fill: "#dbb8b8" }, line: { stroke: "#dbb8b8", width: 8 } },
    railway: { area: { fill: "#ccc" }, line: { stroke: "#555", width: 2.5, dash: [7, 5] } },
};

/**
 * @param {number} rank
 * @returns {Style}
 */
function originStyle(rank) {
    return { fill: ORIGIN_COLOURS[rank], stroke: "#0006", width: 0.7, radius: 3.4, bare: true };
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
