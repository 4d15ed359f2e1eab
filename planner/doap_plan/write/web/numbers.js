/* The numbers of the links. One that would hide another moves aside, on a thread. */
/* global L */
/* exported numberLinks */

/**
 * @param {any} map
 * @param {number[][][]} lines the points of each link, as Leaflet has them
 * @param {(index: number) => void} choose
 * @returns {(chosen: number) => void} marks a number as chosen
 */
function numberLinks(map, lines, choose) {
    const ROOM = lines.length > 99 ? 36 : 28;
    const numbers = lines.map((points, index) => {
        const top = points.reduce((a, b) => b[0] > a[0] ? b : a);
        const icon = L.divIcon({ html: `${index + 1}`, className: "number", iconSize: null, iconAnchor: [12, 12] });
        const thread = L.polyline([top, top], { color: "#111", weight: 1, interactive: false }).addTo(map);
        return { top, thread, marker: L.marker(top, { icon, keyboard: false }).on("click", () => choose(index)).addTo(map) };
    });

    // Places are tried in widening rings, from straight above the link.
    function spread() {
        /** @type {any[]} */
        const taken = [];
        for (const { top, thread, marker } of numbers) {
            const anchor = map.project(top);
            for (let turn = 0; ; turn++) {
                const radius = 22 + ROOM * Math.floor(turn / 12) / 2, angle = turn * Math.PI / 6;
                const place = anchor.add([radius * Math.sin(angle), -radius * Math.cos(angle)]);
                if (taken.some(other => Math.max(Math.abs(other.x - place.x), Math.abs(other.y - place.y)) < ROOM)) continue;
                taken.push(place);
                marker.setLatLng(map.unproject(place));
                thread.setLatLngs([top, marker.getLatLng()]);
                break;
            }
        }
    }
    map.on("zoomend", spread);
    spread();
    return chosen => numbers.forEach(({ marker }, index) => marker.getElement().classList.toggle("chosen", index === chosen));
}
