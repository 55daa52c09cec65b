const MEGABYTE = 2 ** 20;

/** Each source has its own allowance, so that a busy one never pushes out another's traces. */
export const TRACES_PER_SOURCE = 1000;
export const BYTES_PER_SOURCE = 32 * MEGABYTE;

export const SPANS_PER_TRACE = 20_000;
export const BYTES_PER_TRACE = 24 * MEGABYTE;

/** What is kept of one of Rowsmith's own operations. A statement that fails is kept regardless. */
export const OWN_STATEMENTS = 500;
export const OWN_CHARACTERS = MEGABYTE / 2;

/** Of an own statement with more values than this, such as a batch of an import, only the start is kept. */
export const BULK_VALUES = 1000;
export const BULK_CHARACTERS = 400;

export const SQL_CHARACTERS = 20_000;
export const TEXT_CHARACTERS = 4000;
export const ATTRIBUTES_PER_SPAN = 64;
export const FRAMES_PER_STACK = 200;
export const CAUSES_PER_ERROR = 20;

export const PAYLOAD_BYTES = 16 * MEGABYTE;
export const PASTED_CHARACTERS = MEGABYTE;
/** Spans that wait to be written. Past this, senders are told to come back later. */
export const WAITING_SPANS = 100_000;

export const SLOW_MILLISECONDS = 100;
/** How many runs of one read, from one place, make an N+1. */
export const N_PLUS_ONE_RUNS = 3;
