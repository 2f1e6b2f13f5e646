import { birkhoffQp } from 'proxloop';
import { plantedProgram } from './support.js';

const { data, solution, optimum } = plantedProgram({ size: 3, ridge: 1 });

export default [
  { name: 'planted Birkhoff QP', problem: birkhoffQp(data), x: solution, objective: optimum },
];
