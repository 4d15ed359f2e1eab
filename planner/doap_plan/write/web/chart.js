/* What the money buys: a running total, or if links are scored alone a dot for each. */
/* exported drawChart */

/**
 * Round numbers from 0 to at least the greatest.
 * @param {number} greatest
 */
function ticks(greatest) {
    const power = 10 ** Math.floor(Math.log10(greatest / 4));
    const step = power * ([1, 2, 5].find(factor => 4 * factor * power >= greatest) || 10);
    return Array.from({ length: Math.ceil(greatest / step) + 1 }, (_, i) => i * step);
}

/**
 * @param {Element} chart
 * @param {Plan} plan
 * @returns {Element[]} the dot of each ranked link
 */
function drawChart(chart, plan) {
    const LEFT = 48, RIGHT = 330, TOP = 26, BOTTOM = 154;
    let sum = { cost: 0, gain: 0 };
    const points = plan.links.map(link => plan.addsUp ? sum = { cost: sum.cost + link.cost, gain: sum.gain + link.gain } : link);
    const costs = ticks(Math.max(...points.map(point => point.cost)) || 1);
    const gains = ticks(Math.max(...points.map(point => point.gain)));
    const figure = (/** @type {number} */ number) => number.toLocaleString("en", { maximumSignificantDigits: 3 });
    const x = (/** @type {number} */ cost) => LEFT + (RIGHT - LEFT) * cost / costs[costs.length - 1];
    const y = (/** @type {number} */ gain) => BOTTOM - (BOTTOM - TOP) * gain / gains[gains.length - 1];

    /**
     * @param {string} tag
     * @param {Record<string, string | number>} attributes
     */
    function add(tag, attributes, text = "") {
        const part = document.createElementNS(chart.namespaceURI, tag);
        for (const [name, value] of Object.entries(attributes)) part.setAttribute(name, `${value}`);
        part.textContent = text;
        return chart.appendChild(part);
    }
    for (const gain of gains) {
        add("path", { class: "grid", d: `M${LEFT} ${y(gain)}H${RIGHT}` });
        add("text", { x: LEFT - 6, y: y(gain) + 4, "text-anchor": "end" }, figure(gain));
    }
    for (const cost of costs) add("text", { x: x(cost), y: BOTTOM + 15, "text-anchor": "middle" }, figure(cost));
    add("text", { x: 0, y: 12 }, plan.labels.gain);
    add("text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 31, "text-anchor": "middle" },
        `${plan.addsUp ? "Total cost" : "Cost"} at the assumed prices${plan.labels.currency && `, in ${plan.labels.currency}`}`);

    const steps = points.map(point => `H${x(point.cost)}V${y(point.gain)}`).join("");
    if (plan.addsUp) add("path", { class: "curve", d: `M${LEFT} ${BOTTOM}${steps}` });
    chart.setAttribute("aria-label",
        `${plan.labels.gain}, by cost. ${points.map(point => `${figure(point.cost)}: ${figure(point.gain)}`).join("; ")}`);
    return points.map(point => add("circle", { cx: x(point.cost), cy: y(point.gain), r: 3.5 }));
}
