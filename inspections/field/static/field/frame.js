// What every screen shows: what is unsent, and how many anchors are left.

import { button, h, link } from "./dom.js";
import { connection } from "./server.js";
import { continueOn, leaveDiscarded, sendAgain } from "./visits.js";
import { anchorsLeft, byColleagues } from "./walk.js";
import { say, settings } from "./words.js";

export const release = { isKept: false, isOutdated: false };

export function bar(scene, back) {
  const unsent = scene.queue.length + scene.visits.flatMap((each) => each.unfinished).length;
  const label = [h("b", {}, unsent ? say("unsent", { count: unsent }) : say("all_sent"))];
  if (connection.state === "offline") label.push(h("small", {}, say("offline")));
  return [
    back ? link(back.path, `‹ ${back.label}`) : h("a", { class: "button", href: settings.urls.home }, "‹ Anchor Karte"),
    scene.visit && h("b", { id: "left" }, say("left", { count: anchorsLeft(scene).length })),
    link("/unsent", label, { id: "unsent", class: unsent ? "button waiting" : "button" }),
  ];
}

const notice = (text, ...actions) => h("div", { class: "notice" }, h("span", {}, text), actions);

function goOnToday({ site, visit, today }) {
  const done = site.anchors.filter((anchor) => byColleagues(anchor, visit).length);
  return continueOn(visit, today, done.map((anchor) => anchor.id));
}

export function notices(scene) {
  const refused = scene.queue.filter((item) => item.cause).length;
  const signIn = h("a", { class: "button", href: settings.urls.sign_in }, say("sign_in"));
  return [
    ["signed_out", "forbidden"].includes(connection.state) &&
      notice(say(scene.session || connection.state === "forbidden" ? connection.state : "sign_in_first"), signIn),
    refused > 0 && location.hash !== "#/unsent" && notice(say("refused", { count: refused }), link("/unsent", say("show"))),
    scene.othersUnsent > 0 && notice(say("others_unsent", { count: scene.othersUnsent })),
    scene.visits.filter((each) => each.drafts_lost > each.drafts_resent).map((visit) =>
      notice(say("draft_lost", { day: visit.details.inspected_on }),
        button(say("send_again"), () => sendAgain(visit)), button(say("leave_it"), () => leaveDiscarded(visit)))),
    scene.isRecording && scene.today > scene.visit.started_on && scene.today > scene.visit.details.inspected_on &&
      notice(say("new_day", { day: scene.visit.details.inspected_on }), button(say("continue_today"), () => goOnToday(scene))),
    release.isOutdated && !scene.anchor && notice(say("updated"), button(say("reload"), () => location.reload())),
  ];
}
