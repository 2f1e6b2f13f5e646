import type { Plugin, SmoothFunction } from 'proxloop';

declare module 'proxloop' {
  interface Events {
    demoStep: { readonly penalty: number; readonly moved: number };
  }
  interface Metrics {
    'demo-weights': (smooth: SmoothFunction, x: Float64Array) => Float64Array;
  }
}

declare const demo: Plugin;
export default demo;
