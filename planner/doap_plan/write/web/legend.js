/* The legend. It starts with what a reader needs, and has the rest under a heading that opens. */
/* global STYLES, SCENERY, draw, element, originStyle, shapeOf, sharpCanvas */
/* exported createLegend */

/**
 * Add an entry, unless it has no label.
 * @param {HTMLElement} list
 * @param {string} label
 * @param {Style | undefined} style
 */
function addEntry(list, label, style, tag = "p") {
    const row = element(tag, label);
    if (!label || !style) return row;
    const run = style.radius ? [12, -7] : style.fill ? [3, -2, 21, -2, 21, -12, 3, -12, 3, -2] : [1, -7, 23, -7];
    const context = sharpCanvas(24, 14);
    draw(context, { shapes: [shapeOf([run])], style }, { west: 0, north: 0, pixels: 24, scale: 1 });
    row.prepend(context.canvas);
    return list.appendChild(row);
}

/**
 * @param {HTMLElement} list
 * @param {Plan} plan
 * @param {(shown: boolean) => void} showGaps
 */
function addBackground(list, plan, showGaps) {
    addEntry(list, plan.uncounted && "not counted: too near the edge of the map", STYLES.uncounted);
    addEntry(list, "street or path", STYLES.street);
    for (const { label, style } of plan.hindrances) addEntry(list, label, STYLES[style]);
    addEntry(list, plan.privateWays && "private way", STYLES.privateWay);
    for (const [kind, { label, area, line }] of Object.entries(SCENERY)) {
        if (kind in plan.scenery) addEntry(list, label || kind, plan.scenery[kind].areas && area || line);
    }
    const box = Object.assign(document.createElement("input"), { type: "checkbox", id: "gaps" });
    box.addEventListener("change", () => showGaps(box.checked));
    addEntry(list, plan.gaps && "gaps taken as joined", STYLES.gap, "label").append(box);
}

/**
 * @param {HTMLElement} legend
 * @param {Plan} plan
 * @param {(shown: boolean) => void} showGaps
 */
function createLegend(legend, plan, showGaps) {
    const ofView = element("div", ""), ofRows = element("div", ""), ofChosen = element("div", "");
    const more = Object.assign(element("details", ""), { id: "more" });

    addEntry(ofRows, plan.links.some(link => !link.isScheme) ? "new link" : "", STYLES.link);
    addEntry(ofRows, plan.links.some(link => link.isScheme) ? "works" : "", STYLES.scheme);
    addEntry(ofChosen, "chosen row", STYLES.chosen);
    addEntry(ofChosen, `${plan.labels.trip} today`, STYLES.today);
    addEntry(ofChosen, "once it is built", STYLES.after);
    addEntry(ofChosen, plan.labels.gainers, STYLES.gainers);
    addEntry(ofChosen, plan.labels.others, STYLES.others);
    more.append(element("summary", "The rest of the map"));
    addBackground(more, plan, showGaps);
    legend.append(ofView, ofRows, ofChosen, more);

    return {
        /** @param {MapView} view */
        showView(view) {
            ofView.replaceChildren(element("p", view.figure));
            view.origins.forEach((group, rank) => addEntry(ofView, group.label, originStyle(rank)));
            addEntry(ofView, view.place, STYLES.destination);
        },
        showChosen: (/** @type {boolean} */ isChosen) => { ofChosen.hidden = !isChosen; },
        openAll() {
            legend.toggleAttribute("open", true);
            more.toggleAttribute("open", true);
        },
    };
}
