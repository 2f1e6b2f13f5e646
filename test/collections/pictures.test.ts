import { readdirSync, readFileSync } from 'node:fs';
import { createSolver, readPng, seededRandom, tvDenoise } from 'proxloop';
import { describe, expect, test } from 'vitest';
import { minus, squared } from '../support.js';
import { dataPath, hasData } from './data.js';

describe.skipIf(!hasData)('the public pictures', () => {
  test('lose most of an added noise', { timeout: 120_000 }, () => {
    const files = readdirSync(dataPath('images', '')).filter((file) => file.endsWith('.png'));
    expect(files).not.toEqual([]);
    for (const file of files) {
      const { picture } = readPng(readFileSync(dataPath('images', file)));
      const random = seededRandom(1);
      const values = picture.values.map((value) => value + 0.1 * random.normal());
      const { status, x } = createSolver().solve(
        tvDenoise({ image: { ...picture, values }, lambda: 0.1 }),
      );
      expect(status, file).toBe('solved');
      expect(squared(minus(x, picture.values)) / x.length, file).toBeLessThan(0.1 ** 2 / 5);
    }
  });
});
