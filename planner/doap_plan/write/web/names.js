/* The names of streets, wherever they fit and do not hide each other. */
/* global sharpCanvas */
/* exported streetNamer */

const NAME_FONT = "12px system-ui, sans-serif";

/**
 * The names to show at a scale, in pixels. Each takes the cells of a grid that it passes through.
 * @param {Plan} plan
 * @param {number} scale pixels to the metre
 */
function placeNames(plan, scale) {
    const CELL = 14, REPEAT = 250;
    const ruler = Object.assign(sharpCanvas(1, 1), { font: NAME_FONT });
    const taken = new Set(), placed = [];

    for (const [text, ...places] of plan.names) {
        const width = ruler.measureText(text).width, first = placed.length;
        for (let i = 0; i < places.length; i += 4) {
            const x = places[i] * scale, y = -places[i + 1] * scale, angle = (places[i + 2] % 180 - 90) * Math.PI / 180;
            if (width > 1.5 * places[i + 3] * scale ||
                placed.slice(first).some(other => Math.hypot(other.x - x, other.y - y) < REPEAT)) continue;
            const cells = [];
            for (let along = -width / 2 - CELL / 2; along < width / 2 + CELL; along += CELL / 2) {
                cells.push(`${Math.floor((x + along * Math.cos(angle)) / CELL)} ` +
                    `${Math.floor((y + along * Math.sin(angle)) / CELL)}`);
            }
            if (cells.some(cell => taken.has(cell))) continue;
            cells.forEach(cell => taken.add(cell));
            placed.push({ text, x, y, angle, width });
        }
    }
    return placed;
}

/**
 * @param {Plan} plan
 * @returns {Painter}
 */
function streetNamer(plan) {
    /** @type {Record<number, ReturnType<typeof placeNames>>} */
    const byScale = {};

    return (context, { west, north, pixels, scale }) => {
        if (scale < 0.45) return;
        byScale[scale] = byScale[scale] || placeNames(plan, scale);
        Object.assign(context, { font: NAME_FONT, textAlign: "center", textBaseline: "middle", fillStyle: "#333",
            strokeStyle: "#faf9f6", lineWidth: 3, lineJoin: "round" });
        context.setLineDash([]);
        for (const { text, x, y, angle, width } of byScale[scale]) {
            const left = x - west * scale, top = y + north * scale;
            if (Math.min(left, top) < -width || Math.max(left, top) > pixels + width) continue;
            context.save();
            context.translate(left, top);
            context.rotate(angle);
            context.strokeText(text, 0, -8);
            context.fillText(text, 0, -8);
            context.restore();
        }
    };
}
