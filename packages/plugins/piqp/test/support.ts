import { createSolver } from '@proxloop/core';
import { expect } from 'vitest';
import { piqp } from '../src/index.js';

export const PRESETS = ['piqp', 'interior-point'];

export const solverOf = (config) => createSolver(config, { plugins: [piqp] });

export const seeds = (count) => Array.from({ length: count }, (_, index) => index + 1);

export const near = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));
