/* The trade-off curve. */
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
    const LEFT = 48, RIGHT = 342, TOP = 26, BOTTOM = 154;
    const all = [...plan.curve, ...plan.links];
    const lengths = ticks(Math.max(...all.map(link => link.length)) || 1);
    const gains = ticks(Math.max(...all.map(link => link.gain)));
    const x = (/** @type {number} */ length) => LEFT + (RIGHT - LEFT) * length / lengths[lengths.length - 1];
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
        add("text", { x: LEFT - 6, y: y(gain) + 4, "text-anchor": "end" }, gain.toLocaleString("en"));
    }
    for (const length of lengths) {
        add("text", { x: x(length), y: BOTTOM + 15, "text-anchor": "middle" }, length.toLocaleString("en"));
    }
    add("text", { x: 0, y: 12 }, plan.labels.gain);
    add("text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 31, "text-anchor": "middle" }, "Length of the link in metres");

    // The curve says nothing of lengths beyond the longest link that was found.
    const steps = plan.curve.map(link => `H${x(link.length)}V${y(link.gain)}`).join("");
    add("path", { class: "curve", d: `M${LEFT} ${BOTTOM}${steps}H${x(Math.max(...all.map(link => link.length)))}` });
    chart.setAttribute("aria-label", `${plan.labels.gain}, by length. ${plan.curve.map(link => link.label).join("; ")}`);
    return plan.links.map(link => add("circle", { cx: x(link.length), cy: y(link.gain), r: 3.5 }));
}
