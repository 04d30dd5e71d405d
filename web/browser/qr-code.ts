import { encode } from "uqr";
import { element } from "../dom.js";

/** One pixel a module; the style sheet scales it up. */
export function qrCode(text: string, label: string): HTMLCanvasElement {
  const { size, data } = encode(text, { border: 4 });
  const canvas = element("canvas", {
    class: "qr",
    width: `${size}`,
    height: `${size}`,
    role: "img",
    "aria-label": label,
  });
  const pixels = new ImageData(size, size);
  data
    .flat()
    .forEach((isDark, at) => pixels.data.set(isDark ? [0, 0, 0, 255] : [255, 255, 255, 255], at * 4));
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}
