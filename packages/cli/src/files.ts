// Reading the files that the user names, and writing files whole or not at all.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@proxloop/linalg';
import type { Host } from './host.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or directory',
  EISDIR: 'it is a directory',
  ENOTDIR: 'part of its path is not a directory',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
};

const BUFFER_CHARACTERS = 1 << 16;

function attempt<Value>(name: string, verb: 'read' | 'written', action: () => Value): Value {
  try {
    return action();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(name, `cannot be ${verb}: ${CAUSES[code] ?? message}`);
  }
}

/** The bytes of a file, or of standard input for `-`, and what messages call them. */
export async function readSource(name: string, host: Host) {
  if (name === '-') {
    return { file: 'standard input', bytes: await host.readInput() };
  }
  const bytes = attempt(name, 'read', () => fs.readFileSync(resolve(host.directory, name)));
  return { file: name, bytes };
}

/** The same for all the names of one file, whether or not it exists yet. */
export function identityOf(name: string, host: Host): string {
  const path = resolve(host.directory, name);
  try {
    const { dev, ino } = fs.statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return path;
  }
}

/** Text goes to a hidden file beside the target, which takes the target's place at `commit`. */
export class OutputFile {
  private readonly target: string;
  /** Absent for a device or a pipe, which can only be written in place. */
  private readonly draft?: string;
  private readonly mode?: number;
  private descriptor?: number;
  private buffered = '';
  private readerLeft = false;

  /** Throws at once if the file could not be written, and leaves nothing on disk until then. */
  constructor(
    private readonly name: string,
    host: Host,
  ) {
    const path = resolve(host.directory, name);
    const existing = this.attempt(() => fs.statSync(path, { throwIfNoEntry: false }));
    if (existing?.isDirectory() || /[/\\]$/.test(name)) {
      throw new InputError(name, `cannot be written: ${CAUSES.EISDIR}`);
    }
    this.target = path;
    if (existing) {
      this.attempt(() => fs.accessSync(path, fs.constants.W_OK));
      if (!existing.isFile() || /^\/dev\/(?:stdout|stderr|fd\/)/.test(path)) {
        return;
      }
      this.target = fs.realpathSync(path);
      this.mode = existing.mode;
    }
    this.draft = join(dirname(this.target), `.proxloop-${randomUUID()}.tmp`);
    this.attempt(() => this.open());
    this.discard();
  }

  readonly write = (text: string): void => {
    this.buffered += text;
    if (this.buffered.length >= BUFFER_CHARACTERS) {
      this.attempt(() => this.flush());
    }
  };

  writeBytes(bytes: Uint8Array): void {
    this.attempt(() => fs.writeFileSync(this.flush(), bytes));
  }

  commit(): void {
    this.attempt(() => {
      const descriptor = this.flush();
      if (this.draft !== undefined) {
        fs.fsyncSync(descriptor);
        this.close();
        fs.renameSync(this.draft, this.target);
      }
    });
    this.discard();
  }

  /** Drops whatever has not been committed. */
  readonly discard = (): void => {
    process.off('exit', this.discard);
    this.close();
    if (this.draft !== undefined) {
      fs.rmSync(this.draft, { force: true });
    }
  };

  private open(): number {
    if (this.descriptor === undefined) {
      this.descriptor = fs.openSync(this.draft ?? this.target, this.draft ? 'wx' : 'a', this.mode);
      process.once('exit', this.discard);
    }
    return this.descriptor;
  }

  private close(): void {
    if (this.descriptor !== undefined) {
      fs.closeSync(this.descriptor);
      this.descriptor = undefined;
    }
  }

  private flush(): number {
    const descriptor = this.open();
    try {
      if (!this.readerLeft) {
        fs.writeFileSync(descriptor, this.buffered);
      }
    } catch (error) {
      this.readerLeft = (error as NodeJS.ErrnoException).code === 'EPIPE';
      if (!this.readerLeft) {
        throw error;
      }
    }
    this.buffered = '';
    return descriptor;
  }

  private attempt<Value>(action: () => Value): Value {
    return attempt(this.name, 'written', action);
  }
}
