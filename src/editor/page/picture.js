// The picture under the drawing. The program holds its bytes, so that a reload finds them again.

import { send } from "./api.js";
import { allPoints, changed, state } from "./state.js";
import { boxOf, fit, settle } from "./view.js";

let image = new Image();

async function decode(/** @type {Blob} */ blob) {
  const decoded = new Image();
  decoded.src = URL.createObjectURL(blob);
  await decoded.decode();
  return decoded;
}

/** The picture and its corners in drawing units, if there is one. */
export function placedPicture() {
  if (!state.picture || !image.naturalWidth) return null;
  const { x, y, width, opacity } = state.picture;
  const height = (width * image.naturalHeight) / image.naturalWidth;
  return {
    image,
    opacity,
    corners: [
      { x, y: y + height },
      { x: x + width, y },
    ],
  };
}

/** Lays a picture behind the points, or with none at one unit a pixel. */
export async function openPicture(/** @type {File} */ file) {
  const decoded = await decode(file).catch(() => {
    throw new Error(`${file.name}: this browser cannot show it as a picture`);
  });
  await send("picture", file);
  URL.revokeObjectURL(image.src);
  image = decoded;
  const aspect = image.naturalWidth / image.naturalHeight;
  const box = boxOf(allPoints());
  const width = settle({ x: Math.max(box.width, box.height * aspect), y: 0 }, false).x;
  const behind = {
    ...settle({ x: box.x - width / 2, y: box.y - width / aspect / 2 }, false),
    width,
  };
  const place = width > 0 ? behind : { x: 0, y: 0, width: image.naturalWidth };
  state.picture = { ...place, opacity: 0.5, type: file.type };
  fit([...allPoints(), ...(placedPicture()?.corners ?? [])]);
}

export async function restorePicture() {
  if (!state.picture) return;
  const { type } = state.picture;
  image = await decode(new Blob([await (await send("picture")).blob()], { type }));
  changed();
}

/** @param {Partial<import("./state.js").Placement> | null} changes null removes the picture */
export function placePicture(changes) {
  state.picture = state.picture && changes && { ...state.picture, ...changes };
  changed();
}
