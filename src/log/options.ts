export interface LoggingOptions {
  /** How often `-v` was given. */
  verbosity?: number;
  /** A daemon shows info lines, rotates on SIGHUP and follows changes to the settings. */
  daemon?: boolean;
}
