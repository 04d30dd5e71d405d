// Both formats are a short header around PNG images. Those in packaging/ are renderings of the add-on's icon.
import { readFile } from "node:fs/promises";

const image = (size: number): Promise<Buffer> => readFile(`packaging/icon-${size}.png`);

export async function windowsIcon(): Promise<Buffer> {
  const sizes = [32, 256];
  const images = await Promise.all(sizes.map(image));
  let offset = 6 + 16 * sizes.length;
  const entries = images.map(({ length }, index) => {
    // 256 is written as 0. Then come the colour planes and the bits of a pixel.
    const size = (sizes[index] as number) % 256;
    const entry = Buffer.from([size, size, 0, 0, 1, 0, 32, 0, ...Buffer.alloc(8)]);
    entry.writeUInt32LE(length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += length;
    return entry;
  });
  return Buffer.concat([Buffer.from([0, 0, 1, 0, sizes.length, 0]), ...entries, ...images]);
}

export async function macIcon(): Promise<Buffer> {
  const chunk = (type: string, content: Buffer): Buffer => {
    const whole = Buffer.concat([Buffer.from(type), Buffer.alloc(4), content]);
    whole.writeUInt32BE(whole.length, 4);
    return whole;
  };
  return chunk("icns", chunk("ic08", await image(256)));
}
