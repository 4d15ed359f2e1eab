/* Ties the ranking, the map and the chart together. */
/* global createMap, drawChart, element, fillLegend */

(function () {
    const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
    /** @type {Plan} */
    const plan = JSON.parse(byId("data").textContent || "");
    const show = createMap(plan, byId("legend"), index => {
        choose(index);
        buttons[index].focus();
    });
    const dots = plan.curve.length ? drawChart(byId("chart"), plan) : [];

    const buttons = plan.links.map((link, index) => {
        const button = element("button", "");
        button.append(element("span", `${index + 1}`, "number"), element("span", link.summary),
            element("span", link.place, "quiet"), element("span", link.detail, "quiet detail"));
        button.setAttribute("aria-pressed", "false");
        button.addEventListener("click", () => choose(index));
        byId("ranking").appendChild(element("li", "")).append(button);
        return button;
    });

    /** @param {number} chosen a link's index, or -1 for none */
    function choose(chosen) {
        buttons.forEach((button, index) => button.setAttribute("aria-pressed", `${index === chosen}`));
        dots.forEach((dot, index) => dot.classList.toggle("chosen", index === chosen));
        show(chosen);
    }

    byId("overview").addEventListener("click", () => choose(-1));
    byId("none").hidden = plan.links.length > 0;
    byId("tradeoff").hidden = plan.curve.length === 0;
    byId("legend").toggleAttribute("open", window.innerWidth > 760);
    fillLegend(byId("legend"), plan);
})();
