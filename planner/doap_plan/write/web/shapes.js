/* Decodes shapes, and draws them on a canvas. */
/* exported decode, shapeOf, draw */
"use strict";

/**
 * @param {number[][]} runs
 * @returns {Shape}
 */
function shapeOf(runs) {
    const shape = { runs, west: Infinity, south: Infinity, east: -Infinity, north: -Infinity };
    for (const run of runs) {
        for (let i = 0; i < run.length; i += 2) {
            shape.west = Math.min(shape.west, run[i]);
            shape.east = Math.max(shape.east, run[i]);
            shape.south = Math.min(shape.south, run[i + 1]);
            shape.north = Math.max(shape.north, run[i + 1]);
        }
    }
    return shape;
}

/**
 * The parts of a multipoint, multiline or multipolygon in TWKB, where each coordinate is a step from the last.
 * @param {string} base64
 * @returns {Shape[]}
 */
function decode(base64) {
    const bytes = atob(base64);
    if (!bytes) return [];
    const MULTIPOINT = 4, MULTIPOLYGON = 6;
    const type = bytes.charCodeAt(0) & 15;
    const unit = 10 ** (bytes.charCodeAt(0) >> 5);
    let at = 2, x = 0, y = 0;

    function unsigned() {
        for (let value = 0, scale = 1; ; scale *= 128) {
            const byte = bytes.charCodeAt(at++);
            value += (byte & 127) * scale;
            if (!(byte & 128)) return value;
        }
    }
    function signed() {
        const value = unsigned();
        return value % 2 ? -(value + 1) / 2 : value / 2;
    }
    function run() {
        const points = [];
        for (let left = type === MULTIPOINT ? 1 : unsigned(); left > 0; left--) {
            points.push((x += signed()) / unit, (y += signed()) / unit);
        }
        return points;
    }
    const part = () => shapeOf(Array.from({ length: type === MULTIPOLYGON ? unsigned() : 1 }, run));
    return Array.from({ length: unsigned() }, part);
}

/**
 * Draw what falls in a view.
 * @param {CanvasRenderingContext2D} context
 * @param {Drawing} drawing
 * @param {View} view
 */
function draw(context, { shapes, style }, { west, north, pixels, scale }) {
    const size = style.steady ? 1 : Math.max(0.4, Math.min(1, Math.sqrt(scale * 1.4)));
    const radius = (style.radius || 0) * size;
    const margin = 10 / scale, east = west + pixels / scale, south = north - pixels / scale;

    context.fillStyle = style.fill || "";
    context.strokeStyle = style.stroke || "";
    context.lineWidth = (style.width || 1) * size;
    context.lineJoin = "round";
    context.setLineDash(style.dash || []);
    for (const shape of shapes) {
        if (shape.east < west - margin || shape.west > east + margin ||
            shape.north < south - margin || shape.south > north + margin) continue;
        context.beginPath();
        for (const run of shape.runs) {
            const x = (run[0] - west) * scale, y = (north - run[1]) * scale;
            if (style.square) context.rect(x - radius, y - radius, 2 * radius, 2 * radius);
            else if (radius) context.arc(x, y, radius, 0, 2 * Math.PI);
            else context.moveTo(x, y);
            for (let i = 2; i < run.length; i += 2) {
                context.lineTo((run[i] - west) * scale, (north - run[i + 1]) * scale);
            }
        }
        if (style.fill) context.fill("evenodd");
        if (style.stroke && !(style.bare && size < 0.6)) context.stroke();
    }
}
