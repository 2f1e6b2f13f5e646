// A criterion of your own, as a class with a dependency, injected through your own container.
// Run it with `node examples/own-container.mjs`, after `npm run build`.
import { container, createSolver, ErrorCriterion, inject, injectable, lasso } from 'proxloop';

/** Stands for any service of your application. */
class Ledger {
  accepted = 0;
}

class AuditedCriterion {
  needs = ['residual', 'residualScale'];
  traits = ['relative'];

  constructor(ledger) {
    this.ledger = ledger;
  }

  start() {
    return ({ read }) => {
      const accepted = read('residual') <= 0.5 * read('residualScale');
      this.ledger.accepted += Number(accepted);
      return accepted;
    };
  }
}

// In TypeScript these are decorators: @injectable() on the class, @inject(Ledger) on the parameter.
inject(Ledger)(AuditedCriterion, undefined, 0);
injectable()(AuditedCriterion);

const ledger = new Ledger();
const services = container.createChildContainer();
services.registerInstance(Ledger, ledger);
services.register(ErrorCriterion, { useClass: AuditedCriterion });

// The configuration names no criterion, so the container's takes the place of the default.
const solver = createSolver({ outer: 'proximal-point' }, { container: services });
const result = solver.solve(lasso({ X: [[2]], y: [3], lambda: 1 }));

console.log(`${result.status} at x = ${result.x[0].toFixed(3)}`);
console.log(`criterion: ${result.config.criterion.use}; subproblems accepted: ${ledger.accepted}`);
