// Draws the screen that the address names, and sends the queue whenever there is a chance.

import { anchorScreen, isSame } from "./anchor_screen.js";
import { startScreen, visitScreen } from "./details_screens.js";
import { Refusal, drawWith, forgetRefusal, h, isWorking, shown, tellFailure } from "./dom.js";
import { faceScreen, zoomScreen } from "./face_screen.js";
import { noteScreen, partScreen, unreachableScreen } from "./finding_screens.js";
import { bar, notices, release } from "./frame.js";
import { jackScreen } from "./jack_screen.js";
import { checkStorage } from "./keeping.js";
import { framingScreen, photoScreen } from "./photo_screens.js";
import { readScene } from "./scene.js";
import { guardAgainstSecondTap } from "./second_tap.js";
import { Unreachable, connection } from "./server.js";
import { awaitingResult, fetchPhotos, takeAlong } from "./sites.js";
import { sitesScreen, strangerScreen } from "./sites_screen.js";
import { slopeScreen } from "./slope_screen.js";
import { reading } from "./store.js";
import { summaryScreen } from "./summary_screen.js";
import { sync } from "./sync.js";
import { undoButton } from "./undo.js";
import { unsentScreen } from "./unsent_screen.js";
import { settings, speak, vocabulary } from "./words.js";

const FIRST_RETRY_MS = 1000;
const POLL_MS = 20_000;
const REFRESH_MS = 120_000;

const byId = (id) => document.getElementById(id);
const pathNow = () => location.hash.slice(1) || "/";
const drawn = { path: null, member: null, cameFrom: "/", turn: 0, isOwed: false };

function anchorsScreen(scene, [view, part, state]) {
  const finding = scene.record.findings.find(isSame({ part, state }));
  const photo = [...scene.anchor.photos, ...scene.record.photos].find(({ id }) => String(id) === part);
  if (view === "frame" && photo) return framingScreen(scene, photo);
  if (!scene.isRecording) return anchorScreen(scene);
  if (view === "photo" && photo) return photoScreen(scene, photo);
  if (view === "part" && part in vocabulary.parts) return partScreen(scene, part);
  if (view === "note" && finding) return noteScreen(scene, finding);
  if (view === "unreachable") return unreachableScreen(scene);
  return view === "jack" ? jackScreen(scene, part, state) : anchorScreen(scene);
}

function screenOf(scene, kind, id, rest) {
  const visit = kind === "visits" && scene.visits.find((each) => each.id === id);
  if (visit) return visitScreen(scene, visit);
  if (kind === "unsent") return unsentScreen(scene, drawn.cameFrom);
  if (kind === "anchors") return scene.anchor ? anchorsScreen(scene, rest) : strangerScreen(Number(id));
  if (!scene.site) return sitesScreen(scene, id);
  if (rest[0] === "zoom") return zoomScreen(scene, rest[1]);
  if (rest[0] === "summary" && scene.isRecording) return summaryScreen(scene);
  if (rest[0] === "slope" && scene.isRecording) return slopeScreen(scene, rest.slice(1));
  return rest[0] === "start" && !scene.isRecording ? startScreen(scene, rest[1]) : faceScreen(scene);
}

/** Unless forced, it leaves alone what has not changed, so that no tap falls between two drawings. */
function put(id, children, isForced) {
  const [place, fresh] = [byId(id), h("div", {}, shown([children]))];
  if (isForced || place.innerHTML !== fresh.innerHTML) place.replaceChildren(...fresh.childNodes);
}

/** The count changes with every item sent. The links stay where they are, or a tap on one would be lost. */
function putBar(children) {
  const [old, fresh] = [[...byId("bar").children], shown(children)];
  const isSameLink = (each, index) => each.getAttribute("href") === fresh[index].getAttribute("href");
  if (old.length !== fresh.length || !old.every(isSameLink)) return byId("bar").replaceChildren(...fresh);
  old.forEach((each, index) => {
    each.className = fresh[index].className;
    if (!each.isEqualNode(fresh[index])) each.replaceChildren(...fresh[index].childNodes);
  });
}

