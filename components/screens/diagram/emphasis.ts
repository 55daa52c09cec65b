import { createContext } from 'react';

/** The name of the model under the pointer, whose lines stand out. */
export const Emphasis = createContext<string | null>(null);
