/* The reader's verdicts on the rows, which are saved as a file for the next run. */
/* global element, saveFile */
/* exported createReview */

/** @type {Record<string, string>} */
const VERDICTS = { impossible: "Cannot be built", exists: "Already there" };

/**
 * @param {Plan} plan
 * @param {(id: string) => HTMLElement} byId
 * @returns {(link: Link, index: number) => HTMLElement[]} makes the buttons of a row
 */
function createReview(plan, byId) {
    /** @type {Map<unknown, Verdict>} Earlier verdicts are their own keys, and new ones go by their rows. */
    const verdicts = new Map(plan.verdicts.map(verdict => [verdict, verdict]));
    const save = /** @type {HTMLButtonElement} */ (byId("save"));

    function count() {
        byId("verdicts").textContent = `${verdicts.size || "No"} verdict${verdicts.size === 1 ? "" : "s"} to save.`;
        save.disabled = verdicts.size === 0;
    }

    save.addEventListener("click", () => {
        const text = JSON.stringify({ type: "FeatureCollection", features: [...verdicts.values()] }, null, 1);
        saveFile(plan.reviewName, text, "application/geo+json");
    });
    for (const verdict of plan.verdicts) {
        const { name, kind, verdict: word } = verdict.properties;
        const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: true });
        box.addEventListener("change", () => {
            if (box.checked) verdicts.set(verdict, verdict);
            else verdicts.delete(verdict);
            count();
        });
        byId("earlier").appendChild(element("label", ` ${VERDICTS[word]}: ${name || kind || "as it was drawn"}`)).prepend(box);
    }
    byId("earlier").hidden = plan.verdicts.length === 0;
    count();

    return (link, index) => {
        const buttons = Object.entries(VERDICTS).map(([verdict, label]) => {
            const button = element("button", label);
            button.setAttribute("aria-pressed", "false");
            button.setAttribute("aria-describedby", `summary-${index}`);
            button.addEventListener("click", () => {
                const withdrawn = verdicts.get(link)?.properties.verdict === verdict;
                const name = [link.summary, link.place].filter(Boolean).join(". ");
                if (withdrawn) verdicts.delete(link);
                else verdicts.set(link, { type: "Feature", properties: { verdict, kind: link.kind, name }, geometry: link.geometry });
                for (const other of buttons) other.setAttribute("aria-pressed", `${other === button && !withdrawn}`);
                count();
            });
            return button;
        });
        return buttons;
    };
}
