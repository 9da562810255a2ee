// The widget's public types. docs/embedding.md says what each member does.

/** One step, as `fdscope run --json` prints it. */
export interface Step {
  step: number;
  line: number;
  pid: number;
  tid: number;
  func: string;
  probe: string;
  text: string;
  note?: string;
  args: Record<string, number | string>;
  stack: string[];
}

export interface Player {
  source: string;
  get step(): number;
  /** A step's number, or a mark's name. */
  set step(step: number | string);
  readonly steps: number;
  readonly ready: Promise<void>;
  next(): void;
  previous(): void;
  seek(step: number | string): void;
  play(): void;
  pause(): void;
}

export interface FdScope extends HTMLElement, Player {}
export declare const FdScope: { new (): FdScope; prototype: FdScope };

declare global {
  interface HTMLElementTagNameMap {
    "fd-scope": FdScope;
    "fd-ref": HTMLElement;
  }
  interface GlobalEventHandlersEventMap {
    "fdscope-step": CustomEvent<Step>;
  }
}
