// Puts each site of the page's list on the map. With no tiles, outlines, a grid and cities stand in.

const GRID_STEPS = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30];
const MOST_NAMED = 300;

const positionOf = (item) => [Number(item.dataset.north), Number(item.dataset.east)];

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function siteMarker(item, rank) {
  const name = item.querySelector("a").textContent;
  const state = item.querySelector(".state");
  const html = element("div", "");
  html.append(state.querySelector("svg").cloneNode(true), element("span", name));
  const popup = element("div", "", "popup");
  popup.append(...item.cloneNode(true).childNodes);
  const title = `${name} ${state.textContent}`;
  const marker = L.marker(positionOf(item), {
    icon: L.divIcon({ html, className: "site-mark", iconSize: [24, 24] }),
    title,
    // The list has the worst first, and no better site may cover a worse one.
    zIndexOffset: rank * 50,
  });
  return marker.bindPopup(popup).on("add", () => marker.getElement().setAttribute("aria-label", title));
}

function label(position, text, className, iconAnchor) {
  const icon = L.divIcon({ html: element("span", text), className, iconSize: null, iconAnchor });
  return L.marker(position, { icon, interactive: false, keyboard: false, pane: "shadowPane" });
}

// A name shows where it covers no worse site's name and no other mark.
function nameWhereThereIsRoom(map, markers) {
  const inView = markers.filter((marker) => map.getBounds().contains(marker.getLatLng()));
  const icons = inView.map((marker) => marker.getElement());
  if (icons.length > MOST_NAMED) return icons.forEach((icon) => icon.classList.add("is-crowded"));
  const boxOf = (icon, selector) => icon.querySelector(selector).getBoundingClientRect();
  const taken = icons.map((icon) => boxOf(icon, "svg"));
  icons.map((icon) => boxOf(icon, "span")).forEach((name, at) => {
    const covers = (box) =>
      name.left < box.right && box.left < name.right && name.top < box.bottom && box.top < name.bottom;
    if (!icons[at].classList.toggle("is-crowded", taken.some(covers))) taken.push(name);
  });
}

function drawPrefectures(map) {
  const rings = JSON.parse(document.getElementById("outlines").textContent);
  const style = { color: "#93a1ab", weight: 1, fillColor: "#fbfaf5", fillOpacity: 1, className: "prefecture" };
  for (const ring of rings) L.polygon(ring, { ...style, interactive: false }).addTo(map);
}

function drawGrid(map, layer) {
  const view = map.getBounds();
  const [south, north, west, east] = [view.getSouth(), view.getNorth(), view.getWest(), view.getEast()];
  const step = GRID_STEPS.find((each) => (north - south) / each <= 7) ?? GRID_STEPS.at(-1);
  const ticks = (from, to) =>
    Array.from({ length: Math.ceil((to - from) / step) }, (_, n) => (Math.ceil(from / step) + n) * step);
  const degrees = (value) => `${Number(value.toFixed(3))}°`;
  const line = (ends) => L.polyline(ends, { color: "#c9d3da", weight: 1, interactive: false }).addTo(layer);
  layer.clearLayers();
  for (const latitude of ticks(south, north)) {
    line([[latitude, west], [latitude, east]]);
    label([latitude, west], degrees(latitude), "place", [-4, 18]).addTo(layer);
  }
  for (const longitude of ticks(west, east)) {
    line([[south, longitude], [north, longitude]]);
    label([north, longitude], degrees(longitude), "place", [-4, 0]).addTo(layer);
  }
}

function show(frame) {
  const { tiles, zoomIn, zoomOut, close } = frame.dataset;
  const map = L.map(frame, { attributionControl: false, zoomControl: false, minZoom: 3, maxZoom: 18 });
  L.control.zoom({ position: "bottomright", zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  if (tiles) L.tileLayer(tiles, { referrerPolicy: "strict-origin" }).addTo(map);
  else drawPrefectures(map);
  for (const city of document.querySelectorAll("#cities li")) {
    label(positionOf(city), city.textContent, "place is-city", [4, 9]).addTo(map);
  }
  const items = [...document.querySelectorAll("#placed li")];
  map.fitBounds(items.map(positionOf), { padding: [45, 45], maxZoom: tiles ? 14 : 9 });
  const markers = items.map((item, at) => siteMarker(item, items.length - at).addTo(map));
  const grid = L.layerGroup().addTo(map);
  const redraw = () => {
    if (!tiles) drawGrid(map, grid);
    nameWhereThereIsRoom(map, markers);
  };
  map.on("moveend", redraw).on("popupopen", ({ popup }) => {
    popup.getElement().querySelector(".leaflet-popup-close-button").ariaLabel = close;
  });
  redraw();
}

const frame = document.getElementById("map");
if (frame) show(frame);
