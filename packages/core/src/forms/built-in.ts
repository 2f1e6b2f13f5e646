import { compositeForm, linearForm, smoothForm } from './composite.js';
import type { Form } from './form.js';
import { quadraticForm } from './quadratic/index.js';
import { splitForm } from './split.js';
import { twoBlockForm } from './two-block.js';

/** The forms that need no plugin. */
export const builtInForms: readonly Form[] = [
  compositeForm,
  smoothForm,
  linearForm,
  splitForm,
  twoBlockForm,
  quadraticForm,
];
