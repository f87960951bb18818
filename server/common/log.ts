/** What a component logs through. One call is one line, whatever the text holds. */
export interface Log {
  error(message: string): void;
  warn(message: string): void;
  info(message: string): void;
  debug(message: string): void;
  /** A log whose lines carry this component's name. */
  named(component: string): Log;
}
