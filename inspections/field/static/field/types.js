// @ts-check
// The shapes of what the screens are given. It holds no code.

/**
 * @typedef {{ part: string, state: string, hue?: number | null, size_mm?: number | null, note?: string }} Finding
 * @typedef {[number, number]} Point Shares of the upright picture's width and height.
 * @typedef {{ shape: string, start: Point, end: Point }} Mark
 * @typedef {{ id: string, name: string, part: string, state: string, caption?: string, mark?: Mark | null, finding?: string }} Photo
 * @typedef {{ id: number, on: string, name: string, part?: string }} EarlierPhoto
 * @typedef {Record<string, any>} SlopeFinding As `SeenOfSlope` in `items.py`.
 * @typedef {{ anchor: number, findings: Finding[], tests: any[], slope: SlopeFinding[], readings: any[], photos: Photo[] }} AnchorRecord
 * @typedef {{ anchor: number, photo?: string, before?: Partial<AnchorRecord> }} Step One change, as Undo takes it back.
 */

/**
 * @typedef {object} Anchor As `bundle.py` gives it.
 * @property {number} id
 * @property {string} number
 * @property {number | null} row
 * @property {number | null} column
 * @property {string} head
 * @property {string} condition
 * @property {string} [condition_if_clean]
 * @property {{ on: string, condition: string, text: string }[]} reasons
 * @property {EarlierPhoto[]} photos
 */

/**
 * @typedef {object} Site A site that an older release took along has no `plan`.
 * @property {number} id
 * @property {string} name
 * @property {string} taken_on
 * @property {Anchor[]} anchors
 * @property {SlopeFinding[]} [defects]
 * @property {Record<string, { shows_inside?: boolean }>} heads
 * @property {Record<number, { asked: string[], done: string[] }> | null} [plan]
 */

/**
 * @typedef {object} Scene As `scene.js` reads it. Only an anchor's screens have `anchor`. On a site's, `record` and `pictures` are the slope's.
 * @property {any} session
 * @property {string} today
 * @property {any[]} pictureKeys
 * @property {Site[]} sites
 * @property {Site} site
 * @property {any} visit
 * @property {import("./queue.js").Item[]} queue
 * @property {boolean} isRecording
 * @property {Map<number, AnchorRecord>} records
 * @property {Map<number, (AnchorRecord & { visit: string, on: string, kind: string })[]>} unjudged
 * @property {{ key: string, values: Record<string, string> }} [typed]
 * @property {Anchor} anchor
 * @property {AnchorRecord} record
 * @property {Map<number | string, string | undefined>} pictures
 */

export {};