/** News from the server never redraws a screen that is being typed in. */
async function draw({ isNews = false } = {}) {
  const [path, turn] = [pathNow(), ++drawn.turn];
  drawn.isOwed ||= !isNews;
  const [, kind, id, ...rest] = path.split("/");
  const scene = await readScene(kind, id);
  if (turn !== drawn.turn) return;
  if (scene.session) speak(scene.session.member.language);
  const [screen, member, hasMoved] = [screenOf(scene, kind, id, rest), scene.session?.member.id, path !== drawn.path];
  const isForced = drawn.isOwed || hasMoved || member !== drawn.member;
  Object.assign(drawn, { path, member, isOwed: false, site: scene.site, cameFrom: kind === "unsent" ? drawn.cameFrom : path });
  putBar(bar(scene, screen.back));
  put("notices", notices(scene), isForced);
  if (!isForced && !screen.isLive) return;
  const { scrollLeft, scrollTop } = byId("face") ?? {};
  put("screen", screen.content, isForced);
  put("actions", [scene.isRecording && scene.anchor && !screen.hidesUndo && undoButton(scene), screen.actions], isForced);
  if (hasMoved) arrive();
  else byId("face")?.scrollTo(scrollLeft, scrollTop);
  guardAgainstSecondTap({ hasMoved, isForced });
  if (isForced && !hasMoved) document.querySelector("[data-focus]")?.focus();
}

function arrive() {
  const title = document.querySelector("h1");
  document.title = `${title.textContent} · Anchor Karte`;
  title.tabIndex = -1;
  title.focus({ preventScroll: true });
  document.querySelector(".cell.next")?.scrollIntoView({ inline: "center", block: "center" });
  byId("screen").scrollTo(0, 0);
}

let newsTimer = null;

/** It waits for an action to end. Else it would show the next screen early, while taps are still dropped. */
function showNews() {
  newsTimer ??= setTimeout(() => {
    newsTimer = null;
    if (isWorking()) showNews();
    else draw({ isNews: true }).catch(tellFailure);
  }, 100);
}

const refreshed = new Map();
let isRefreshing = false;

/** Brings in the result of a submission, what colleagues have recorded, and any photo that is still missing. */
async function refresh(site) {
  const isAwaited = (await reading((db) => awaitingResult(db, site.id))).some((visit) => visit.member === site.member);
  const isRecent = performance.now() - (refreshed.get(site.id) ?? -Infinity) < REFRESH_MS;
  if (isRefreshing || (isRecent && !isAwaited)) return;
  isRefreshing = true;
  try {
    const fresh = await takeAlong(site.id, { onlyIfKept: true });
    if (fresh) await fetchPhotos(fresh, showNews);
    refreshed.set(site.id, performance.now());
  } finally {
    isRefreshing = false;
    showNews();
  }
}

let retryTimer;

/** A link is often not yet usable when the browser announces it, so a failure is tried again soon, then less often. */
async function talkToServer(retryMs = FIRST_RETRY_MS) {
  try {
    await sync(showNews);
    if (connection.state === "online" && drawn.site) await refresh(drawn.site);
  } catch (error) {
    // A site that can no longer be fetched stays as it was taken along.
    if (!(error instanceof Unreachable || error instanceof Refusal)) tellFailure(error);
  }
  const isLost = connection.state === "offline";
  clearTimeout(retryTimer);
  retryTimer = isLost ? setTimeout(talkToServer, retryMs, Math.min(2 * retryMs, POLL_MS)) : setTimeout(talkToServer, POLL_MS);
}

function keepTheApp() {
  const workers = navigator.serviceWorker;
  let hadOne = Boolean(workers.controller);
  workers.addEventListener("controllerchange", () => {
    release.isOutdated = hadOne;
    hadOne = true;
    showNews();
  });
  workers.ready.then(() => {
    release.isKept = true;
    showNews();
  });
  const install = () => workers.register(settings.urls.worker).then((each) => each.update()).catch(() => {});
  addEventListener("online", install);
  install();
}

async function begin() {
  keepTheApp();
  await checkStorage();
  drawWith(async () => {
    await draw();
    talkToServer();
  });
  addEventListener("hashchange", () => {
    forgetRefusal();
    draw().catch(tellFailure);
  });
  addEventListener("online", () => {
    refreshed.clear();
    talkToServer();
  });
  addEventListener("offline", () => talkToServer());
  document.addEventListener("visibilitychange", () => document.hidden || talkToServer());
  await draw();
  talkToServer();
}

begin().catch(tellFailure);
