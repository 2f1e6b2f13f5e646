// Runs solvers in child processes, so that a hang or a crash costs one problem.
//
// A solver is `{ name, warm(paths), cold?(paths), close?() }`. Each run resolves to an answer of the
// protocol, whatever went wrong. One without `cold` gives its cold time in its warm answer.
import { execFile, fork } from 'node:child_process';
import { InputError } from 'proxloop';
import { parseAnswer } from './protocol.mjs';

export const NPM_SOLVERS = ['proxloop', 'highs', 'clarabel'];

/** Beyond the time limit, for reading, repeats and printing. */
const GRACE_SECONDS = 3;
const START_SECONDS = 60;
const MOST_OUTPUT_BYTES = 2 ** 28;

/** The child's next message, or an answer that says why none came. */
function nextMessage(child, seconds) {
  return new Promise((resolve) => {
    const timer = setTimeout(() => finish({ status: 'time-limit' }), 1000 * seconds);
    const onError = ({ message }) => finish({ status: 'error', message });
    const onExit = (code, signal) => onError({ message: `ended with ${signal ?? code}` });
    function finish(answer) {
      clearTimeout(timer);
      child.off('message', finish).off('error', onError).off('exit', onExit);
      resolve(answer);
    }
    child.on('message', finish).on('error', onError).on('exit', onExit);
  });
}

const isLost = ({ status }) => status === 'error' || status === 'time-limit';

/** A process of worker.mjs, started when first needed and again after any failure. */
class SolverProcess {
  #child;

  constructor(description, timeLimit) {
    this.description = description;
    this.timeLimit = timeLimit;
  }

  async solve(path) {
    let answer = this.#child?.connected ? { status: 'ready' } : await this.#start();
    if (answer.status === 'ready') {
      this.#child.send(path);
      answer = await nextMessage(this.#child, this.timeLimit + GRACE_SECONDS);
    }
    if (isLost(answer)) {
      this.close();
    }
    return answer;
  }

  close() {
    this.#child?.kill('SIGKILL');
    this.#child = undefined;
  }

  #start() {
    this.#child = fork(new URL('worker.mjs', import.meta.url), [JSON.stringify(this.description)], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    });
    return nextMessage(this.#child, START_SECONDS);
  }
}

export function npmSolver(name, { timeLimit, preset }) {
  const start = (warm) => new SolverProcess({ name, warm, settings: { preset } }, timeLimit);
  const longLived = start(true);
  return {
    name,
    warm: ({ data }) => longLived.solve(data),
    async cold({ data }) {
      const fresh = start(false);
      const answer = await fresh.solve(data);
      fresh.close();
      return answer;
    },
    close: () => longLived.close(),
  };
}

/** The words of a command. Quotes keep spaces, and nothing else is special. */
function splitWords(command) {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(command.replace(quoted, ''))) {
    throw new InputError('--peer', `a quote is not closed in: ${command}`);
  }
  const words = command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(quoted, '$1$2'));
}

function runCommand([program, ...words], seconds) {
  const options = {
    timeout: Math.ceil(1000 * seconds),
    killSignal: 'SIGKILL',
    maxBuffer: MOST_OUTPUT_BYTES,
  };
  return new Promise((resolve, reject) => {
    const child = execFile(program, words, options, (error, output, complaints) => {
      if (error === null) {
        resolve(parseAnswer(output));
      } else if (error.code === 'ENOENT' || error.code === 'EACCES') {
        reject(new InputError('--peer', `cannot run '${program}' (${error.code})`));
      } else if (error.killed) {
        resolve({ status: 'time-limit' });
      } else {
        const cause = complaints.trim().split('\n').at(-1);
        resolve({ status: 'error', message: `ended with ${error.signal ?? error.code}: ${cause}` });
      }
    });
    child.stdin?.end();
  });
}

/** The solver that `--peer 'name=command {file}'` describes. */
export function outsideSolver(argument, { timeLimit }) {
  const placeholder = /\{(file|data)\}/g;
  const [, name, command] = /^([\w.-]+)=(.*)$/s.exec(argument) ?? [];
  if (name === undefined || command.search(placeholder) < 0) {
    const expected = "'name=command {file}' or 'name=command {data}'";
    throw new InputError('--peer', `expected ${expected}, got '${argument}'`);
  }
  const words = splitWords(command);
  return {
    name,
    warm(paths) {
      const filled = words.map((word) => word.replace(placeholder, (_, key) => paths[key]));
      return runCommand(filled, timeLimit + GRACE_SECONDS);
    },
  };
}
