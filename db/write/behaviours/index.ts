import type { Behaviour } from '../draft/behaviour';
import { caches } from './caches';
import { identifiers } from './identifiers';
import { slugs } from './slugs';
import { timestamps } from './timestamps';
import { touches } from './touches';

/** In the order that they run. */
export const behaviours: Behaviour[] = [timestamps, identifiers, slugs, caches, touches];
