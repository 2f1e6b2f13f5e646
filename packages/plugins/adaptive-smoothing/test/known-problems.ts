export { default } from '../../asgard/test/known-problems.js';
